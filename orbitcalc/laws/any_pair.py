"""The eccentricity from any two sizes, speeds or times of a conic, or any three when mu is unknown.

Each of them is p^α |mu|^β e^i (1 + e)^j |1 − e|^k, so a product in which p and mu cancel is an
equation in e alone. This covers every combination for which `conic` declares no closed form.
"""

import math
from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.physics.eccentricity import eccentricities
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.rules import Formula


class Member(NamedTuple):
    symbol: str
    term: str  # as it stands in the equation
    powers: tuple[int, int, int, int, int]  # 2α, 2β, 2i, 2j, 2k


_MEMBERS = [
    Member("a", "abs(a)", (2, 0, 0, -2, -2)),
    Member("r_p", "r_p", (2, 0, 0, -2, 0)),
    Member("r_a", "r_a", (2, 0, 0, 0, -2)),
    Member("p", "p", (2, 0, 0, 0, 0)),
    Member("b", "b", (2, 0, 0, -1, -1)),
    Member("c", "c", (2, 0, 2, -2, -2)),
    Member("d", "d", (2, 0, -2, 0, 0)),
    Member("A", "(A/pi)", (4, 0, 0, -3, -3)),
    Member("mu", "abs(mu)", (0, 2, 0, 0, 0)),
    Member("v_p", "v_p", (-1, 1, 0, 2, 0)),
    Member("v_a", "v_a", (-1, 1, 0, 0, 2)),
    Member("n", "n", (-3, 1, 0, 3, 3)),
    Member("epsilon", "abs(2*epsilon)", (-2, 2, 0, 2, 2)),
    Member("h", "h", (1, 1, 0, 0, 0)),
]


def _products(members: list[Member]) -> Iterator[list[tuple[Member, int]]]:
    """Members with the powers that cancel p and mu, leaving something of e."""
    for group in (*combinations(members, 2), *combinations(members, 3)):
        alphas, betas = ([member.powers[n] for member in group] for n in (0, 1))
        if len(group) == 2:
            powers = [alphas[1], -alphas[0]] if alphas[0] * betas[1] == alphas[1] * betas[0] else [0, 0]
        else:
            powers = [alphas[n - 2] * betas[n - 1] - alphas[n - 1] * betas[n - 2] for n in range(3)]
        if all(powers):
            divisor = math.gcd(*powers) * (1 if powers[0] > 0 else -1)
            product = [(member, power // divisor) for member, power in zip(group, powers, strict=True)]
            if any(_shape_powers(product)):
                yield product


def _shape_powers(product: list[tuple[Member, int]]) -> tuple[float, float, float]:
    i, j, k = (sum(member.powers[n] * power for member, power in product) / 2 for n in (2, 3, 4))
    return i, j, k


def _written(factors: list[tuple[str, float]]) -> str:
    above, below = (
        "*".join(f"{term}^{abs(power):g}".removesuffix("^1") for term, power in factors if power * sign > 0)
        for sign in (1, -1)
    )
    return (above or "1") + (f"/({below})" if below else "")


class AnyPair:
    gives = "eccentricity"

    def applies(self, known: Collection[str]) -> bool:
        return any(_products([member for member in _MEMBERS if BY_SYMBOL[member.symbol].name in known]))

    def formula(self, attempt: Attempt) -> Formula | None:
        known = [member for member in _MEMBERS if BY_SYMBOL[member.symbol].name in attempt]
        known.sort(key=lambda member: BY_SYMBOL[member.symbol].name in attempt.steps)  # givens first
        product = next(_products(known), None)
        if product is None or not all(attempt.holds(f"{member.term} > 0") for member, _ in product):
            return None
        i, j, k = _shape_powers(product)
        if not attempt.holds("attracts"):
            j, k = k, j  # the far branch has periapsis p/(e − 1)
        left = _written([(member.term, power) for member, power in product])
        right = _written([("e", i), ("(1 + e)", j), ("abs(1 - e)", k)])
        # Mantissas and exponents apart, so that high powers of large numbers cannot overflow.
        split = [(np.frexp(attempt.compute(member.term)), power) for member, power in product]
        logarithm = sum(power * np.log(mantissa) for (mantissa, _), power in split)
        logarithm = logarithm + math.log(2) * sum(power * exponent for (_, exponent), power in split)
        sides = [
            closed for closed in (True, False) if "bound" not in attempt or attempt.holds("bound") == closed
        ]
        roots = [
            root for closed in sides for root in eccentricities(np.asarray(logarithm), (i, j, k), closed)
        ]
        return Formula("Both givens in terms of e", f"{left} = {right}", solves="e", exactly=lambda: roots)
