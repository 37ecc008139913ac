"""`scatter`: a flyby, or Rutherford scattering."""

from typing import TYPE_CHECKING, TypedDict, Unpack

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.core.errors import MissingError
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.problems.keywords import Electric, Gravity, Value
from orbitcalc.problems.orbit import (
    TOUCHING,
    solve_orbit,
    warn_outside_model,
)
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.rules import Formula, Limit, Rule, provided
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Encounter(TypedDict, total=False):
    impact_parameter: Value
    deflection: Value
    periapsis: Value
    excess_speed: Value
    energy: Value
    lab_energy: Value
    periapsis_altitude: Value
    lab_deflection: Value
    c3: Value
    specific_energy: Value
    periapsis_speed: Value
    eccentricity: Value
    specific_angular_momentum: Value
    angular_momentum: Value


class ScatterGivens(_Encounter, Gravity, Electric):
    pass


_FRAMES = "From the centre-of-mass frame to the laboratory"
_BACK = "From the laboratory to the centre-of-mass frame"
_SCATTERING: list[Rule] = [
    *(
        Limit(f"{symbol} <= 0", f"{{{symbol}:named}} must be above zero for the bodies to come from afar.")
        for symbol in ("v_inf", "C_3", "epsilon", "E_tot")
    ),
    Limit("e - 1 < 0", "{e:named} is under 1, which is a bound orbit. Use `orbitcalc ellipse`."),
    Formula("Rutherford's cross section", "sigma = (a/(2*sin(delta/2)^2))^2"),
    Formula("Gravitational focusing", "b_cap = sqrt(R*(R - 2*a))", "R - 2*a >= 0"),
    Formula("The velocity turns, and keeps its size", "Delta_v_rel = 2*v_inf*sin(delta/2)"),
    *provided(
        "not light",
        Formula(_BACK, "E_tot = E_lab*m_1/M_tot"),
        Formula(_FRAMES, "E_lab = E_tot*M_tot/m_1"),
        Formula(_BACK, "E_tot = E_lab/(1 + q)"),
        Formula(_FRAMES, "E_lab = E_tot*(1 + q)"),
        Formula(_FRAMES, "delta_lab = delta/2", "q == 1"),
        Formula(_FRAMES, "delta_lab = atan2(sin(delta), cos(delta) + q)", "q != 1"),
        Limit(
            "q >= 1 and (q*sin(delta_lab) - 1 > 0 or cos(delta_lab) < 0)",
            "{delta_lab:named} is more than a projectile {q} times as heavy as its target can turn: "
            "the sine of the largest angle is mass1/mass2.",
            given="delta_lab",
        ),
        Formula(_BACK, "delta = delta_lab + asin(q*sin(delta_lab))", "q <= 1"),
        Formula(_BACK, "delta = delta_lab + pi/2 ∓ acos(q*sin(delta_lab))", "q > 1"),
        Formula("Recoil of the target", "delta_rec = (pi - delta)/2", "q >= 0"),
        Formula("Recoil of the target", "E_rec = 4*q*E_lab*sin(delta/2)^2/(1 + q)^2"),
    ),
    *provided(
        "light",
        Formula("The target does not move", "E_tot = E_lab"),
        Formula("The target does not move", "delta = delta_lab"),
    ),
]


def _solve(attempt: Attempt) -> None:
    solve_orbit(attempt, _SCATTERING, facts={"bound": False})
    in_laboratory = [name for name in ("lab_energy", "lab_deflection") if attempt.asked(name)]
    if in_laboratory and attempt.holds("not light") and "mass_ratio" not in attempt:
        raise MissingError(f"{attempt.flags(in_laboratory)} needs both masses. Give --mass1 and --mass2.")
    if attempt.asked("lab_energy") and "force_constant" not in attempt:
        raise MissingError("--lab-energy needs the projectile's mass. Add --mass2, or give --excess-speed.")
    if in_laboratory:
        attempt.warn_if(
            "light and not gravity", "with no --mass1, the target is taken to be too heavy to move."
        )
    expect(attempt, "impact_parameter", "deflection", "periapsis")
    name_the_conic(attempt)
    attempt.warn_if(
        f"r_p < R*(1 - {TOUCHING})",
        "the path hits the surface: {r_p:named} is inside the body's radius, {R}. "
        "For a height above the surface, use --periapsis-altitude.",
    )
    if "body_radius" not in attempt:
        attempt.warn_if(
            "r_p == 0", "head-on, attraction ends in a collision; 180 deg is the limit of a near miss."
        )
    warn_outside_model(attempt)


PROBLEM = Problem(
    "scatter",
    _solve,
    takes=givens_of(ScatterGivens),
    gives=("Masses and force", "Shape", "Motion", "Open orbit", "Both bodies"),
    headline=("total_mass", "deflection", "impact_parameter", "periapsis", "lab_deflection", "excess_speed"),
    main=(
        *(
            "force_constant",
            "reduced_mass",
            "mu",
            "conic",
            "eccentricity",
            "semi_major_axis",
            "periapsis_altitude",
        ),
        *("periapsis_speed", "energy", "lab_energy", "cross_section", "capture_impact_parameter"),
        *("velocity_change", "recoil_angle", "recoil_energy", "asymptote_angle", "angular_momentum"),
    ),
    needs="Give --excess-speed or --energy, and one of --impact-parameter, --deflection or --periapsis.",
)


@documented(PROBLEM)
def scatter(**givens: Unpack[ScatterGivens]) -> "Result":
    """A gravitational flyby or Rutherford scattering. Body 2 is the projectile, body 1 the target."""
    return answer(PROBLEM, givens)
