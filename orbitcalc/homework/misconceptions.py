"""Wrong methods that students often use, and that no single change to the right formula gives."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.units import size_of
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import CLASSIC, COMMON, Category, Hint, Slip
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.rules import names_in


class Misconception(NamedTuple):
    rarity: float
    words: str  # the hint
    formulas: tuple[str, ...]  # each applies where its left side is a step and its right side is known


def _wrongly(rarity: float, words: str, *formulas: str) -> Misconception:
    return Misconception(rarity, words, formulas)


_AU, _YEAR = size_of("au"), size_of("yr")
_SOLAR_MASSES = f"(mu*{_YEAR**2 / _AU**3!r}/(4*pi^2))"

MISCONCEPTIONS = (
    _wrongly(
        CLASSIC,
        "the two powers in Kepler's third law are swapped",
        f"T = {_YEAR}*cbrt((a/{_AU})^2/{_SOLAR_MASSES})",
        *(f"{size} = {_AU}*sqrt({_SOLAR_MASSES}*(T/{_YEAR})^3)" for size in ("a", "r")),
    ),
    _wrongly(CLASSIC, "the ratio of the two apsides is not the eccentricity", "e = r_p/r_a", "e = r_a/r_p"),
    _wrongly(COMMON, "the ratio of the two axes is not the eccentricity", "e = b/a"),
    _wrongly(
        CLASSIC,
        "the focal distance, from the centre to the focus, was taken for an apsis",
        "r_a = a*e",
        "r_p = a*e",
    ),
    _wrongly(
        CLASSIC,
        "altitudes were used in the angular momentum, which needs distances from the centre",
        "v_a = v_p*H_p/H_a",
        "v_p = v_a*H_a/H_p",
        "h = H_p*v_p",
        "h = H_a*v_a",
        "h = H*v_t",
        "L = m_2*H*v_t",
    ),
    _wrongly(
        COMMON,
        "the altitude was used as the radius of the lap",
        "T = 2*pi*H/v_c",
        "v = 2*pi*H/T",
    ),
    _wrongly(
        CLASSIC + 0.25,
        "the potential energy was taken as positive, but with zero far away its sign is negative",
        "U = -U",
        "E_tot = K - U",
        "epsilon = v^2/2 + mu/r",
    ),
    _wrongly(
        CLASSIC,
        "that is the difference of the two circular speeds, but each burn joins or leaves the transfer orbit",
        *(f"{burn} = abs(v_c_from - v_c_to)" for burn in ("Delta_v", "Delta_v_1", "Delta_v_2")),
        *(f"{speed} = abs(V_A - V_B)" for speed in ("Delta_v", "v_inf_A", "v_inf_B")),
    ),
    _wrongly(
        COMMON,
        "that is the change of speed along the transfer orbit, which gravity makes and no burn does",
        "Delta_v = abs(v_from - v_to)",
    ),
    _wrongly(
        CLASSIC + 0.5,
        "the escape speed and the excess speed were combined as speeds, but it is their squares that add",
        "v_inf = v - v_esc",
        "v_inf = v_p - sqrt(2*mu/r_p)",
        "v = v_inf + v_esc",
        "v_p = v_inf + sqrt(2*mu/r_p)",
    ),
    _wrongly(COMMON, "the two masses were taken as equal", "m_1 = (m_1 + m_2)/2", "m_2 = (m_1 + m_2)/2"),
    _wrongly(
        COMMON,
        "the wet mass and the dry mass were confused in the rocket equation",
        "m_prop = m_wet*(exp(Delta_v/v_e) - 1)",
        "m_prop = m_dry*(1 - exp(-Delta_v/v_e))",
    ),
)


def misconceived(replay: Replay) -> Iterator[Slip]:
    """Yield the slip of each wrong method that this problem has the values for."""
    solution = replay.solution
    for rarity, words, formulas in MISCONCEPTIONS:
        for formula in formulas:
            symbol, _, wrong = formula.partition(" = ")
            name = BY_SYMBOL[symbol].name
            is_a_step = name in replay.variables and name in replay.plan.steps
            if is_a_step and all(each in solution.values for each in names_in(wrong)):
                value = np.atleast_1d(evaluate(wrong, solution.values))
                yield Slip(rarity, Category.PHYSICS, Hint(words), {name: value})
