"""`bodies`: the built-in constants."""

from typing import Any

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, all_bodies, find_body

CONSTANT_KINDS = {
    "mu": kinds.GRAVITATIONAL_PARAMETER,
    "mass": kinds.MASS,
    "equatorial_radius": kinds.LENGTH,
    "mean_radius": kinds.LENGTH,
    "rotation_period": kinds.TIME,
    "hill_radius": kinds.LENGTH,
}


def chosen_bodies(name: str | None) -> list[Body]:
    return list(all_bodies().values()) if name is None else [find_body(name, "bodies")]


def bodies(name: str | None = None) -> dict[str, dict[str, Any]]:
    """The built-in bodies, or the one named: each one's primary, and its constants as Quantities."""
    import astropy.units as u

    return {
        body.name: {"primary": body.primary}
        | {
            key: u.Quantity(value, kind.si)
            for key, kind in CONSTANT_KINDS.items()
            if (value := getattr(body, key))
        }
        for body in chosen_bodies(name)
    }
