"""The answer to a line in symbols, in the pieces that each output format lays out."""

import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TextIO

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.expression import Node
from orbitcalc.output.cells import text_with_unit
from orbitcalc.output.formula_problems import Answered
from orbitcalc.output.formula_records import plain_texts
from orbitcalc.output.formulas import Notation, component_texts, condition_text, formula_text, notation_for
from orbitcalc.output.markup import MARKUPS
from orbitcalc.output.records import Record
from orbitcalc.output.terminal import single_line
from orbitcalc.reading.results import plain_names
from orbitcalc.symbolic.conditions import Condition
from orbitcalc.symbolic.expressions import names_of
from orbitcalc.symbolic.problem import BODY_LETTERS
from orbitcalc.symbolic.solution import Formula

if TYPE_CHECKING:
    from orbitcalc.output.sheet import Sheet
    from orbitcalc.output.written import Working


class FormulaRow(NamedTuple):
    title: str  # empty for arithmetic
    formula: str  # LaTeX stands between dollar signs
    value: str = ""  # if every letter stands for a number


class Part(NamedTuple):
    """What is shown of one problem, or of arithmetic."""

    working: "Working | None"
    sheet: "Sheet | None"
    rows: Sequence[FormulaRow]
    notes: Sequence[str]  # the conditions, and what the letters stand for


class Comparison(NamedTuple):
    """The verdict on a check of arithmetic, which has no one problem to take hints from."""

    answer: str
    correct: bool
    hint: str = ""


@dataclass(frozen=True)
class FormulaAnswer:
    problems: Sequence[Answered] = ()  # a command's; several if it has a repeated flag
    value: Formula | None = None  # of arithmetic, or of a command with one --get
    inherited: Sequence[Condition] = ()  # the conditions of the formulas in a command's givens
    used: Sequence[str] = ()  # the results that later lines use
    shows_table: bool = False
    arithmetic: str = ""
    substitution: str = ""  # the working of arithmetic, in plain text
    check: Answered | Comparison | None = None  # of a check line
    hint_only: bool = False  # it shows nothing but its verdicts and hints

    notation_for = staticmethod(notation_for)  # so that a writer need not import SymPy for it

    @property
    def verdicts(self) -> list[bool]:
        if isinstance(self.check, Comparison):
            return [self.check.correct]
        return [check.correct for problem in self._checked() for check in problem.checks]

    def formula(self, problem: Answered, name: str) -> Formula:
        """Return a result's formula, with the conditions of the givens among its own."""
        formula = problem.symbolic.formula(name)
        return formula._replace(conditions=distinct([*self.inherited, *formula.conditions]))

    def shown(self, problem: Answered) -> list[str]:
        """Return the results that the line shows: its answer, and those that later lines use."""
        symbolic = problem.symbolic
        asked = [name for name, _ in problem.display.wanted]
        names = dict.fromkeys([*(asked or symbolic.sample.answer), *problem.targets, *self.used])
        return list(symbolic.formulas(list(names)) or symbolic.formulas(symbolic.sample.results[:4]))

    def parts(self, notation: Notation) -> Iterator[Part]:
        if self.hint_only:
            return
        for problem in self.problems:
            yield self._part(problem, notation)
        if self.value and not (self.problems or self.check):
            working = [self.substitution] if self.substitution and notation != "latex" else []
            rows = [FormulaRow("", text) for text in (*working, _text(self.value, notation))]
            yield Part(None, None, rows, _condition_notes({"": self.value}, notation))

    def marks(self, form: str | None, stream: TextIO) -> Iterator[tuple[bool, str]]:
        """Yield whether each check is right, and its verdict as it is written in a format."""
        for problem in self._checked():
            for check in problem.checks:
                buffer = io.TextIOWrapper(io.BytesIO(), stream.encoding or "utf-8", "replace")
                problem._replace(checks=[check]).write_checks(form, buffer, self.hint_only)
                buffer.seek(0)
                yield check.correct, buffer.read().strip("\n")
        if isinstance(self.check, Comparison):
            yield self.check.correct, self._verdict(self.check, form, stream)

    def records(self) -> Iterator[Record]:
        for problem in self.problems:
            record = self._with_targets(problem).record()
            for name in record["results"] if self.inherited else ():
                if name in problem.symbolic.formulas([name]):
                    record["results"][name] |= _entry(self.formula(problem, name))
            yield record
        if self.value and not self.problems:
            record = {"arithmetic": self.arithmetic, "results": {"value": _entry(self.value)}, "warnings": []}
            if self.substitution:
                record["substitution"] = self.substitution
            yield record | ({"checks": self.check_records()} if self.check else {})

    def check_records(self) -> list[Record]:
        if isinstance(self.check, Comparison):
            _, correct, hint = self.check
            return [
                {"name": self.arithmetic, "correct": correct, "relative_error": None, "hint": hint or None}
            ]
        named = {"name": self.arithmetic} if self.check else {}
        return [each | named for problem in self._checked() for each in problem.check_records(self.hint_only)]

    def bare_text(self) -> str:
        assert self.value
        return "\t".join(plain_texts(self.value))

    def bare_notes(self, stream: TextIO) -> list[str]:
        assert self.value
        return [f"this holds {note}." for note in _condition_notes({"": self.value}, notation_for(stream))]

    def _verdict(self, check: Comparison, form: str | None, stream: TextIO) -> str:
        assert self.value
        markup = MARKUPS.get(form or "")
        notation = "latex" if markup else notation_for(stream)
        claim = single_line(f"{'right' if check.correct else 'wrong'}: {self.arithmetic} = {check.answer}")
        rest = "" if check.correct else f"; it is {_text(self.value, notation)}"
        if holds := [condition_text(each._replace(words=""), notation) for each in self.value.conditions]:
            rest += f", for {listed(holds)}"
        rest = "" if self.hint_only else rest
        hint = f"hint: {check.hint}" if check.hint else ""
        if markup:
            return markup.items([markup.text(claim) + markup.sentence(f"{rest}. {hint}".rstrip())])
        return f"{claim}{rest}.\n  {hint}".rstrip()

    def _checked(self) -> Sequence[Answered]:
        return [self.check] if isinstance(self.check, Answered) else self.problems

    def _with_targets(self, problem: Answered) -> Answered:
        return problem._replace(targets=plain_names(self.shown(problem)))

    def _part(self, problem: Answered, notation: Notation) -> Part:
        # The line's own answer follows the working.
        working = (
            self._with_targets(problem).working(notation)._replace(answers=[]) if problem.steps else None
        )
        if self.shows_table:
            from orbitcalc.output.formula_sheet import make_formula_sheet

            sheet = make_formula_sheet(problem.symbolic, problem.display, notation)
            inherited = (f"The givens hold for {condition_text(each, notation)}." for each in self.inherited)
            return Part(working, sheet._replace(conditions=[*inherited, *sheet.conditions]), [], [])
        formulas = {name: self.formula(problem, name) for name in self.shown(problem)}
        rows = [
            FormulaRow(
                QUANTITIES[name].title,
                _text(formula, notation),
                _value(problem, name) if formula.tree else "",
            )
            for name, formula in formulas.items()
        ]
        titled = {QUANTITIES[name].title: formula for name, formula in formulas.items()}
        notes = [*_letter_notes(problem, formulas, notation), *_condition_notes(titled, notation)]
        return Part(working, None, rows, notes)


