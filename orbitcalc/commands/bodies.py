"""`bodies`: the constants of the built-in bodies and the user's own."""

from typing import Any

from orbitcalc.core.bodies import Body, all_bodies, find_body, known_properties
from orbitcalc.reading.config import FileName, configured_call


def chosen_bodies(name: str | None) -> list[Body]:
    return list(all_bodies().values()) if name is None else [find_body(name, "bodies")]


def bodies(name: str | None = None, config: FileName | None = None) -> dict[str, dict[str, Any]]:
    """Return all the bodies, or the one named: each one's primary, and its constants as Quantities."""
    import astropy.units as u

    with configured_call(config):
        return {
            body.name: {"primary": body.primary}
            | {key: u.Quantity(value, kind.si) for key, value, kind in known_properties(body)}
            for body in chosen_bodies(name)
        }
