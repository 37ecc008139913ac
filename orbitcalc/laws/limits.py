"""What no conic can be, each said in the terms of the givens that ask for it."""

from orbitcalc.solver.rules import Limit, Rule

_SWAP = "Swap them?"
_CHECK = "Check their values and units."

CONIC_LIMITS: list[Rule] = [
    Limit("H_p - H_a > 0", f"{{H_p:named}} is larger than {{H_a:named}}. {_SWAP}", given="H_p H_a"),
    Limit("R + H_p < 0", "{H_p:named} is below the centre of the body, whose radius is {R}.", given="H_p"),
    Limit("r_p > r_a*(1 + 1e-12)", f"{{r_p:named}} is larger than {{r_a:named}}. {_SWAP}"),
    Limit("v_a - v_p > 0", f"{{v_a:named}} is larger than {{v_p:named}}. {_SWAP}", given="v_a v_p"),
    Limit(
        "bound and a < 0",
        "{a:named} is negative, as on a hyperbola, but the other givens describe a bound orbit.",
    ),
    Limit(
        "attracts and not bound and a > 0",
        "{a:named} is positive, as on an ellipse, but the other givens describe an open orbit. "
        "A hyperbola's is negative: add a minus sign.",
        given="a",
    ),
    Limit("not attracts and a < 0", "{a:named} must be positive under repulsion.", given="a"),
    Limit("bound and b - a > 0", f"{{b:named}} is larger than {{a:named}}. {_SWAP}", given="b"),
    Limit("l_b - 2*a > 0", f"{{l_b:named}} is more than twice {{a:named}}. {_SWAP}", given="l_b"),
    Limit("bound and c - a > 0", f"{{c:named}} is larger than {{a:named}}. {_CHECK}", given="c"),
    Limit("bound and p - a > 0", f"{{p:named}} is larger than {{a:named}}. {_CHECK}", given="p"),
    Limit(
        "bound and a > 0 and r_p > a*(1 + 1e-12)",
        "{r_p:named} is larger than {a:named}. Is it the apoapsis?",
    ),
    Limit("r_a < a*(1 - 1e-12)", "{r_a:named} is smaller than {a:named}. Is it the periapsis?"),
    Limit("a > 0 and r_a > 2*a*(1 + 1e-12)", f"{{r_a:named}} is more than twice {{a:named}}. {_CHECK}"),
    Limit(
        "1 - epsilon/epsilon_min < -1e-14",
        "{epsilon:named} is below the minimum for {h:named}. The least is a circle's, {epsilon_min}.",
    ),
    Limit(
        "not attracts and r_p < 2*a*(1 - 1e-12)",
        "{r_p:named} is out of reach at this energy: even head-on, the closest approach is twice {a:named}.",
    ),
    Limit(
        "attracts and r_p > 0 and b_imp - r_p <= 0",
        f"{{b_imp:named}} must be larger than {{r_p:named}}, since attraction pulls the path in. {_SWAP}",
        given="b_imp",
    ),
    Limit(
        "not attracts and b_imp - r_p >= 0",
        f"{{b_imp:named}} must be smaller than {{r_p:named}}, since repulsion pushes the path out. {_SWAP}",
        given="b_imp",
    ),
    Limit("bound and e - 1 > 0", "{e:named} is over 1, but the other givens describe a bound orbit."),
    Limit("not attracts and e - 1 < 0", "{e:named} is under 1, but repulsion allows only hyperbolas."),
    Limit("not bound and e - 1 < 0", "{e:named} is under 1, but the other givens describe an open orbit."),
    Limit(
        "bound and epsilon >= 0",
        "{epsilon:named} must be negative, since the other givens describe a bound orbit.",
    ),
    Limit("not attracts and epsilon <= 0", "{epsilon:named} must be positive under repulsion."),
    Limit("not attracts and E_tot <= 0", "{E_tot:named} must be positive under repulsion."),
    Limit(
        "not bound and epsilon < 0",
        "{epsilon:named} is negative, but the other givens describe an open orbit.",
    ),
    Limit(
        "not bound and E_tot < 0", "{E_tot:named} is negative, but the other givens describe an open orbit."
    ),
    Limit("e == 0 and c > 0", "{c:named} must be zero on a circle.", given="c"),
    Limit("e == 0", "a circle has no directrix, so leave out {d:named}.", given="d"),
    *(
        Limit(when, f"a parabola has no finite {{{symbol}:named}}. Leave it out.", given=f"{given} {symbol}")
        for symbol in ("b", "b_imp")
        for when, given in ((f"e == 1 and {symbol} > 0", "e"), (f"delta == pi and {symbol} > 0", "delta"))
    ),
    *(
        Limit("epsilon == 0", f"a parabola has no finite {{{symbol}:named}}. Leave it out.", given=symbol)
        for symbol in ("b", "b_imp", "c", "n")
    ),
]
