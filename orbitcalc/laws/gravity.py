"""The pull between two bodies, with no orbit. Body 1 is a sphere, and uniform where its inside matters."""

import numpy as np

from orbitcalc.laws.masses import FORCE_IS_A_SIZE
from orbitcalc.laws.principles import ABOVE_THE_CENTRE, ALTITUDE, POTENTIAL
from orbitcalc.physics.lagrange import BETWEEN, BEYOND, distance_for, mass_ratio_for
from orbitcalc.solver.rules import Caution, Law, Limit, Rank, Rule, provided

_NEWTON = "Newton's law of gravitation"
_SECOND = "Newton's second law"
_CHECK = "Check the values and units."

BLACK_HOLE = Law("Schwarzschild radius", "r_S = 2*G*m_1/c_light^2", gives="r_S m_1")

# Every g under the surface's is met twice.
EITHER_SIDE = Law(
    "",
    "inside",
    stable_form={"inside": lambda: [np.False_, np.True_]},
    choices=("above the surface", "below the surface"),
)

_PLACE: list[Rule] = [
    ABOVE_THE_CENTRE,
    Limit("R - H_below <= 0", "{H_below:named} reaches the centre of the body, whose radius is {R}."),
    Limit(
        "g_2 - g > 0",
        f"{{g_2:named}} is more than {{g:named}}, and nowhere is the pull stronger than there. {_CHECK}",
    ),
    Limit("not inside and H < 0", f"no point above or below the surface fits {{H:flags}}. {_CHECK}"),
    Limit("inside and H >= 0", f"no point below the surface fits {{H:flags}}. {_CHECK}"),
    ALTITUDE,
    Law("Depth", "H = -H_below", only_if={"H_below": "inside"}),
]

_OUTSIDE: list[Rule] = provided(
    "not inside",
    Law(_NEWTON, "F = G*m_1*m_2/r^2", rank=Rank.TEXTBOOK),
    Law("Gravitational field", "g_2 = G*m_1/r^2"),
    Law("Gravitational field", "g_1 = G*m_2/r^2"),
    Law("Inverse-square law", "g_2 = g*R^2/r^2"),
    Law("Potential energy", "U = -G*m_1*m_2/r"),
    Law("Potential energy", "U = -F*r", gives="r", rank=Rank.ROUNDABOUT),
    Law("Escape speed", "v_esc = sqrt(2*G*m_1/r)"),
    Law("Escape speed", "v_esc = sqrt(2*g_2*r)", gives="r", rank=Rank.ROUNDABOUT),
    Law("At the surface", "g_2 = g", "H == 0"),
    Law("Inverse-square law", "F = W_s*R^2/r^2"),
    POTENTIAL,
    Law(POTENTIAL.name, "Phi_g = -g_2*r", gives="r", rank=Rank.ROUNDABOUT),
)

_INSIDE: list[Rule] = provided(
    "inside",
    Law("Field inside a uniform sphere", "g_2 = g*r/R"),
    Law("Field inside a uniform sphere", "g_1 = G*m_2*r/R^3"),
    Law("Field inside a uniform sphere", "F = W_s*r/R"),
    Law("Potential inside a uniform sphere", "Phi_g = -G*m_1*(3*R^2 - r^2)/(2*R^3)", gives="Phi_g m_1 r"),
    Law("Potential energy inside a uniform sphere", "U = -G*m_1*m_2*(3*R^2 - r^2)/(2*R^3)", gives="U m_2 r"),
    Law("Escape speed inside a uniform sphere", "v_esc = sqrt(G*m_1*(3*R^2 - r^2)/R^3)", gives="v_esc r"),
    Caution("H < 0", "the point is {H_below} below the surface, where the body is taken as uniform."),
)

