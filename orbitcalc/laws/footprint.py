"""What a satellite sees: the cap of a sphere from which it stands at least some angle above the horizon."""

from orbitcalc.solver.rules import Law, Limit, Rule, provided

_TRIANGLE = "Triangle of the centre, the satellite and the footprint's edge"

FOOTPRINT: list[Rule] = [
    Limit("f_cov >= 1/2", "{f_cov:named} must be under a half: no height shows more of a sphere."),
    Limit("s_foot >= pi*R/2", "{s_foot:named} reaches a quarter of the way round, which no height shows."),
    Limit(
        "d_slant - H < 0",
        "{d_slant:named} is less than {H:named}, the distance straight down.",
        given="d_slant",
    ),
    Limit(
        "lambda_f + El >= pi/2 and lambda_f > 0",
        "no height gives so wide a footprint at {El:named}. Lower that, or ask for less.",
    ),
    Limit(
        "R - r*cos(lambda_f) > 1e-9*R and H >= 0",
        "from {H:named}, so wide a footprint reaches beyond the horizon.",
    ),
    *provided(
        "H >= 0",
        Law(_TRIANGLE, "lambda_f = acos(R*cos(El)/r) - El", gives="lambda_f"),
        Law(_TRIANGLE, "d_slant = sqrt(r^2 - (R*cos(El))^2) - R*sin(El)", gives="d_slant"),
        Law(_TRIANGLE, "El = atan2(r*cos(lambda_f) - R, r*sin(lambda_f))", "lambda_f > 0", gives="El"),
    ),
    Law(_TRIANGLE, "r = R*cos(El)/cos(lambda_f + El)", "lambda_f > 0", gives="r"),
    Law("Law of cosines", "r^2 = R^2 + d_slant^2 + 2*R*d_slant*sin(El)", "d_slant > 0", gives="r El"),
    Law("Arc along the surface", "s_foot = R*lambda_f", gives="s_foot lambda_f"),
    Law(
        "Area of a spherical cap",
        "f_cov = (1 - cos(lambda_f))/2",
        stable_form={"f_cov": "sin(lambda_f/2)^2", "lambda_f": "2*asin(sqrt(f_cov))"},
    ),
    *provided(
        "e == 0",
        Law("An overhead pass", "t_pass = T*lambda_f/pi", only_if={"T": "lambda_f > 0"}),
        Law("The point below keeps pace", "v_ground = v*R/r", "H >= 0", gives="v_ground"),
        Law("The point below keeps pace", "v_ground = 2*pi*R/T", gives="T"),
    ),
    *(
        Limit("e > 0", f"{{{symbol}:named}} needs a circle, but the orbit has {{e:named}}.", given=symbol)
        for symbol in ("t_pass", "v_ground")
    ),
]
