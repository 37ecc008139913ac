"""What is wrong with a formula: its dimension, its ratio to the true one, and the slip behind it.

A slip is one of those that are tried for a number. It is named only if it gives the formula's value in
unrelated trials, so it is no coincidence, and its words cannot hold any trial's numbers.
"""

from collections import Counter
from copy import deepcopy
from fractions import Fraction

import numpy as np
import sympy

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.units import noun_for
from orbitcalc.core.units.dimensions import Dimension
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.homework.formula_trials import Attempt
from orbitcalc.homework.hints import all_slips, obscurity
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import OCCASIONAL, Category, Hint, Slip
from orbitcalc.solver.rearranging import as_text
from orbitcalc.symbolic.conditions import AGREES, FEWEST_AGREEING
from orbitcalc.symbolic.dimensions import Mismatch, dimension_for
from orbitcalc.symbolic.expressions import Expression, components_of, symbol_named
from orbitcalc.symbolic.solution import SymbolicSolution

SLIP_FITS = 1e-4  # relative; flat ground is replayed as a very large body, and is no more exact than this
NO_COINCIDENCE = 1e-10  # relative; a mere approximation is seldom this near
LARGEST_SIMPLE = 64  # the numerator times the denominator of a factor, or of its square or cube
MOST_SYMBOLS_IN_A_FACTOR = 2
_DIMENSIONS = "check the dimensions"
_NOT_REAL = "yours has no real value. Check the signs under each root"


def in_backticks(symbolic: SymbolicSolution, expression: Expression) -> str:
    """Return an expression as it stands in the words of a hint."""
    return f"`{as_text(symbolic.form.tree(expression))}`"


def formula_hints(attempt: Attempt) -> list[Hint]:
    """Return the hints for a wrong formula."""
    fault, ratio = dimension_fault(attempt), _ratio_words(attempt)
    if not np.isfinite(attempt.found).all(axis=0).any():
        return [Hint(fault, vague=_DIMENSIONS) if fault else Hint(_NOT_REAL)]
    if (attempt.misses <= NO_COINCIDENCE).sum() >= FEWEST_AGREEING:
        return [Hint("yours is right for only some values of the symbols. Check each sign and branch")]
    slips = _fitting_slips(attempt)
    if ratio:  # any number of slips give a mere factor, so only a likely one adds to that
        slips = [slip for slip in slips if slip.rarity <= OCCASIONAL and not _repeats_the_ratio(slip.hint)]
    likeliest = [min(slips, key=obscurity).hint] if slips else []
    general = (Hint(fault, vague=_DIMENSIONS), Hint(ratio, vague="yours is out by a sign or a factor"))
    return [*(hint for hint in general if hint.words), *likeliest]


def _repeats_the_ratio(hint: Hint) -> bool:
    return not hint.law and ("factor" in hint.words or "sign" in hint.words)


def dimension_fault(attempt: Attempt) -> str:
    """Return what is wrong with the formula's dimension, if anything is."""
    symbolic, kind = attempt.symbolic, QUANTITIES[attempt.name].kind
    dimensions = deepcopy(symbolic.problem.dimensions)  # a student's formula must settle none of them
    for component in components_of(attempt.expression):
        for part in sympy.postorder_traversal(component):
            try:
                dimensions.of(part)
            except Mismatch:
                nouns = {_noun(dimensions.of(each)): in_backticks(symbolic, each) for each in part.args}
                if not part.is_Add:
                    return f"{in_backticks(symbolic, part)} needs a plain number, with no dimension"
                terms = " and ".join(f"{term} is {noun}" for noun, term in list(nouns.items())[:2])
                return f"terms of different dimensions cannot be added: {terms}"
        try:
            dimensions.require(component, dimension_for(kind))
        except Mismatch:
            noun = _noun(dimensions.of(component)).removeprefix("a quantity in ")
            return f"yours has the dimension of {noun}, and is not {kind.noun}"
    return ""


def _noun(dimension: Dimension) -> str:
    return unit_text(noun_for(dimension)).replace("(", "^(")


def _ratio_words(attempt: Attempt) -> str:
    """Say so if the formula is the true one times a constant, or times powers of a symbol or two."""
    largest = np.abs(attempt.truth).argmax(axis=0), np.arange(attempt.size)
    ratios = attempt.found[largest] / attempt.truth[largest]
    if not (np.isfinite(ratios).all() and ratios.all()):
        return ""
    varying = [name for name, column in attempt.values.items() if np.ptp(column)]
    logarithms = np.log([*(attempt.values[name] for name in varying), np.full(attempt.size, np.e)])
    exponents = np.linalg.lstsq(logarithms.T, np.log(np.abs(ratios)), rcond=None)[0]
    powers = (sympy.Rational(round(6 * exponent), 6) for exponent in exponents)
    factor = sympy.Mul(*(symbol_named(name) ** power for name, power in zip(varying, powers, strict=False)))
    scaled = attempt.evaluate(factor, attempt.values)
    constant = float(np.median(ratios / scaled))
    fits = (attempt.errors(attempt.found, constant * scaled * attempt.truth) <= AGREES).all()
    if not fits or len(factor.free_symbols) > MOST_SYMBOLS_IN_A_FACTOR:
        return ""
    if (simple := _simple_number(constant)) is None:
        # A constant such as c does not vary, so its value would be in the number.
        is_pure = factor == 1 and len(varying) == len(attempt.values)
        return f"yours is {number_text(constant, 4)} times the true one" if is_pure else ""
    factor *= simple
    if factor in (1, -1):
        return "the sign is wrong" if factor == -1 else ""
    if sympy.numer(factor) == 1 or (factor.is_number and 0 < factor < 1 and (factor**-6).is_Integer):
        return f"yours is the true one divided by {in_backticks(attempt.symbolic, 1 / factor)}"
    return f"yours is the true one times {in_backticks(attempt.symbolic, factor)}"


def _simple_number(number: float) -> Expression | None:
    """Return a number exactly, if it is a small fraction times a power of π, or a root of one."""
    for root in (1, 2, 3) if 1e-6 < abs(number) < 1e6 else ():
        for pis in (0, 1, -1, 2, -2):
            rest = abs(number) ** root / np.pi**pis
            top, bottom = Fraction(rest).limit_denominator(LARGEST_SIMPLE).as_integer_ratio()
            if top * bottom <= LARGEST_SIMPLE and abs(top / bottom - rest) <= AGREES * rest:
                size = sympy.root(sympy.Rational(top, bottom) * sympy.pi**pis, root)
                return size if number > 0 else -size
    return None


def _fitting_slips(attempt: Attempt) -> list[Slip]:
    """Return the slips that give the formula's value in two trials or more. A formula has no units to mix."""
    fitting: list[Slip] = []
    for trial, solution in attempt.samples.items():
        slips, values = all_slips(Replay(solution, attempt.name), answer_scale=1.0)
        errors = attempt.errors(values, attempt.found[:, [trial]])
        fits = (errors <= SLIP_FITS * min(attempt.misses[trial], 1)) & attempt.found[:, trial].any()
        likeliest_last = reversed([slip for slip, does in zip(slips, fits, strict=True) if does])
        fitting += {slip.hint: slip for slip in likeliest_last}.values()
    counts = Counter(slip.hint for slip in fitting)
    return [slip for slip in fitting if counts[slip.hint] > 1 and slip.category != Category.UNITS]