PULL: list[Rule] = [
    *_PLACE,
    FORCE_IS_A_SIZE,
    Limit("U >= 0", "{U:named} must be negative: it is zero only when far apart.", given="U"),
    Limit(
        "Phi_g + 3*g*R/2 <= 0",
        f"{{Phi_g:named}} is as deep as at the body's centre, or deeper. {_CHECK}",
        given="Phi_g",
    ),
    *_OUTSIDE,
    *_INSIDE,
    Law(_SECOND, "F = m_2*g_2"),
    Law(_SECOND, "F = m_1*g_1"),
    Law("Weight at the surface", "W_s = m_2*g"),
    Law("Potential energy", "U = m_2*Phi_g", gives="m_2 Phi_g", rank=Rank.ROUNDABOUT),
    Caution(
        "v_esc > 0.1*c_light",
        "the escape speed passes a tenth of the speed of light, where Newton's gravity is not accurate.",
    ),
]

_FELT = "Gravity and the spin, as vectors"
_NO_SPIN_FITS = "no spin fits {g_app:named} at {phi_lat:named}. "

# What is felt at a point that turns with the body, which stays a sphere.
APPARENT: list[Rule] = [
    Law("Centrifugal acceleration", "a_c = 4*pi^2*r*cos(phi_lat)/T_rot^2", gives="a_c T_rot"),
    Law(
        _FELT,
        "g_app = sqrt((g_2 - a_c*cos(phi_lat))^2 + (a_c*sin(phi_lat))^2)",
        gives="g_app",
    ),
    # These take the slower of two spins. The faster would throw things off the equator.
    Law(_FELT, "a_c = g_2*cos(phi_lat) - sqrt(g_app^2 - (g_2*sin(phi_lat))^2)", gives="a_c", convention=True),
    Law(_FELT, "g_2 = a_c*cos(phi_lat) + sqrt(g_app^2 - (a_c*sin(phi_lat))^2)", gives="g_2", convention=True),
    Law("Apparent weight", "W_app = m_2*g_app", only_if={"m_2": "g_app > 0"}),
    Law("Apparent weight", "W_app = F*g_app/g_2", gives="g_app"),
    Law("Weightless", "g_app = 0", "W_app == 0"),
    Law(
        "Direction of a plumb line",
        "delta_p = atan2(a_c*abs(sin(phi_lat)), g_2 - a_c*cos(phi_lat))",
        "g_app > 0",
        gives="delta_p",
    ),
    Law(
        "Law of sines",
        "a_c = g_2*sin(delta_p)/sin(abs(phi_lat) + delta_p)",
        "sin(phi_lat) != 0",
        gives="a_c g_2",
        only_if={"g_2": "delta_p > 0"},
    ),
    Law("Weightless at the equator", "T_rot = sqrt(3*pi/(G*rho_1))", "g_app == 0 and H == 0", unless="R"),
    Caution(
        "g_2 - 4*pi^2*r/T_rot^2 < 0",
        "with {T_rot:named}, the spin outweighs gravity over the equator, and throws loose things off.",
    ),
]

# These hold where the spin is to be found.
SPIN_LIMITS: list[Rule] = [
    Limit(
        "cos(phi_lat) == 0",
        "at a pole the spin changes nothing, so no rotation period follows. Use another {phi_lat:flags}, "
        "or give the pull there as --g or --weight.",
    ),
    Limit(
        "g_app - g_2 >= 0",
        _NO_SPIN_FITS + "Spin weakens gravity, which without it is {g_2}. Give less, or change the body.",
    ),
    Limit(
        "g_app - g_2*abs(sin(phi_lat)) < 0",
        _NO_SPIN_FITS
        + "It leaves at least sin(latitude) of gravity's {g_2}. Give more, or a lower latitude.",
    ),
    Limit(
        "sin(phi_lat) == 0 or delta_p == 0",
        "no rotation period follows from {delta_p:named} at {phi_lat:named}. Both must be other than zero.",
        given="delta_p",
    ),
    Limit(
        "abs(phi_lat) + delta_p >= pi",
        "no spin fits {delta_p:named}: with {phi_lat:named} it must add up to under 180 deg.",
        given="delta_p",
    ),
]

