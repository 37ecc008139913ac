"""Reading text in symbols that may use a worksheet's names.

Each name is replaced by a placeholder, the text is read as it is anywhere else, and then the name's formula
takes the placeholder's place. The formula's conditions go with it.
"""

import re
from collections.abc import Iterator, Sequence

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, OrbitError, did_you_mean, quoted
from orbitcalc.core.question import Given
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.output.formula_problems import Answered
from orbitcalc.output.formula_records import plain_texts
from orbitcalc.reading.letters import LETTER
from orbitcalc.reading.results import meant_among
from orbitcalc.reading.text import Style, read_text
from orbitcalc.symbolic.combining import share_letters
from orbitcalc.symbolic.conditions import Condition
from orbitcalc.symbolic.expressions import Expression, components_of, is_vector, names_of, symbol_named
from orbitcalc.symbolic.givens import InLetters, as_angle, read_given
from orbitcalc.symbolic.reading import read_formula, readings
from orbitcalc.symbolic.shared_letters import SharedLetters
from orbitcalc.symbolic.solution import Formula
from orbitcalc.symbolic.substituting import substituted
from orbitcalc.worksheets.answers import own_name
from orbitcalc.worksheets.formula_answers import FormulaAnswer
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.syntax import NAME

# A number with any unit after it, or a name with any result. A hyphen in the result may be a minus.
_MENTION = re.compile(
    rf"(?P<number>\d[\d.]*(?:[eE][-+]?\d+)?) ?(?P<unit>{NAME}(?![\w.])(?:/{NAME})*)?"
    rf"|(?P<name>{NAME})(?P<result>\.{NAME}(?:[-.]{NAME})*)?"
)
_PLACEHOLDER = "q_name{}x"
_COMPONENT = re.compile(r"(?:(.*)[._])?([xyz])")
_MOST_DIGITS = 12  # a number with more was calculated, and is no exact fraction


def words_in(text: str) -> Iterator[str]:
    """Yield the words that may be names or letters, which leaves out the unit after a number."""
    for match in _MENTION.finditer(text):
        if match["name"]:
            yield match["name"]
        elif match["unit"] and not is_everyday(match["unit"].partition("/")[0]):
            yield from words_in(match["unit"])


