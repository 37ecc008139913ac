"""`scatter`: a flyby, or Rutherford scattering."""

from orbitcalc.commands.cautions import warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import shape_variables, solve_orbit, use_conic
from orbitcalc.core.errors import MissingError
from orbitcalc.laws.conic import HYPERBOLA
from orbitcalc.laws.masses import BOTH_BODIES, ELECTRIC, GRAVITY
from orbitcalc.laws.scattering import FIXED_TARGET, SCATTERING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.advice import expect
from orbitcalc.solver.command import Command
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.state import SolveState

_LAWS = [*SCATTERING, *HYPERBOLA, *BOTH_BODIES]


def _solve(state: SolveState) -> None:
    take_force(state)
    state.assume("bound", False)
    in_laboratory = list(filter(state.asked, FIXED_TARGET))
    use_conic(state, [*map(FIXED_TARGET.__getitem__, in_laboratory), *_LAWS])
    take_givens(state)
    solve_orbit(state, shape_variables(state), preferred=("e",))
    if in_laboratory and state.branch_on("not light") and "mass_ratio" not in state:
        raise MissingError(f"{state.flags(in_laboratory)} needs both masses. Give --mass1 and --mass2.")
    if state.asked("lab_energy") and "force_constant" not in state:
        raise MissingError("--lab-energy needs the projectile's mass. Add --mass2, or give --excess-speed.")
    if in_laboratory:
        state.warn_if(
            "light and not gravity", "with no --mass1, the target is taken to be too heavy to move."
        )
    expect(state, "impact_parameter", "deflection", "periapsis")
    name_the_conic(state)
    state.warn_if(
        f"r_p < R*(1 - {TOUCHING})",
        "the path hits the surface: {r_p:named} is inside the body's radius, {R}. "
        "For a height above the surface, use --periapsis-altitude.",
    )
    if "body_radius" not in state:
        state.warn_if(
            "r_p == 0", "head-on, attraction ends in a collision; 180 deg is the limit of a near miss."
        )
    warn_outside_model(state)


COMMAND = Command(
    "scatter",
    "A gravitational flyby or Rutherford scattering. Body 2 is the projectile, body 1 the target.",
    _solve,
    laws=[*GRAVITY, *ELECTRIC, *_LAWS],
    premises=premises,
    headline="total_mass deflection impact_parameter periapsis lab_deflection excess_speed",
    main="force_constant reduced_mass mu conic eccentricity semi_major_axis periapsis_altitude "
    "periapsis_speed energy lab_energy cross_section capture_impact_parameter velocity_change recoil_angle "
    "recoil_energy asymptote_angle angular_momentum",
    needs="Give --excess-speed or --energy, and one of --impact-parameter, --deflection or --periapsis.",
    title="Scattering",
    preposition="by",
)
