"""`bodies`: the built-in constants."""

from typing import Any

from orbitcalc.core.bodies import PROPERTIES, Body, all_bodies, find_body


def chosen_bodies(name: str | None) -> list[Body]:
    return list(all_bodies().values()) if name is None else [find_body(name, "bodies")]


def bodies(name: str | None = None) -> dict[str, dict[str, Any]]:
    """Return the built-in bodies, or the one named: each one's primary, and its constants as Quantities."""
    import astropy.units as u

    return {
        body.name: {"primary": body.primary}
        | {
            key: u.Quantity(value, kind.si)
            for key, kind in PROPERTIES.items()
            if (value := getattr(body, key))
        }
        for body in chosen_bodies(name)
    }
