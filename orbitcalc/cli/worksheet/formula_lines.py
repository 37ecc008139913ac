"""Answering a worksheet's lines in symbols. A line that fails leaves no letters behind."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from orbitcalc.cli.request import Request
from orbitcalc.cli.symbols import solve_each
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.units import noun_for
from orbitcalc.homework.claims import Claim, claim_about
from orbitcalc.output.display import Display
from orbitcalc.output.formula_problems import checked
from orbitcalc.reading.conversion import split_unit
from orbitcalc.reading.letters import LETTER
from orbitcalc.reading.text import Style, checked_text
from orbitcalc.symbolic.combining import are_equal, share_letters, simplified
from orbitcalc.symbolic.dimensions import Mismatch
from orbitcalc.symbolic.expressions import Expression, is_vector, names_of
from orbitcalc.symbolic.givens import as_angle
from orbitcalc.symbolic.shared_letters import SharedLetters
from orbitcalc.symbolic.solution import Formula
from orbitcalc.worksheets.answers import Answer, Remark, Response
from orbitcalc.worksheets.arithmetic import LABEL, calculate
from orbitcalc.worksheets.formula_answers import Comparison, FormulaAnswer, distinct
from orbitcalc.worksheets.formula_names import FormulaReader, words_in
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.syntax import Line


class FormulaLines:
    """The letters that are in use so far, and the worksheet's own options."""

    def __init__(self, names: Names, display: Display, steps: bool, quiet: bool) -> None:
        self._names, self._display, self._steps, self._quiet = names, display, steps, quiet
        self._letters = SharedLetters()

    def uses_formulas(self, text: str) -> bool:
        return any(map(self._names.is_in_symbols, words_in(text)))

    def takes(self, text: str, is_asked: bool) -> bool:
        """Return whether arithmetic is in symbols. A number with a unit is not, even if that `is_asked`."""
        if self.uses_formulas(text):
            return True
        words = {word for word in words_in(text) if word not in self._names}
        if not is_asked and words.isdisjoint(self._letters.meanings):
            return False
        try:
            amount = calculate(text, self._names).value.amount
        except OrbitError:
            return any(LETTER.fullmatch(word) or word in self._letters.meanings for word in words) or (
                is_asked and bool(words)
            )
        reader = FormulaReader(self._names, self._letters.copy())
        with suppress(OrbitError):
            if amount and not amount.is_vector:  # 2*h and G can be read as numbers, but are letters here
                return set(names_of(reader.arithmetic(text, LABEL)[0])) <= words
        return False

    def command(self, line: Line, request: Request, used: Sequence[str], is_trial: bool) -> Answer:
        letters, reader = self._start()
        whole, own = self._display, request.display
        display = own._replace(
            preferred=whole.preferred,
            everything=own.everything or whole.everything,
            units={**whole.units, **own.units},
        )
        claims = [each._replace(text=self._start()[1].written_out(each.text)) for each in request.claims]
        request = request._replace(
            display=display, steps=request.steps or self._steps, claims=claims, format=None
        )
        problems = solve_each(request, reader.given, letters)
        found = FormulaAnswer(problems, None, distinct(reader.conditions), used, display.everything)
        if len(problems) == len(display.wanted) == 1:
            found = replace(found, value=found.formula(problems[0], problems[0].display.wanted[0][0]))
        remarks = []
        for problem in problems:
            found.shown(problem)  # whose formulas may bring in constants
            share_letters(problem.symbolic, letters)
            for notice in problem.notices(self._quiet):
                remarks.append(Remark("warning" if notice.suspect else "note", notice.message.text()))
        if not is_trial:
            self._letters = letters
        return replace(self._answer(line, found), remarks=list(dict.fromkeys(remarks)), steps=request.steps)

    def again(self, line: Line, earlier: Answer) -> Answer:
        """Answer a line that is just an earlier one's name. With no new name, it shows the whole table."""
        assert earlier.in_symbols
        found = earlier.in_symbols
        if found.value:
            return self.arithmetic(line, earlier.line.name or "")
        problems = [each._replace(checks=[]) for each in found.problems]
        return self._answer(
            line, replace(found, problems=problems, shows_table=found.shows_table or not line.name)
        )

    def arithmetic(self, line: Line, text: str) -> Answer:
        letters, reader = self._start()
        found = FormulaAnswer(value=self._formula(text, reader, letters), arithmetic=text)
        if self._steps and not reader.lone(text) and reader.uses_names(text):
            found = replace(found, substitution=reader.written_out(text))
        self._letters = letters
        return self._answer(line, found)

    def check(self, line: Line, arithmetic: str, claimed: str) -> Answer:
        """Mark a check. One result is marked as --check marks it, with its problem's hints."""
        letters, reader = self._start()
        formula = self._formula(arithmetic, reader, letters)
        found = FormulaAnswer(value=formula, arithmetic=arithmetic)
        lone = reader.lone_result(arithmetic)
        if not lone or (reader.uses_names(claimed) and formula.tree and not is_vector(formula.expression)):
            comparison = self._compared(formula, claimed, FormulaReader(self._names, letters), letters)
            return self._answer(line, replace(found, check=comparison))
        problem, name = lone
        if QUANTITIES[name].kind.numeric:
            claim = Claim(name, reader.written_out(checked_text(claimed, "the answer")))
        else:
            claim = claim_about(QUANTITIES[name], claimed, "the answer", Style())
        problem = problem._replace(checks=checked(problem.symbolic, [claim]))
        return self._answer(line, replace(found, check=problem))

    def question(self, line: Line, arithmetic: str, response: Response, text: str) -> Answer:
        """Mark a student's formula, which is the `text` of the response. It may use no line's name."""
        letters, reader = self._start()
        self._formula(arithmetic, reader, letters)  # whose fault is the worksheet's, and not the student's
        unmarked = Answer(line, self._display, "check", response=response._replace(verdict="blank"))
        if not text:
            return unmarked
        with suppress(OrbitError):
            if not self._start()[1].uses_names(text):
                answer = self.check(line, arithmetic, text)
                verdict = "right" if all(answer.verdicts) else "wrong"
                return replace(answer, response=response._replace(verdict=verdict))
        hint = "write just one formula, in the problem's letters"
        return replace(unmarked, response=response._replace(verdict="unreadable", hint=hint))

    def _start(self) -> tuple[SharedLetters, FormulaReader]:
        letters = replace(self._letters.copy(), reserved=self._names.of_values())
        return letters, FormulaReader(self._names, letters)

    def _answer(self, line: Line, found: FormulaAnswer) -> Answer:
        return Answer(line, self._display, "formula", shows_table=found.shows_table, in_symbols=found)

    def _formula(self, text: str, reader: FormulaReader, letters: SharedLetters) -> Formula:
        text = checked_text(text, LABEL)
        if re.search(r":| (in|to) ", text) and split_unit(text)[1]:
            raise InputError("a formula holds in any consistent units. Leave the unit out.")
        if lone := reader.lone(text):
            return lone
        try:
            (expression,) = reader.arithmetic(text, LABEL)
        except InputError as error:  # the line's number is label enough
            raise type(error)(str(error).removeprefix(f"{LABEL}: ")) from None
        return simplified(expression, distinct(reader.conditions), letters)

    def _compared(
        self, formula: Formula, claimed: str, reader: FormulaReader, letters: SharedLetters
    ) -> Comparison:
        if not formula.tree or is_vector(formula.expression):
            raise InputError(
                "check a word or a vector on its own line's result, as in check low.conic = circle."
            )
        readings = reader.arithmetic(checked_text(claimed, "the answer"), "the answer", has_one_reading=False)
        if unknown := [name for name in names_of(readings[0]) if name not in letters.meanings]:
            raise InputError(f"the answer has {unknown[0]}, which no line has. Use the worksheet's letters.")
        formula = formula._replace(conditions=distinct([*formula.conditions, *reader.conditions]))
        if any(are_equal(formula, each, letters) for each in readings):
            return Comparison(claimed, True)
        return Comparison(claimed, False, _hint(formula, readings[0], letters))


def _hint(formula: Formula, claimed: Expression, letters: SharedLetters) -> str:
    try:
        right, theirs = letters.dimensions.of(formula.expression), letters.dimensions.of(claimed)
    except Mismatch:
        return "yours mixes different dimensions."
    if right != theirs and formula.expression != 0 and claimed != 0:
        return f"yours is {noun_for(theirs)}, but it should be {noun_for(right)}."
    if are_equal(formula, as_angle(claimed), letters):
        return "yours is in degrees. A formula's angles are in radians, so write it with pi."
    return "yours has the wrong sign." if are_equal(formula, -claimed, letters) else ""
