"""The errors for words that a command line cannot use, each with what was probably meant.

A suggestion must mean what was typed. One that merely looks like it, as --semi-major-axis looks like
--major-axis, would lead to a wrong answer. `trying.py` then finds which of the suggestions work.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import takewhile

from orbitcalc.cli.command_list import CALCULATIONS, COMMANDS
from orbitcalc.cli.options import (
    FORMATS,
    Option,
    flags_of,
    givens_of,
    normalised,
    options_of,
    usual_options_of,
)
from orbitcalc.core.errors import (
    QUOTED_LENGTH,
    THE_COMMAND,
    InputError,
    Suggestion,
    listed,
    quoted,
    which_mass,
)

MOST_TRIED = 12  # flags
# One wrong letter in four. It lets raduis mean radius, but not minor mean major, or min mean max.
LEAST_SIMILARITY = 0.75
# Words that suggest a flag, but are too loose to be accepted as its aliases.
# Where several flags claim a word, those that the command has are all offered.
_OTHER_WORDS = {
    "body": "planet star primary central-body around about centre center parent",
    "mass1": "central-mass primary-mass planet-mass star-mass body-mass",
    "mass2": "satellite-mass secondary-mass orbiting-mass companion-mass planet-mass",
    "body-radius": "planet-radius star-radius earth-radius central-radius surface-radius",
    "surface-gravity": "g gravity",
    "gravitational-constant": "big-g",
    "mu": "gravitational-parameter standard-gravitational-parameter",
    "radius": "distance r orbit-radius orbital-radius",
    "position": "r",
    "velocity": "v",
    "speed1": "v1",
    "speed2": "v2",
    "k1": "k v1",
    "k2": "v2",
    "altitude": "h",
    "max-altitude": "maximum-height maximum-altitude peak apex",
    "speed": "velocity v orbital-speed orbital-velocity launch-speed initial-speed initial-velocity v0",
    "excess-speed": "hyperbolic-excess approach-speed",
    "period": "orbital-period orbit-period t",
    "time": "duration after elapsed dt t",
    "flight-time": "time duration tof",
    "semi-major-axis": "a",
    "semi-minor-axis": "b",
    "impact-parameter": "b aiming-radius",
    "eccentricity": "e",
    "periapsis": "rp rmin r-min min-radius min-distance periapse",
    "apoapsis": "ra rmax r-max max-radius max-distance apoapse",
    "semi-latus-rectum": "p",
    "true-anomaly": "nu theta anomaly",
    "mean-anomaly": "anomaly",
    "eccentric-anomaly": "anomaly",
    "flight-path-angle": "gamma fpa launch-angle elevation-angle pitch",
    "inclination": "i tilt",
    "plane-change": "inclination-change",
    "ascending-node": "node lan longitude-of-ascending-node",
    "argument-of-periapsis": "aop",
    "deflection": "turn-angle turning-angle deflection-angle",
    "from-radius": "r1 radius1 initial-radius start-radius",
    "to-radius": "r2 radius2 final-radius target-radius",
    "from-altitude": "h1 altitude1 initial-altitude start-altitude parking-altitude parking-orbit",
    "to-altitude": "h2 altitude2 final-altitude target-altitude parking-altitude capture-altitude",
    "from-position": "r1 position1",
    "to-position": "r2 position2",
    "revolutions": "revs laps turns orbits",
    "charge1": "q1 z1",
    "charge2": "q2 z2",
    "spring-constant": "k stiffness",
    "get": "find solve solve-for want only print result",
    "unit": "in",
    "digits": "precision sig-figs sigfigs significant-figures round",
    "steps": "explain working show-work verbose",
    "check": "answer verify",
    "input": "file table",
    "plot": "draw graph",
    "plot-file": "save png svg pdf image figure",
}


def unknown_command(word: str) -> InputError:
    typed = normalised(word).lstrip("-")
    meant = [name for name, entry in COMMANDS.items() if typed in entry.topics.split()]
    meant = meant or _abbreviated(typed, COMMANDS) or _misspelt(typed, COMMANDS)
    problem = f"{quoted(word)} is not a command."
    if not meant:
        return InputError(f"{problem} Start with one of {listed(COMMANDS, 'or')}.")
    return InputError(problem).suggesting(*_in_place_of(THE_COMMAND, meant))


def unknown_flag(command_name: str, flag: str) -> InputError:
    if flag == "--mass" and "--mass1" in flags_of(command_name):
        return which_mass(givens_of(command_name))
    problem = f"{command_name} has no {quoted(flag)[1:-1]}."
    if suggestions := _flag_suggestions(command_name, flag):
        return InputError(problem).suggesting(*suggestions)
    every_flag = "--help --all" if command_name in CALCULATIONS or COMMANDS[command_name].rare else "--help"
    return InputError(f"{problem} `orbitcalc {command_name} {every_flag}` lists its flags.")


def missing_value(flag: str, option: Option) -> InputError:
    return InputError(f"{flag} needs a value: {option.help}.")


def unwanted_value(flag: str) -> InputError:
    return InputError(f"{flag} takes no value.")


def stray_word(command_name: str, word: str, words: Sequence[str]) -> InputError:
    """Return the error for a word that follows no flag, which is often the unit of an unquoted value."""
    start = f"{quoted(word)} belongs to no flag."
    if word.startswith(("–", "—")):  # as a word processor writes --
        return InputError(f"{start} Start a flag with two plain hyphens.")
    parts = []
    for each in words:
        parts += each.split("=", 1) if each.startswith("--") else [each]
    for place, (flag, value, after) in enumerate(zip(parts, parts[1:], parts[2:], strict=False)):
        option = flags_of(command_name).get(normalised(flag))
        if after == word and option and option.value:
            rest = takewhile(lambda part: not re.match("--?[a-zA-Z]", part), parts[place + 3 :])
            whole = " ".join([value, word, *rest])
            example = f": {flag} {quoted(whole)}" if len(whole) <= QUOTED_LENGTH else ""
            return InputError(f"{start} Quote a value that has spaces{example}.")
    if command_name not in CALCULATIONS:
        return InputError(f"{start} `orbitcalc {command_name} --help` lists the flags.")
    example = re.split(r" (?=--?[a-zA-Z])", COMMANDS[command_name].examples[0])[0]
    return InputError(f"{start} Say what it is, as in {example}; --help lists the flags.")


def _in_place_of(typed: str, meant: Iterable[str], remark: str = "") -> list[Suggestion]:
    sentence, otherwise = f"Did you mean {{}}{remark}?", f"The nearest is {{}}{remark}."
    return [Suggestion(sentence, {typed: each}, otherwise) for each in meant]


def _flag_suggestions(command_name: str, flag: str) -> list[Suggestion]:
    """Return what might be typed in place of an unknown flag, or of the command that lacks it."""
    typed, flags = flag.lstrip("-"), flags_of(command_name)
    if "--format" in flags and typed in FORMATS and typed != "json":
        return _in_place_of(flag, [f"--format {typed}"])
    if other_case := flags.get(flag.swapcase()):
        return _in_place_of(flag, [other_case.short], f", for {other_case.flags[0]}")
    # The many folded flags come second, so that they cannot crowd out a usual one.
    for options_in in (usual_options_of, options_of):
        known = _by_long_flag(options_in(command_name))
        meant = _same_meaning(command_name, typed, known)
        if not meant and (owners := _owners(flag, options_in)):
            sentence, otherwise = "Use {}, where it belongs.", "It is a flag of another command: {}."
            return [Suggestion(sentence, {THE_COMMAND: owner}, otherwise) for owner in owners]
        if meant := meant or _abbreviated(typed, known) or _misspelt(typed, known):
            return _in_place_of(flag, _one_flag_each(meant, known)[:MOST_TRIED])
    return []


def _by_long_flag(options: Iterable[Option]) -> dict[str, Option]:
    """Return the options under each of their long flags, without the two hyphens."""
    return {flag[2:]: option for option in options for flag in option.flags if flag.startswith("--")}


def _owners(flag: str, options_in: Callable[[str], Iterable[Option]]) -> list[str]:
    """Return the calculations that have a flag."""
    return [name for name in CALCULATIONS if any(flag in option.flags for option in options_in(name))]


def _one_flag_each(spellings: Iterable[str], known: Mapping[str, Option]) -> list[str]:
    """Return one flag for each option that is spelt, which is its main flag if that is among them."""
    flags: dict[str, str] = {}
    for spelling in sorted(spellings, key=lambda each: known[each].flags[0] != f"--{each}"):
        flags.setdefault(known[spelling].name, f"--{spelling}")
    return list(flags.values())


def _same_meaning(command_name: str, typed: str, known: Collection[str]) -> list[str]:
    """Return the known flags that the typed word is a synonym for."""
    if typed in known:  # with one dash, or three
        return [typed]
    if typed == "angle":
        main = COMMANDS[command_name].main.split()
        angles = [option for option in usual_options_of(command_name) if option.value == "ANGLE"]
        angles.sort(key=lambda option: option.name not in main)
        return [option.flags[0][2:] for option in angles]
    meant = [name for name, words in _OTHER_WORDS.items() if typed in words.split()]
    meant = meant or [typed.replace("velocity", "speed"), typed.replace("height", "altitude")]
    return [name for name in dict.fromkeys(meant) if name in known]


def _misspelt(typed: str, names: Collection[str]) -> list[str]:
    """Return the names that differ only by hyphens, by the order of their words, or by typos."""
    words = typed.split("-")
    rearranged = [
        name
        for name in names
        if name.replace("-", "") == "".join(words) or sorted(name.split("-")) == sorted(words)
    ]
    if rearranged:
        return rearranged
    real_words = {word for name in names for word in name.split("-")}

    def is_typo(word: str, right: str) -> bool:
        if word in real_words or word[:1] != right[:1] or abs(len(word) - len(right)) > 2:
            return False
        same_number = re.findall(r"\d", word) == re.findall(r"\d", right)
        return same_number and (_similarity(word, right) >= LEAST_SIMILARITY or sorted(word) == sorted(right))

    def fits(name: str) -> bool:
        rights = name.split("-")
        return len(rights) == len(words) and all(
            word == right or is_typo(word, right) for word, right in zip(words, rights, strict=True)
        )

    return sorted(filter(fits, names), key=lambda name: -_similarity(typed, name))[:1]


def _abbreviated(typed: str, names: Iterable[str]) -> list[str]:
    """Return the names that start with the typed word, less those that only add words to another."""
    longer = [name for name in names if len(typed) > 1 and name.startswith(typed)]
    return [name for name in longer if not any(name.startswith(f"{other}-") for other in longer)]


def _similarity(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()
