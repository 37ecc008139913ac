"""Which conic it is and why, and its equations."""

from orbitcalc.core import kinds
from orbitcalc.solver.rules import Verdict
from orbitcalc.solver.state import SolveState

_LINE = "the angular momentum is zero, so the motion is along a line through the centre"
_SPEED = "the speed, {v}, is %s the escape speed, {v_esc}, so "
_SIDES = (
    ("ellipse", "<", "below", "negative", "< 1"),
    ("parabola", "==", "equal to", "zero", "exactly"),
    ("hyperbola", ">", "above", "positive", "> 1"),
)

_CONICS = [
    Verdict("p == 0 and not attracts", f"{_LINE}; repulsion turns it back at {{r_p}}", "radial"),
    Verdict("p == 0 and bound", f"{_LINE}; the energy is negative, so it falls back", "radial"),
    Verdict("p == 0", _LINE, "radial"),
    Verdict("not attracts", "the force repels, so the path is a hyperbola's far branch", "hyperbola"),
    Verdict("e == 0", "e = 0: the energy is the least that this angular momentum allows", "circle"),
    *(
        Verdict(f"epsilon {sign} 0", reason, word)
        for word, sign, relation, energy, size in _SIDES
        for reason in (
            _SPEED % relation + f"the energy is {energy} and e = {{e}}",
            f"e = {{e}} {size}, and the energy is {energy}",
            _SPEED % relation + f"the energy is {energy} (aimed along the radius, it would be radial)",
            f"the energy is {energy}",
        )
    ),
    *(Verdict(f"e {sign} 1", f"e = {{e}} {size}", word) for word, sign, _, _, size in _SIDES),
    Verdict("bound", "the orbit is bound", "ellipse"),
    Verdict("a < 0", "the semi-major axis is negative, and so the energy positive", "hyperbola"),
]


def name_the_conic(state: SolveState) -> None:
    state.decide("conic", _CONICS)
    if "conic" not in state or "semi_latus_rectum" not in state or "eccentricity" not in state:
        return
    conic = state["conic"][0]
    if conic == "radial":
        return
    polar = "r = {p} / (1 + {e} cos ν)" if state.branch_on("attracts") else "r = {p} / ({e} cos ν - 1)"
    state.store("polar_equation", state.message("r = {p}" if conic == "circle" else polar))
    if conic == "parabola":
        state.store("cartesian_equation", state.message("y² = -2 ({p}) x"))
    elif "semi_major_axis" in state and "semi_minor_axis" in state:
        template = f"x²/({{size}})² {'-' if conic == 'hyperbola' else '+'} y²/({{b}})² = 1"
        state.store(
            "cartesian_equation",
            state.message(template, size=(abs(state["semi_major_axis"]), kinds.LENGTH)),
        )