class FormulaReader:
    """Reads the texts of one line, and gathers the conditions of the formulas that they use."""

    def __init__(self, names: Names, letters: SharedLetters) -> None:
        self._names, self._letters = names, letters
        self.conditions: list[Condition] = []
        self._used: dict[str, tuple[str, Formula]] = {}  # by placeholder, the words and their formula
        self._measured: list[str] = []  # the names in the latest text that are numbers with no exact form

    def given(self, name: str, text: str, label: str, style: Style) -> InLetters | Given:
        quantity = QUANTITIES.get(name)
        if (lone := self.lone(text)) and not lone.tree:
            return read_given(name, plain_texts(lone)[0], label, style)
        if not quantity or not quantity.kind.numeric:
            return read_given(name, text, label, style)
        if lone and is_vector(lone.expression) and quantity.vector:
            return InLetters(name, label, lone.expression, text)
        marked = self._marked(text)
        if self._measured:
            try:
                return read_text(name, text, label, style)
            except InputError:
                if any(each in marked for each in self._used) or self._has_letters(marked):
                    raise self._mixed(f"{label}: ") from None
                raise
        try:
            found = read_given(name, marked, label, style)
        except OrbitError as error:
            raise self._unmarked(error) from None
        if isinstance(found, Given):
            return found
        for words, formula in (self._used[each] for each in names_of(found.expression) if each in self._used):
            is_unclear = quantity.kind.si == "rad" and as_angle(formula.expression) != formula.expression
            if is_unclear and "." not in words:
                raise InputError(
                    f"{label}: the number in {words} may be in degrees or radians. Write it with pi."
                )
        parts = [self._filled(each, text, label) for each in components_of(found.expression)]
        return found._replace(
            expression=found.expression.func(parts) if quantity.vector else parts[0], text=text
        )

    def arithmetic(self, text: str, label: str, has_one_reading: bool = True) -> list[Expression]:
        """Return what arithmetic may mean. There are several readings where GM/2r leaves it open."""
        marked = self._marked(text)
        if self._measured:
            raise self._mixed("")
        try:
            found = readings(marked, label, self._split)
            if has_one_reading:
                read_formula(marked, label, self._split)
        except OrbitError as error:
            raise self._unmarked(error) from None
        for word in names_of(found[0]):
            if is_everyday(word) and not LETTER.fullmatch(word) and word not in self._letters.meanings:
                raise InputError(f"{word} is a unit, and a formula has none. Use a letter for that value.")
            if not (LETTER.fullmatch(word) or word in self._letters.meanings):
                raise InputError(self._names.unknown(word))
            if word in self._names and word not in self._letters.meanings:
                self._looked_up(word, "")  # which says that it is a whole command
        return [self._filled(each, text, label) for each in found]

    def written_out(self, text: str) -> str:
        """Return text with each name's formula in brackets in its place."""
        text = self._marked(text)
        if self._measured:
            raise self._mixed("--check: ")
        for placeholder, (_, formula) in self._used.items():
            text = text.replace(placeholder, f"({', '.join(plain_texts(formula))})")
        return text

    def lone(self, text: str) -> Formula | None:
        """Return the formula of NAME or NAME.RESULT, if that is the whole text."""
        match = _MENTION.fullmatch(text.strip())
        if not (match and match["name"] and self._is_formula(match["name"], match["result"])):
            return None
        formula, rest = self._looked_up(match["name"], (match["result"] or "")[1:])
        return None if rest else formula

    def lone_result(self, text: str) -> tuple[Answered, str] | None:
        """Return the problem and the name of the result, if the text is just one result of a command."""
        name, _, result = text.partition(".")
        answer = self._answer(name)
        if not answer or len(answer.problems) != 1:
            return None
        (problem,) = answer.problems
        if not result:
            return (problem, problem.display.wanted[0][0]) if answer.value else None
        quantity = meant_among(result, problem.symbolic.sample.command.results)
        return (problem, quantity.name) if quantity else None

    def uses_names(self, text: str) -> bool:
        return self._marked(text) != text or bool(self._measured)

    def _answer(self, name: str) -> FormulaAnswer | None:
        return self._names.answer(name).in_symbols if name in self._names else None

    def _is_value(self, name: str) -> bool:
        return name in self._names and self._names.answer(name).is_value

    def _is_letter(self, name: str, result: str | None) -> bool:
        """Return whether a word is a letter. The name of a whole command is no value, so it hides none."""
        return not result and (
            name not in self._names or bool(LETTER.fullmatch(name) and not self._is_value(name))
        )

    def _is_formula(self, name: str, result: str | None) -> bool:
        return not self._is_letter(name, result) and self._answer(name) is not None

    def _has_letters(self, text: str) -> bool:
        return any(word not in self._names and LETTER.fullmatch(word) for word in words_in(text))

    def _marked(self, text: str) -> str:
        """Return the text with a placeholder for each formula, and its value for each plain number."""
        self._measured = []
        return _MENTION.sub(self._replacement, text)

    def _replacement(self, match: re.Match[str]) -> str:
        if match["number"]:
            unit = match["unit"] or ""
            if is_everyday(unit.partition("/")[0]):
                return match[0]
            return match[0].removesuffix(unit) + _MENTION.sub(self._replacement, unit)
        name, result = match["name"], (match["result"] or "")[1:]
        if self._is_letter(name, result):
            return name
        if name not in self._names:
            if name.lower() in all_bodies():
                self._measured.append(match[0])
                return match[0]
            raise InputError(self._names.unknown(name))
        if not self._answer(name):
            return self._number(match[0])
        formula, rest = self._looked_up(name, result)
        words = match[0].removesuffix(rest)
        if not formula.tree:
            raise InputError(f"{words} is no number, so it takes no arithmetic.")
        if not result and formula.expression.is_Rational and not self.lone_result(name):
            return f"({formula.expression})"  # so that an angle is in degrees, as a plain number is
        placeholder = _PLACEHOLDER.format(len(self._used))
        self._used[placeholder] = words, formula
        return placeholder + _MENTION.sub(self._replacement, rest)

    def _number(self, words: str) -> str:
        """Return the digits of a name in numbers if they are exact. Otherwise note it, and leave it."""
        value = self._names.value(words)
        amount = value.amount if value else None
        if amount and not (amount.dimension.powers or amount.errors or amount.is_vector):
            digits = f"{amount.value.item():.{_MOST_DIGITS}g}"
            if float(digits) == amount.value:
                return f"({digits})"
        self._measured.append(words)
        return words

    def _looked_up(self, name: str, result: str) -> tuple[Formula, str]:
        """Return a line's formula, and the rest of the words if they run on, as a.period-b.period does."""
        answer, typed = self._answer(name), result
        if not answer:
            self._names.value(name)  # which says that it is a whole command
            raise InputError(f"{name} is both a line's name and a letter. Rename the line.")
        if len(answer.problems) > 1:
            raise InputError(
                f"{name} holds {len(answer.problems)} problems, and a value needs one. Give it its own line."
            )
        while not (formula := self._formula(answer, name, typed)) and "-" in typed:
            typed = typed.rpartition("-")[0]
        if formula:
            self.conditions += [each for each in formula.conditions if each not in self.conditions]
            return formula, result.removeprefix(typed)
        if not answer.problems:
            raise InputError(f"{name} is a single value, and has no {quoted(typed)}. Use {name} alone.")
        sample = answer.problems[0].symbolic.sample
        if not typed:
            example = f"{name}.{next(iter(answer.shown(answer.problems[0])), 'period')}"
            raise InputError(f"{name} is a whole {sample.command.name} line. Pick a result, as in {example}.")
        remedy = did_you_mean(typed, sample.results, "Add --all to its line to see its results.")
        raise InputError(f"{name} has no result called {quoted(typed)}. {remedy}")

    def _formula(self, answer: FormulaAnswer, name: str, result: str) -> Formula | None:
        if result in ("", "value"):
            return answer.value
        for problem in answer.problems:
            sample = problem.symbolic.sample
            quantity = meant_among(result, sample.values) or meant_among(result, sample.command.results)
            if meant := own_name(problem.display, result) or (quantity and quantity.name):
                try:
                    formula = answer.formula(problem, meant)
                except OrbitError as error:
                    raise type(error)(f"{name}: {error}") from None
                share_letters(problem.symbolic, self._letters)  # the formula may have a new constant
                return formula
        component = _COMPONENT.fullmatch(result)
        whole = self._formula(answer, name, component[1] or "") if component else None
        if component and whole and whole.tree and is_vector(whole.expression):
            index = "xyz".index(component[2])
            return whole._replace(expression=whole.expression[index], tree=whole.tree.parts[index])
        return None

    def _split(self, word: str) -> Sequence[str]:
        """Return the letters of a word such as GM, if each of them is in use."""
        known = {*self._letters.meanings, "G", "M", "R"}
        letters = re.findall(r"[A-Za-z](?:\d+|_\w+)?", word)
        return letters if word not in known and known.issuperset(letters) else [word]

    def _filled(self, expression: Expression, text: str, label: str) -> Expression:
        """Return an expression with the formulas in place of their placeholders."""

        def value_for(symbol: Expression) -> Expression:
            if symbol.name not in self._used:
                return symbol
            words, formula = self._used[symbol.name]
            if is_vector(formula.expression):
                raise InputError(f"{words} is a vector. In symbols, use a component, as in {words}.x.")
            return formula.expression

        found = substituted(expression, value_for, label)
        typed = {*re.findall(rf"(?<![.\w])\d*({NAME})(?![.\w])", text), *names_of(expression)}
        for word in sorted(typed.intersection(names_of(found))):
            if self._is_value(word) and getattr(self.lone(word), "expression", None) != symbol_named(word):
                raise InputError(
                    f"{word} is both a name and a letter here. Rename its line, or put * before {word}."
                )
        return found

    def _mixed(self, place: str) -> InputError:
        return InputError(
            f"{place}{self._measured[0]} is in numbers, and a formula holds only letters and exact numbers. "
            "Use a letter for it."
        )

    def _unmarked(self, error: OrbitError) -> OrbitError:
        message = str(error)
        for placeholder, (words, _) in self._used.items():
            message = message.replace(placeholder, words)
        return type(error)(message)
