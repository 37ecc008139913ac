"""What the working shows of a user's own potential, force or orbit: the derivatives that it rests on."""

from collections.abc import Collection
from functools import reduce

from orbitcalc.core.expression import Node, parse
from orbitcalc.output.working.maths import Figures
from orbitcalc.output.written import Chain, Known, Line, WrittenStep
from orbitcalc.solver.algebra import (
    ONE,
    ZERO,
    Unwieldy,
    called,
    derivative,
    joined,
    named,
    negated,
    replaced,
    tidied,
)
from orbitcalc.solver.solution import Solution

BINET_READS = ("angular_momentum", "reduced_mass")
_BINET = "F = -L^2/m*u_^2*(ddu_ + u_)"  # the mark keeps u apart from the angle that has its letter


def derivatives(figures: Figures, wanted: Collection[str]) -> list[Line]:
    """Those wanted of dV and ddV, unless they are too long to read."""
    function, formula = _defined(figures.solution)
    try:
        slope = derivative(formula, "r") if function == "V" else tidied(negated(formula))
        forms = {"dV": slope, "ddV": derivative(slope, "r") if "ddV" in wanted else ZERO}
        return [_line(figures, called(name, named("r")), forms[name]) for name in forms if name in wanted]
    except Unwieldy:
        return []


def binet(figures: Figures) -> tuple[WrittenStep, Known]:
    """The one step from an orbit's shape to its force, and the answer."""
    solution, phi = figures.solution, named("phi")
    radius = replaced(_defined(solution)[1], {"theta": phi})
    lines: list[Line] = [
        Chain(law := figures.symbols.formula(_BINET)),
        "Here $u = 1/r$, and its derivatives are along the angle.",
    ]
    try:
        inverse = tidied(joined("/", ONE, radius))
        bend = derivative(derivative(inverse, "phi"), "phi")
        forms = {"u_": inverse, "ddu_": bend, "ddu_ + u_": tidied(joined("+", bend, inverse))}
        lines += [_line(figures, parse(left), right) for left, right in forms.items()]
    except Unwieldy:
        lines.append("Its derivatives are found numerically.")
    numbers = "F = " + figures.in_numbers(parse(_BINET.partition(" = ")[2]))
    lines.append(Chain(numbers))
    if terms := solution.extras.get("force_terms"):
        force = reduce(lambda total, term: joined("+", total, _term(figures, *term)), terms.items(), ZERO)
        answer = f"F = {figures.in_symbols(force)}"
        lines += ["In terms of $r$" + (":" if solution.natural else ", in SI:"), Chain(answer)]
    else:
        answer = figures.symbols.words(solution.values["force_law"].text())
    name = "force_exponent" if "force_exponent" in solution.values else "force_law"
    step = WrittenStep(name, "Binet's equation", "Binet's equation: force", lines, law, law, numbers)
    return step, Known("force", answer, "in SI" if terms and not solution.natural else "")


def _defined(solution: Solution) -> tuple[str, Node]:
    """The letter of the user's function, and its formula."""
    function, formula = map(parse, solution.definitions[0][1].split(" = ", 1))
    return function.text, formula


def _line(figures: Figures, left: Node, right: Node) -> Chain:
    if any(written.startswith("e = 2.718281828") for _, written in figures.solution.definitions):
        right = tidied(replaced(right, {"ln(e)": ONE}))
    return Chain(figures.in_symbols(left), [figures.in_symbols(right)])


def _term(figures: Figures, power: float, size: float) -> Node:
    factor, exponent = (parse(f"{abs(each):.{figures.digits}g}") for each in (size, power))
    term = joined("*" if power > 0 else "/", factor, joined("^", named("r"), exponent)) if power else factor
    return term if size > 0 else negated(term)
