"""An ellipse as seen from its apsides, where manoeuvres are made. Either apsis may be the nearer one."""

from orbitcalc.core.catalogue import part_of
from orbitcalc.core.roles import Role
from orbitcalc.core.traits import Trait
from orbitcalc.laws.principles import VIS_VIVA
from orbitcalc.solver.rules import Law, Rule, in_role

SPEED_AT_APSIS = [
    VIS_VIVA.but(gives="v a", stable_form={"v": "sqrt(mu*r_far/(r*a))"}),
    Law("Angular momentum", "h = r*v"),
]
HALF_PERIOD = Law("Half an ellipse", "t_f = pi*sqrt(a^3/mu)")


def shape_from_apsides(title: str) -> list[Law]:
    """Return the laws of an ellipse's size and shape, under the title by which the working calls it."""
    equations = (
        "a = (r + r_far)/2",
        "e = abs(r_far - r)/(r_far + r)",
        "r_p = min(r, r_far)",
        "r_a = max(r, r_far)",
    )
    return [Law(title, equation) for equation in equations]


def apsis_of(orbit: Role, radius: str, speed: str, other_apsis: str) -> Role:
    """Return the role of a point at one apsis of an orbit, from the names of its variables."""
    return part_of(orbit, Trait.ORBIT) | {"radius": radius, "speed": speed, "other_apsis": other_apsis}


def half_ellipse(title: str, orbit: Role, start: tuple[str, str], end: tuple[str, str]) -> list[Rule]:
    """Return the laws that join an ellipse to its two ends. Each end is the names of a radius and a speed."""
    leaving, arriving = apsis_of(orbit, *start, end[0]), apsis_of(orbit, *end, start[0])
    return [
        *in_role([*shape_from_apsides(title), *SPEED_AT_APSIS], leaving),
        *in_role(SPEED_AT_APSIS, arriving),
    ]
