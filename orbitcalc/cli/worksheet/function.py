"""`orbitcalc.worksheet`. It lives here because a worksheet's commands are read as command lines."""

import warnings
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import astropy.units as u
import numpy as np

from orbitcalc.api.result import AbsentResult, Result
from orbitcalc.cli.worksheet.running import run_all
from orbitcalc.cli.worksheet.session import Options, Session
from orbitcalc.core.errors import InputError, OrbitWarning, did_you_mean
from orbitcalc.core.units import meanings
from orbitcalc.reading.config import FileName, configured_call
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.outcomes import place_of
from orbitcalc.worksheets.records import line_records
from orbitcalc.worksheets.schedule import make_schedule
from orbitcalc.worksheets.settings import read_settings, single_values
from orbitcalc.worksheets.syntax import Line, read_lines, split_lines
from orbitcalc.worksheets.template import Template
from orbitcalc.worksheets.withholding import as_shown

if TYPE_CHECKING:
    from orbitcalc.worksheets.formula_answers import FormulaAnswer


class Worksheet(Mapping[str, Any]):
    """The named lines, as items and as attributes: a Result for a command, and a Quantity for arithmetic.

    Arithmetic in symbols is a SymPy expression.

    `checks` has a record for each check: its `line`, `name`, `correct`, `relative_error` and `hint`.
    """

    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(self) -> None:
        self._values: dict[str, Any] = {}
        self._sigmas: dict[str, Any] = {}
        self._conditions: dict[str, list[Any]] = {}
        self.checks: list[dict[str, Any]] = []

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __getitem__(self, name: str) -> Any:
        if name not in self._values:
            remedy = did_you_mean(str(name), self._values, "keys() lists the names.")
            raise AbsentResult(f"no line is called {name}. {remedy}")
        return self._values[name]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]

    def __repr__(self) -> str:
        return f"<orbitcalc worksheet: {', '.join(self)}>"

    def uncertainty(self, name: str) -> Any:
        """Return the standard deviation of a line of arithmetic. A Result has this method too."""
        if isinstance(self[name], Result):
            raise InputError(
                f"{name} is a command. Ask it for a result's, as in {name}.uncertainty('period')."
            )
        return self._sigmas.get(name)

    def conditions(self, name: str) -> list[Any]:
        """Return the inequalities under which a line in symbols holds. A Result has this method too."""
        found = self[name]
        return found.conditions() if isinstance(found, Result) else self._conditions.get(name, [])

    def _add_formulas(self, name: str, answer: "FormulaAnswer") -> None:
        from orbitcalc.api.symbolic_result import SymbolicResult, python_value, relationals

        if results := [SymbolicResult(each.symbolic, answer.inherited) for each in answer.problems]:
            self._values[name] = results if len(results) > 1 else results[0]
        elif answer.value:
            self._values[name] = python_value(answer.value)
            self._conditions[name] = relationals(answer.value.conditions)

    def _add(self, answer: Answer) -> None:
        name = answer.line.name
        if answer.verdicts:
            found = (
                each
                for record in line_records(as_shown(answer) or answer)
                for each in record.get("checks", ())
            )
            self.checks += [{"line": answer.line.number, **each} for each in found]
        if name:  # it may have been set before
            self._sigmas.pop(name, None)
            self._conditions.pop(name, None)
        if name and answer.in_symbols:
            self._add_formulas(name, answer.in_symbols)
        elif name and answer.problems:
            solved = [(np.array([row]), each) for row, each in enumerate(answer.solutions)]
            shape = (len(solved),) if len(solved) > 1 else ()
            self._values[name] = Result(answer.solutions[0].command, solved, shape)
        elif name and answer.value:
            self._values[name], self._sigmas[name] = _with_unit(answer)


def _with_unit(answer: Answer) -> tuple[Any, Any]:
    """Return a value and its uncertainty, in the line's unit if astropy reads that as it is meant."""
    assert answer.value
    solution, name, _ = answer.value
    if not solution.kind_of(name).numeric:
        (record,) = line_records(answer)
        return record["results"]["value"]["value"], None
    kind = solution.kind_of(name)
    unit = u.Unit(kind.machine)
    if asked := answer.display.chosen(name, kind):
        spellings = (each.spelling for each in meanings(asked.unit, True) if each.scale == asked.scale)
        unit = next((each for each in map(u.Unit, spellings) if each.is_equivalent(unit)), unit)
    value = solution.values[name][..., 0]
    sigma = solution.sigmas[name][..., 0] if name in solution.sigmas else 0 * value
    return u.Quantity(value, kind.si).to(unit), u.Quantity(sigma, kind.si).to(unit)


def _with_names_set(lines: list[Line], values: Mapping[str, Any], in_symbols: bool) -> list[Line]:
    if not isinstance(values, Mapping):
        raise InputError("set needs a value for each name, as in set={'h': '500km'}.")
    template = Template(lines)
    texts = [f"{name}={_as_typed(name, value)}" for name, value in values.items()]
    settings = read_settings(texts, template, in_symbols, "set")
    for series in settings:
        if series.size > 1:
            raise InputError(f"{series.label} takes one value. Call worksheet once for each.")
    for warning in template.set_again(list(values)):
        warnings.warn(warning, OrbitWarning, stacklevel=3)
    return template.lines_with(single_values(settings))


def _as_typed(name: str, value: Any) -> str:
    """Return a value of `set` as a line would have it."""
    if isinstance(value, str):
        return value
    try:
        quantity = u.Quantity(value).si
    except (TypeError, ValueError):
        raise InputError(f"set {name} needs a text, a number or a Quantity.") from None
    if quantity.shape not in ((), (3,)):
        raise InputError(f"set {name} takes one value. Call worksheet once for each.")
    return f"{quantity.value.tolist()} {quantity.unit.to_string().replace(' / ', '/')}"


def worksheet(
    text: str,
    config: FileName | None = None,
    *,
    symbols: bool = False,
    set: Mapping[str, Any] | None = None,
) -> Worksheet:
    """Run a worksheet's text, and return its named results. The first bad line raises its error.

    With `symbols`, every line is as if it had --symbols. `set` gives names their values, as --set does: each
    is a text, a number or a Quantity.
    """
    if not isinstance(text, str):
        raise InputError("worksheet needs the text itself. For a file, pass Path(name).read_text().")
    lines = read_lines(split_lines(text))
    found = Worksheet()
    with configured_call(config):
        if set is not None:
            lines = _with_names_set(lines, set, bool(symbols))
        for answer in run_all(Session(Options(symbols=bool(symbols)), make_schedule(lines)), lines):
            place = place_of(answer.line)
            if answer.error:
                raise type(answer.error)(f"{place}{answer.error}")
            for level, remark in answer.remarks:
                if level == "warning":
                    warnings.warn(place + remark, OrbitWarning, stacklevel=2)
            found._add(answer)
    return found
