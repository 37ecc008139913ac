"""What the working shows of a user's own potential, force or orbit: the derivatives that it rests on."""

from collections.abc import Collection

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import CONSTANT_NAMES, Node, parse
from orbitcalc.output.working.maths import MathsWriter
from orbitcalc.output.written import Chain, Known, Line, WrittenStep
from orbitcalc.solver.algebra import ONE, ZERO, called, joined, named, negated, replaced, symbols_of
from orbitcalc.solver.derivation import Deduction
from orbitcalc.solver.differentiation import Unwieldy, derivative, tidied
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.solution import Solution

BINET_INPUTS = ("angular_momentum", "reduced_mass")
_BINET = "F = -L^2/m*u_^2*(ddu_ + u_)"  # u_ is 1/r, since u is the symbol of an angle


def derivatives(maths: MathsWriter, wanted: Collection[str]) -> list[Line]:
    """Return a line for dV and for ddV, if each is wanted, or none if they are too long to read."""
    function, formula = _user_function(maths.solution)
    try:
        slope = derivative(formula, "r") if function == "V" else tidied(negated(formula))
        forms = {"dV": slope, "ddV": derivative(slope, "r") if "ddV" in wanted else ZERO}
        return [_line(maths, called(name, named("r")), forms[name]) for name in forms if name in wanted]
    except Unwieldy:
        return []


def by_algebra(maths: MathsWriter, step: Deduction) -> list[Line]:
    """Return the lines that solve an equation in the user's potential, or none if algebra cannot."""
    solution = maths.solution
    calls = [node for node in step.tree.walk() if node.kind == "call" and node.text in ("V", "dV")]
    if not calls:
        return []
    function, formula = _user_function(solution)
    # An underscore keeps the user's constants apart from the quantities' symbols.
    pairs = (written.split(" = ") for title, written in solution.definitions if title.startswith("constant"))
    constants = {f"{letter}_": float(value) for letter, value in pairs}
    formula = replaced(formula, {letter[:-1]: named(letter) for letter in constants})
    if any(node.kind == "call" and node.text != "sqrt" for node in formula.walk()):
        return []
    try:
        forms = (
            {"V": formula, "dV": derivative(formula, "r")}
            if function == "V"
            else {"dV": tidied(negated(formula))}
        )
    except Unwieldy:
        return []
    if any(call.text not in forms for call in calls):
        return []
    equation = replaced(
        step.tree, {as_text(call): replaced(forms[call.text], {"r": call.parts[0]}) for call in calls}
    )
    symbols = [each for each in symbols_of(equation) if each not in CONSTANT_NAMES]
    known = constants | {
        each: solution.values[BY_SYMBOL[each].name].item()
        for each in symbols
        if each in BY_SYMBOL and BY_SYMBOL[each].name in solution.values
    }
    if not known.keys() >= {*symbols}:
        return []
    from orbitcalc.symbolic.eliminating import solve_equation  # it loads SymPy

    solved = solve_equation(equation, QUANTITIES[step.gives].symbol, {each: known[each] for each in symbols})
    if solved is None:
        return []
    bare, symbol = maths.working_in({}, bare=True, constants=constants), maths.symbol(step.gives)
    numbers = bare.in_numbers(solved.root, digits=bare.digits_for(solved.root))
    units = "" if solution.natural else " in SI"
    return [
        f"Put in the {solution.definitions[0][0]}, and solve for ${symbol}${units}:",
        Chain(maths.in_symbols(equation)),
        Chain(symbol, list(dict.fromkeys([maths.in_symbols(solved.root), numbers]))),
    ]


def binet(maths: MathsWriter) -> tuple[WrittenStep, Known]:
    """Return the step that finds the force from an orbit's shape by Binet's equation, and its answer."""
    solution, phi = maths.solution, named("phi")
    radius = replaced(_user_function(solution)[1], {"theta": phi})
    law = maths.symbols.formula(_BINET)
    lines: list[Line] = [Chain(law), "Here $u = 1/r$, and its derivatives are along the angle."]
    try:
        inverse = tidied(joined("/", ONE, radius))
        second_derivative = derivative(derivative(inverse, "phi"), "phi")
        forms = {
            "u_": inverse,
            "ddu_": second_derivative,
            "ddu_ + u_": tidied(joined("+", second_derivative, inverse)),
        }
        lines += [_line(maths, parse(left), right) for left, right in forms.items()]
    except Unwieldy:
        lines.append("Its derivatives are found numerically.")
    numbers = "F = " + maths.in_numbers(parse(_BINET.partition(" = ")[2]))
    lines.append(Chain(numbers))
    if terms := solution.extras.get("force_terms"):
        force = ZERO
        for power, coefficient in terms.items():
            force = joined("+", force, _power_term(coefficient, power, maths.digits))
        answer = f"F = {maths.in_symbols(force)}"
        lines += ["In terms of $r$" + (":" if solution.natural else ", in SI:"), Chain(answer)]
    else:
        answer = maths.symbols.words(solution.values["force_law"].text())
    name = "force_exponent" if "force_exponent" in solution.values else "force_law"
    step = WrittenStep(name, "Binet's equation", "Binet's equation: force", lines, law, law, numbers)
    return step, Known("force", answer, "in SI" if terms and not solution.natural else "")


def _user_function(solution: Solution) -> tuple[str, Node]:
    """Return the letter of the user's function, and its formula."""
    function, formula = map(parse, solution.definitions[0][1].split(" = ", 1))
    return function.text, formula


def _line(maths: MathsWriter, left: Node, right: Node) -> Chain:
    # The user's e is Euler's number, unless they gave it another value.
    if any(written.startswith("e = 2.718281828") for _, written in maths.solution.definitions):
        right = tidied(replaced(right, {"ln(e)": ONE}))
    return Chain(maths.in_symbols(left), [maths.in_symbols(right)])


def _power_term(coefficient: float, power: float, digits: int) -> Node:
    """Return coefficient × r^power with rounded numbers. A negative power is written as a division."""
    term = parse(f"{abs(coefficient):.{digits}g}")
    if power:
        radius_power = joined("^", named("r"), parse(f"{abs(power):.{digits}g}"))
        term = joined("*" if power > 0 else "/", term, radius_power)
    return term if coefficient > 0 else negated(term)
