"""Tab completion at the prompt, of commands, flags, bodies, names and results."""

import re
from collections.abc import Iterable, Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.cli.options import Option, flags_of, main_options_of, normalised, options_of
from orbitcalc.commands import load_command
from orbitcalc.core.bodies import PROPERTIES, all_bodies
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.reading.amounts import FUNCTIONS
from orbitcalc.worksheets.answers import Answer, Value
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.syntax import NAME
from orbitcalc.worksheets.texts import value_text

Offers = Iterable[tuple[str, str]]  # each word, and what it means

PROMPT_WORDS = {
    "check": "check ARITHMETIC = VALUE marks an answer",
    "names": "list the names that are set",
    "bodies": "list the bodies; bodies NAME shows one",
    "save": "save FILE writes the lines that worked, as a worksheet",
    "load": "load FILE runs a worksheet here",
    "help": "help COMMAND gives its flags, and help QUANTITY explains one",
    "quit": "or Ctrl-D",
}
_NOT_ON_A_LINE = ("input", "column", "encoding", "format", "json")
_PICTURE_FLAGS = {"--plot": "draw it", "--plot-file": "draw it to a file", "--view": "what to draw"}
_ON = Option("on", ("--on",), "NAME", "start where that line ended", "")


class LineCompleter(Completer):
    def __init__(self, names: Names) -> None:
        self._names = names

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        text = document.text_before_cursor
        if file := re.match(r"\s*(?:save|load) +(.*)", text):
            yield from PathCompleter(expanduser=True).get_completions(Document(file[1]), complete_event)
            return
        if "#" in text:
            return
        typed, offers = self._offers(text)
        for word, meaning in dict(offers).items():
            if word.startswith(typed):
                yield Completion(word, -len(typed), display_meta=meaning)

    def _offers(self, text: str) -> tuple[str, Offers]:
        """Return the end of the text that is being completed, and all that could stand in its place."""
        words = re.sub(rf"^\s*(?:{NAME} *=)? *(?:orbitcalc +)?", "", text).split(" ")
        command = normalised(words[0]) if len(words) > 1 and normalised(words[0]) in CALCULATIONS else ""
        word = words[-1]
        term = re.split(r"[^\w.]", word)[-1]
        if command:
            starts_flag = re.fullmatch(r"-(?:-[\w-]*)?", word)
            if starts_flag or not (word or _option(command, words)):
                return word, _flags(command, word)
        if len(words) > 1 and word.startswith("--") and (line := self._lines().get(words[0])) and line.draw:
            return word, _PICTURE_FLAGS.items()
        if "." in term:
            return term, self._results(term.partition(".")[0])
        if command:
            return term, self._values(command, words, term)
        if len(words) == 1 and re.fullmatch(r"[\w-]*", word):
            own = PROMPT_WORDS.items() if "=" not in text else ()
            return word, [*_commands(), *own, *self._terms(word)]
        if words[0] == "help":
            return word, [*_commands(), *(_quantities() if word else ())]
        return term, self._terms(term)

    def _lines(self) -> dict[str, Answer]:
        return {name: each for name, each in self._names.answers.items() if isinstance(each, Answer)}

    def _terms(self, typed: str) -> Offers:
        """Offer what may stand in arithmetic. Bodies and functions wait for a first letter."""
        yield from ((name, answer.line.body) for name, answer in self._lines().items())
        if typed:
            yield from ((name, "a body") for name in all_bodies() if name not in self._names)
            yield from ((f"{name}(", "a function") for name in FUNCTIONS)

    def _results(self, name: str) -> Offers:
        if answer := self._lines().get(name):
            for problem in answer.in_symbols.problems[:1] if answer.in_symbols else ():
                sample = problem.symbolic.sample
                results = filter(QUANTITIES.__contains__, [*sample.answer, *sample.results])
                yield from ((f"{name}.{result}", QUANTITIES[result].help) for result in results)
            for solution in answer.solutions[:1]:
                shown_first = [*answer.brief_names(solution), *solution.results]
                for result in filter(QUANTITIES.__contains__, shown_first):
                    yield f"{name}.{result}", value_text(Value(solution, result, None), answer.display)
        elif body := all_bodies().get(name.lower()):
            yield from ((f"{name}.{key}", "") for key in PROPERTIES if getattr(body, key) is not None)

    def _values(self, command: str, words: list[str], term: str) -> Offers:
        if words[-2] == "--on":
            return [(name, each.line.body) for name, each in self._lines().items() if each.problems]
        option = _option(command, words)
        if option and option.name in ("get", "check", "unit"):
            return [(name, QUANTITIES[name].help) for name in load_command(command).results]
        choices = [(word, "") for word in option.choices] if option else []
        if option and "earth" in option.choices:  # the options are declared before the user's bodies are read
            choices += [(key, "") for key, body in all_bodies().items() if body.file]
        if option and option.value == "NAME":
            return choices
        return [*choices, *self._terms(term)]


def _option(command: str, words: list[str]) -> Option | None:
    """Return the option whose value is being typed, if there is one."""
    option = _ON if words[-2] == "--on" else flags_of(command).get(normalised(words[-2]))
    return option if option and option.value else None


def _commands() -> Offers:
    return [(name, command.summary) for name, command in CALCULATIONS.items()]


def _quantities() -> Offers:
    return [(name, each.help) for name, each in QUANTITIES.items() if each.public and not each.role]


def _flags(command: str, typed: str) -> Offers:
    """Offer the main flags, and the rest once a letter is typed."""
    offered = options_of(command) if typed.strip("-") else main_options_of(command)
    options = (option for option in (*offered, _ON) if option.name not in _NOT_ON_A_LINE)
    return [(option.flags[0], option.help) for option in options]
