"""The usual wordings of a given in a header, such as "Orbital Period (days)" or "perigeeHeight_km".

A header is cut into words, a unit is taken from its end, and a few synonyms are replaced. Only words that
leave the meaning alone are dropped: a "rotation period" or a "mean radius" is not the orbit's.
"""

import re
from collections.abc import Iterator

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, has, named
from orbitcalc.core.errors import OrbitError
from orbitcalc.core.traits import Trait
from orbitcalc.reading.text import typed_scale
from orbitcalc.solver.command import Command
from orbitcalc.tables.titles import LONGEST_TITLE, half_width, name_and_unit

_WORD_BREAK = re.compile(r"[\s_.\-–]+|(?<=[a-z]{2})(?=[A-Z][a-z])")
_BEFORE_A_UNIT = re.compile(r"\s+in\s+|_in_|\s*[,/]\s*|[\s_]+")
_MEAN = r"(?:mean|average|avg)"
_CENTRE = r"(?:sun|star|planet|primary|host|parent|central body|cent(?:re|er))"
_APSIS = r"(?:peri|apo?|ap)(?:apsis|gee|helion|astron|centre|center|lune|jove)"
# Each pattern is for the whole header, in lower case and without "the". The first that fits is taken.
_WORDINGS = [
    (r"(?:sidereal )?(?:orbit(?:al)? |orb |revolution )?period(?: of (?:orbit|revolution))?", "period"),
    (r"sidereal orbit|orbit(?:al)? time|length of year", "period"),
    (
        rf"{_MEAN} (?:orbit(?:al)? radius|(?:orbit(?:al)? )?distance(?: (?:from|to) {_CENTRE})?)",
        "semi major axis",
    ),
    (r"(?:orbit(?:al)? )?semi ?major(?: axis)?", "semi major axis"),
    (rf"orbit(?:al)? distance|distance from {_CENTRE}", "orbit radius"),
    (r"(?:central(?: body)?|stellar|star|host|primary) mass|mass of (?:star|primary|central body)", "mass1"),
    (r"(?:standard )?gravitational parameter", "mu"),
    (rf"({_APSIS}) (?:distance|radius)", r"\1"),
    (rf"(?:distance|radius) (?:of|at) ({_APSIS})", r"\1"),
    (rf"({_APSIS}) (?:height|alt)", r"\1 altitude"),
    (rf"(?:altitude|height) (?:of|at) ({_APSIS})", r"\1 altitude"),
    (rf"({_APSIS}) velocity", r"\1 speed"),
    (rf"(?:speed|velocity) at ({_APSIS})", r"\1 speed"),
    (r"(orbit(?:al)? )?(?:alt|height|altitude)(?: above (?:surface|ground))?", r"\1altitude"),
    (r"orbit(?:al)? velocity", "orbit speed"),
    (r"launch (?:speed|velocity)", "speed"),
    (r"range|downrange(?: distance)?", "ground range"),
    (r"(?:launch|elevation) angle", "elevation"),
    (r"(?:longitude|right ascension|ra) of ascending node", "ascending node"),
    (r"arg(?:ument)? (?:of )?(peri\w+)", r"argument of \1"),
    (r"(?:orbit(?:al)? )?incl?", "inclination"),
]
_OF_THE_ORBIT = re.compile(r"orbit(?:al)? (.+)|(.+) of orbit")
_AVERAGE = re.compile(rf"{_MEAN} (?=orbit|altitude|height|speed)")


class Wordings:
    """What the usual wordings mean to one command."""

    def __init__(self, command: Command) -> None:
        self._takes = command.takes
        self._is_circle = "true_anomaly" in command.without.split()
        quantities = (QUANTITIES[name] for name in command.takes if name in QUANTITIES)
        self._has_one_orbit = not any(each.role and each.has(Trait.SIZE) for each in quantities)

    def given_in(self, title: str) -> tuple[str, str] | None:
        """Return the given and the unit that a header means, if it is a usual wording of one."""
        if len(title) >= LONGEST_TITLE:
            return None
        stem, unit = name_and_unit(title)
        if (name := self._name_in(stem)) in self._takes and (not unit or _fits(name, unit)):
            return name, unit
        for words, last in () if unit else _with_trailing_units(half_width(stem)):
            if (name := self._name_in(words)) in self._takes and _fits(name, last):
                return name, last
        return None

    def _name_in(self, stem: str) -> str:
        """Return the name of the quantity that some words mean, or "" for none."""
        text = " ".join(word for word in map(str.lower, _WORD_BREAK.split(stem)) if word not in ("", "the"))
        # One letter keeps its case, since T is the period and t is not.
        if not (quantity := named(text if len(text) > 1 else stem)):
            quantity = named(self._reworded(text))
            if quantity and quantity.has(Trait.ORBIT) and not self._has_one_orbit:
                return ""  # "the orbital period" could be that of any of them
        return quantity.name if quantity and quantity.kind.numeric and not quantity.vector else ""

    def _reworded(self, text: str) -> str:
        """Return some words as the name that they stand for, or "" if they may have another meaning."""
        if self._is_circle and (average := _AVERAGE.match(text)):
            text = text[average.end() :]
        for pattern, plain in _WORDINGS:
            if match := re.fullmatch(pattern, text):
                text = match.expand(plain)
                break
        if not (match := _OF_THE_ORBIT.fullmatch(text)):
            return text
        quantity = named(match[1] or match[2])
        if quantity and has(quantity.name, Trait.POINT) and not self._is_circle:
            # Only a circle has one radius or speed. Where no point is asked about, the radius is its size.
            is_size = has(quantity.name, Trait.RADIUS) and quantity.name not in self._takes
            return "semi major axis" if is_size else ""
        return quantity.name if quantity else ""


def _with_trailing_units(stem: str) -> Iterator[tuple[str, str]]:
    """Yield each way to split a header such as period_days, "speed in km/s" or speed_km_s."""
    for mark in _BEFORE_A_UNIT.finditer(stem):
        unit = re.sub(r"_per_|_", "/", stem[mark.end() :])
        if mark.start() and unit[:1].isalpha() and not _is_suffix(unit, mark[0]):
            yield stem[: mark.start()], unit


def _is_suffix(unit: str, mark: str) -> bool:
    """Return whether a word is more likely to qualify the name than to be a unit, as in period_a."""
    return mark.strip() in ("", "_") and len(unit) == 1 and unit not in "smdh"


def _fits(name: str, unit: str) -> bool:
    """Return whether a text is a unit of the named quantity."""
    if QUANTITIES[name].kind is kinds.NUMBER:
        return False
    try:
        typed_scale(QUANTITIES[name], unit, "")
    except OrbitError:
        return False
    return True
