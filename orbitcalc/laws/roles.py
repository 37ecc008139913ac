"""Whole orbits in roles. Whatever the laws of a conic can give, they give for each orbit of a manoeuvre."""

from collections.abc import Iterable, Mapping, Sequence

from orbitcalc.core.catalogue import QUANTITIES, having, part_of
from orbitcalc.core.roles import Role
from orbitcalc.core.traits import Trait
from orbitcalc.laws.conic import ELLIPSE, pass_by_a_planet
from orbitcalc.laws.limits import CONIC_LIMITS
from orbitcalc.laws.masses import BOTH_BODIES
from orbitcalc.solver.rules import Law, Limit, Rule, in_role, names_in

_CLOSED: list[Rule] = [
    Limit("e >= 1", "{e:named} must be under 1, since this orbit is closed.", given="e"),
    Limit("a < 0", "{a:named} must be above zero, since this orbit is closed.", given="a"),
    Limit("r_p == 0", "{r_p:named} must be above zero.", given="r_p"),
    *ELLIPSE,
    *CONIC_LIMITS,
]


def _for_orbit(rules: Iterable[Rule], role: Role) -> list[Rule]:
    """Put rules in a role, but for those about what its orbit cannot have, like a hyperbola's period."""
    lacking = set(having(Trait.ORBIT)) - set(role)

    def names(rule: Rule) -> Sequence[str]:
        return names_in(f"{rule.equation} {rule.when}") if isinstance(rule, Law) else rule.needs

    return in_role([rule for rule in rules if lacking.isdisjoint(names(rule))], role) if role else list(rules)


def ellipse_in(role: Role) -> list[Rule]:
    """Return the laws of an ellipse in a role. The command assumes that the role's `bound` is true."""
    return _for_orbit(_CLOSED, role)


def hyperbola_in(role: Role, title: str) -> list[Rule]:
    """Return the laws of a pass by a planet in a role. The command assumes that its `bound` is false."""
    return _for_orbit([*pass_by_a_planet(title), *CONIC_LIMITS], role)


def with_mass_in(role: Role) -> list[Rule]:
    """Return the laws that give an orbit's energy and angular momentum, where the orbiting mass is known."""
    return in_role(BOTH_BODIES, role)


def about(orbit: Role, body: Role) -> Role:
    """Return the role of an orbit that is about a body of its own, and not about the central one."""
    return part_of(orbit, Trait.ORBIT) | part_of(body, Trait.BODY)


def same_as(role: Role, shared: Mapping[str, str]) -> list[Law]:
    """Return the laws by which some of a role's variables are those that it shares with another role."""
    return [
        Law("The same point", f"{QUANTITIES[role[plain]].symbol} = {QUANTITIES[name].symbol}")
        for plain, name in shared.items()
    ]
