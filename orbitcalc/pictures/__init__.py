"""Each picture, described once as curves and marks. `drawing` draws them, in the terminal or to a file."""

from collections.abc import Callable, Sequence

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, listed
from orbitcalc.core.kinds import NUMERIC_KINDS
from orbitcalc.core.unit_choice import kinds_in_scene
from orbitcalc.output.display import Display
from orbitcalc.output.selection import varies
from orbitcalc.pictures import (
    central,
    fits,
    flights,
    flybys,
    graphs,
    gravity,
    launches,
    manoeuvres,
    orbits,
    porkchop,
    relative_motion,
    voyages,
)
from orbitcalc.pictures.overlay import overlay
from orbitcalc.pictures.picture import LARGEST_COORDINATE, Picture
from orbitcalc.pictures.values import givens_text
from orbitcalc.solver.solution import Solution, shown_kind

_SMALLEST_BODY = 0.025  # its diameter, as a fraction of the frame
_OF_A_CONIC = {"potential": graphs.conic_potential, "areas": orbits.equal_areas}
_OF_A_PAIR = {**_OF_A_CONIC, "velocity": graphs.radial_velocities}
# Each command's pictures, by their names for --view. The first is the default, and may have no name.
VIEWS: dict[str, dict[str, Callable[[Solution], Picture]]] = {
    **{command: {"orbit": orbits.conic, **_OF_A_PAIR} for command in ("circular", "ellipse", "classify")},
    **{command: {"orbit": orbits.pair, **_OF_A_PAIR} for command in ("binary-mass", "reduce")},
    "launch": {"orbit": launches.launch, **_OF_A_CONIC},
    "propagate": {"orbit": flights.propagation, **_OF_A_CONIC},
    "scatter": {"orbit": flights.scattering, **_OF_A_CONIC},
    "burn": {"orbit": manoeuvres.burn, **_OF_A_CONIC},
    "phasing": {"orbit": manoeuvres.phasing, **_OF_A_CONIC},
    "transfer": {"orbit": manoeuvres.transfer, **_OF_A_CONIC},
    "lambert": {"orbit": flights.lambert, **_OF_A_CONIC},
    "rendezvous": {"orbit": relative_motion.rendezvous},
    "fit": {"": fits.default_view, "orbit": fits.sky, "velocity": fits.velocities},
    "gravity": {"field": gravity.field},
    "voyage": {"": porkchop.default_view, "orbit": voyages.cruise, "porkchop": porkchop.porkchop},
    "flyby": {"orbit": flybys.orbits, "velocity": flybys.velocities, **_OF_A_CONIC},
    "central": {"orbit": central.rosette, "potential": graphs.central_potential},
}


def picture_of(solutions: Sequence[Solution], labels: Sequence[str], view: str | None = None) -> Picture:
    """Return one picture of these solutions, each of which holds a single problem and has a label."""
    command = solutions[0].command.name
    views = VIEWS[command]
    if view and view not in views:
        others = listed([*filter(None, views), "graph"], "or")
        raise InputError(f"--view: {command} has no {view} picture. Use {others}.")
    draw = views[view or next(iter(views))]
    with np.errstate(all="ignore"):
        picture = overlay([draw(each) for each in solutions], labels)
    if not (np.abs(picture.frame) < LARGEST_COORDINATE).all() or not np.ptp(picture.frame, axis=1).any():
        raise InputError("this orbit is too extreme to draw. Leave out the plot, or check the exponents.")
    return with_scene(_with_visible_bodies(picture), solutions)


def panels_of(
    solutions: Sequence[Solution], labels: Sequence[str], view: str | None, display: Display
) -> list[Picture]:
    """Return the picture with the shared givens as its caption, and then its close-up if it has one."""
    picture = picture_of(solutions, labels, view)
    # The words among the givens, such as a planet, are in the title.
    shared = [name for name in solutions[0].given if not varies(solutions, name)]
    numbers = [name for name in shared if QUANTITIES[name].kind is not kinds.WORD]
    picture = picture._replace(caption=givens_text(solutions[0], numbers, display))
    close_ups = [picture.close_up._replace(scene=picture.scene)] if picture.close_up else []
    return [picture, *close_ups]


def _with_visible_bodies(picture: Picture) -> Picture:
    """Return the picture with a mark in place of a body that is too small to see, and of its focus."""
    least = _SMALLEST_BODY * np.ptp(picture.frame, axis=1).max()
    bodies = [item for item in picture.items if item.role == "body"]
    if not picture.to_scale or not bodies or any(np.ptp(each.points[0]) > least for each in bodies):
        return picture
    centre = (bodies[0].points.min(axis=1) + bodies[0].points.max(axis=1))[:, None] / 2
    speck = bodies[0]._replace(role="speck", points=centre, label=f"{bodies[0].label}, not to scale")
    if len(bodies) > 1:
        speck = speck._replace(label="central body, not to scale")
    return picture._replace(
        items=[speck, *(each for each in picture.items if each.role not in ("body", "focus"))]
    )


def with_scene(picture: Picture, solutions: Sequence[Solution]) -> Picture:
    """Return the picture with the kinds whose units suit these problems' bodies."""
    if solutions[0].natural:
        return picture._replace(scene={kind: shown_kind(kind, natural=True) for kind in NUMERIC_KINDS})
    return picture._replace(scene=kinds_in_scene(each.values for each in solutions))
