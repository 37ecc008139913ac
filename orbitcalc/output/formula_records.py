"""An answer in symbols for programs: a JSON record, a row of CSV, and the bare formulas of --get."""

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.expression import Node
from orbitcalc.output.display import Display
from orbitcalc.output.formulas import Notation, component_texts
from orbitcalc.output.records import Record, records
from orbitcalc.symbolic.expressions import symbol_named
from orbitcalc.symbolic.solution import Formula, SymbolicSolution


def asked_formulas(symbolic: SymbolicSolution, display: Display) -> dict[str, Formula]:
    """Return the formulas of --get, each of which must exist, or else all that there are."""
    if display.wanted:
        return {name: symbolic.formula(name) for name, _ in display.wanted}
    return symbolic.formulas(symbolic.sample.results)


def plain_texts(formula: Formula) -> list[str]:
    """Return a result as --get prints it: one text, or a vector's three."""
    if formula.tree:
        return component_texts(formula.tree, "plain")
    return [str(formula.expression).lower() if isinstance(formula.expression, bool) else formula.expression]


def csv_cells(formulas: dict[str, Formula]) -> dict[str, str]:
    """Return the cell under each header. The last has the conditions of them all."""
    cells: dict[str, str] = {}
    for name, formula in formulas.items():
        headers = [f"{name}_{axis}" for axis in "xyz"] if QUANTITIES[name].vector else [name]
        cells |= dict(zip(headers, plain_texts(formula), strict=True))
    conditions = (_texts(each.tree, "plain") for formula in formulas.values() for each in formula.conditions)
    return {**cells, "conditions": "; ".join(map(str, dict.fromkeys(conditions)))}


def formula_record(symbolic: SymbolicSolution, display: Display) -> Record:
    """Return the usual JSON record, with a formula for each result. It has values only if all are real."""
    if symbolic.in_numbers:
        (record,) = records(symbolic.in_numbers, display)
    else:
        body = {"body": symbolic.named_body} if symbolic.named_body else {}
        command, given = symbolic.sample.command.name, symbolic.sample.given
        warnings = [notice.message.text() for notice in symbolic.notices]
        record = {"command": command, **body, "given": given, "results": {}, "warnings": warnings}
    for name, formula in asked_formulas(symbolic, display).items():
        entry = record["results"].setdefault(name, {})
        entry |= _written(formula.tree) if formula.tree else {"value": formula.expression}
        if formula.conditions:
            entry["conditions"] = [
                {**_written(each.tree), "words": each.words} for each in formula.conditions
            ]
    problem = symbolic.problem
    record["symbols"] = {
        letter: {
            "quantity": problem.stands_for.get(letter),
            "unit": problem.dimensions.of(symbol_named(letter)).unit,
        }
        for letter in problem.values
    }
    return record


def _written(tree: Node) -> Record:
    return {"formula": _texts(tree, "plain"), "latex": _texts(tree, "latex")}


def _texts(tree: Node, notation: Notation) -> str | list[str]:
    texts = component_texts(tree, notation)
    return texts if len(texts) > 1 else texts[0]