def distinct(conditions: Sequence[Condition]) -> list[Condition]:
    """Return each condition once, in its first wording."""
    firsts: dict[object, Condition] = {}
    for each in conditions:
        firsts.setdefault(each.positive, each)
    return list(firsts.values())


def _text(formula: Formula, notation: Notation) -> str:
    if not formula.tree:
        return {"True": "yes", "False": "no"}.get(word := str(formula.expression), word)
    texts = component_texts(formula.tree, notation)
    return _maths(f"({', '.join(texts)})" if len(texts) > 1 else texts[0], notation)


def _maths(text: str, notation: Notation) -> str:
    return f"${text}$" if notation == "latex" else text


def _value(problem: Answered, name: str) -> str:
    solution, display = problem.symbolic.in_numbers, problem.display
    if not solution or name not in solution.values:
        return ""
    return text_with_unit(solution, name, display.readable_units([solution], [name])[name], display.digits)


def _letter_notes(problem: Answered, formulas: Mapping[str, Formula], notation: Notation) -> Iterator[str]:
    """Yield what each letter is that the user did not choose, other than the usual G, M and R."""
    posed, meanings = problem.symbolic.problem, []
    shown = {letter for each in formulas.values() if each.tree for letter in names_of(each.expression)}
    for letter, name in posed.stands_for.items():
        is_usual = BODY_LETTERS.get(name) == letter and name not in posed.numbers
        if letter not in posed.letters and not is_usual and (letter in shown or name in posed.numbers):
            title = "central mass" if name == "mass1" else QUANTITIES[name].title
            axis = "a component of " if QUANTITIES[name].vector else ""
            meanings.append(
                f"{_maths(formula_text(Node('name', letter), notation), notation)} is {axis}the {title}"
            )
    if meanings:
        yield f"where {listed(meanings)}"


def _condition_notes(formulas: Mapping[str, Formula], notation: Notation) -> list[str]:
    """Return a note for each condition. It names the results that have it, unless all do."""
    notes = []
    for condition in distinct([each for formula in formulas.values() for each in formula.conditions]):
        titles = [
            title
            for title, formula in formulas.items()
            if any(each.positive == condition.positive for each in formula.conditions)
        ]
        which = f"{listed(titles)}: " if len(titles) < len(formulas) else ""
        notes.append(f"{which}for {condition_text(condition, notation)}")
    return notes


def _written(tree: Node) -> Record:
    plain, latex = component_texts(tree, "plain"), component_texts(tree, "latex")
    return {"formula": plain, "latex": latex} if len(plain) > 1 else {"formula": plain[0], "latex": latex[0]}


def _entry(formula: Formula) -> Record:
    entry = _written(formula.tree) if formula.tree else {"value": formula.expression}
    if formula.conditions:
        entry["conditions"] = [{**_written(each.tree), "words": each.words} for each in formula.conditions]
    return entry
