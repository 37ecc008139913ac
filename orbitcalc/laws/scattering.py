"""An encounter from afar, in the centre-of-mass frame and in the laboratory."""

from orbitcalc.core.errors import THE_COMMAND, Suggestion
from orbitcalc.solver.rules import Law, Limit, Rule, provided

_FRAMES = "From the centre-of-mass frame to the laboratory"
_BACK = "From the laboratory to the centre-of-mass frame"

SCATTERING: list[Rule] = [
    *(
        Limit(f"{symbol} <= 0", f"{{{symbol}:named}} must be above zero for the bodies to come from afar.")
        for symbol in ("v_inf", "C_3", "epsilon", "E_tot")
    ),
    Limit(
        "e - 1 < 0",
        "{e:named} is under 1, which is a bound orbit.",
        suggest=(Suggestion("Use `orbitcalc {}`.", {THE_COMMAND: "ellipse"}),),
    ),
    Law("Rutherford's cross section", "sigma = (a_abs/(2*sin(delta/2)^2))^2"),
    Law("Gravitational focusing", "b_cap = sqrt(R*(R - 2*a))", only_if={"b_cap": "R - 2*a >= 0"}),
    Law("The velocity turns, and keeps its size", "Delta_v_rel = 2*v_inf*sin(delta/2)"),
    *provided(
        "not light",
        Limit(
            "q >= 1 and (q*sin(delta_lab) - 1 > 0 or cos(delta_lab) < 0)",
            "{delta_lab:named} is more than a projectile {q} times as heavy as its target can turn: "
            "the sine of the largest angle is mass1/mass2.",
            given="delta_lab",
        ),
        Law(_BACK, "E_tot = E_lab*m_1/M_tot"),
        Law(_BACK, "E_tot = E_lab/(1 + q)"),
        Law(_FRAMES, "delta_lab = delta/2", "q == 1"),
        Law(_FRAMES, "delta_lab = atan2(sin(delta), cos(delta) + q)", "q != 1"),
        Law(_BACK, "delta = delta_lab + asin(q*sin(delta_lab))", "q <= 1", gives="delta"),
        Law(_BACK, "sin(delta - delta_lab) = q*sin(delta_lab)", "q > 1", gives="delta"),
        Law("Recoil of the target", "delta_rec = (pi - delta)/2", only_if={"delta_rec": "q >= 0"}),
        Law("Recoil of the target", "E_rec = 4*q*E_lab*sin(delta/2)^2/(1 + q)^2"),
    ),
]
# Each is of use only if the laboratory's figure is a given.
FIXED_TARGET = {
    "lab_energy": Law("The target does not move", "E_tot = E_lab", "light"),
    "lab_deflection": Law("The target does not move", "delta = delta_lab", "light"),
}