# In natural units, mu may be known without G or a mass.
WITHOUT_G: list[Rule] = provided(
    "light",
    Law("Gravitational field", "g_2 = mu/r^2", "not inside"),
    Law("Escape speed", "v_esc = sqrt(2*mu/r)", "not inside"),
    Law(POTENTIAL.name, "Phi_g = -mu/r", "not inside"),
    Law("Potential inside a uniform sphere", "Phi_g = -mu*(3*R^2 - r^2)/(2*R^3)", "inside", gives="Phi_g r"),
    Law(
        "Escape speed inside a uniform sphere",
        "v_esc = sqrt(mu*(3*R^2 - r^2)/R^3)",
        "inside",
        gives="v_esc r",
    ),
)

_TIDE = "Difference in g between the ends"
TIDES: list[Rule] = [
    Limit("l - 2*r >= 0", "{l:named} reaches the centre of the body. Keep it under twice {r:named}."),
    Law(
        _TIDE,
        "Delta_g = G*m_1*(1/(r - l/2)^2 - 1/(r + l/2)^2)",
        "not inside and l < 2*r",
        gives="Delta_g m_1",
        stable_form=dict.fromkeys(("Delta_g", "m_1"), "Delta_g = 2*G*m_1*r*l/(r^2 - l^2/4)^2"),
    ),
    Law(_TIDE, "Delta_g = g*l/R", "inside and r + l/2 <= R", gives="Delta_g"),
    Law(_TIDE, "Delta_g = g*abs((r - l/2)/R - R^2/(r + l/2)^2)", "inside and r + l/2 > R", gives="Delta_g"),
    Law("Tidal force", "Delta_F = m_2*Delta_g"),
    Caution(
        "not inside and H - l/2 < 0",
        "the near end of {l:named} is below the surface. The tide is found as if all the mass lay deeper.",
    ),
]

ROCHE: list[Rule] = [
    Law("Roche limit", "d_fluid = 2.44*R*cbrt(rho_1/rho_2)", unless="R_m", rank=Rank.TEXTBOOK),
    Law("Roche limit", "d_fluid = 2.44*cbrt(3*m_1/(4*pi*rho_2))", rank=Rank.ROUNDABOUT),
    Law("Roche limit of a rigid body", "d_rigid = cbrt(2)*d_fluid/2.44"),
]


def _lagrange_point(symbol: str, equation: str, side: int) -> Law:
    """Return the law of a Lagrange point. It is written with L1's symbol, which the point's own replaces."""
    return Law(
        "Gravity supplies the centripetal force",
        equation,
        stable_form={
            "d_L1": lambda r, q: r * distance_for(q, side),
            "r": lambda d_L1, q: d_L1 / distance_for(q, side),
            "q": lambda d_L1, r: mass_ratio_for(d_L1 / r, side),
        },
    ).about({"d_L1": symbol})


BALANCE: list[Rule] = [
    *(
        Limit(f"{symbol} - r >= 0", f"{{{symbol}:named}} must be less than {{r:named}}.", given=symbol)
        for symbol in ("r_null", "d_L1", "d_L2")
    ),
    Law("The two pulls cancel", "r_null = r/(1 + sqrt(q))"),
    Law("Hill sphere", "r_H = r*cbrt(q/3)"),
    Law("Sphere of influence", "r_SOI = r*q^(2/5)"),
    _lagrange_point("d_L1", "1/(r - d_L1)^2 - q/d_L1^2 = (r - (1 + q)*d_L1)/r^3", BETWEEN),
    _lagrange_point("d_L2", "1/(r + d_L1)^2 + q/d_L1^2 = (r + (1 + q)*d_L1)/r^3", BEYOND),
    Caution("r_null < R", "{r_null:named} is inside body 1, so the pulls do not truly cancel there."),
]
