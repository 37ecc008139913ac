"""Which of the allowed regions of the radius is meant, and which way the body starts in it."""

import math
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.central.choice import Chooser, Description, measure
from orbitcalc.core import kinds
from orbitcalc.core.errors import ImpossibleError
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII, Unsolvable
from orbitcalc.physics.central.legs import ACCEPTED
from orbitcalc.physics.central.well import Circle, Level, Region, Well
from orbitcalc.solver.multiple_solutions import MOST_NAMED
from orbitcalc.solver.state import SolveState


class Clues(NamedTuple):
    """What the givens say about the path that its energy and angular momentum do not."""

    reaches: float | None = None  # a radius that lies in its region
    circular_radius: float | None = None  # that of the circular orbit that the givens speak of
    outbound: bool | None = None  # its direction at the start

    def circle_in(self, well: Well) -> Circle | None:
        """Return the circular orbit that the givens speak of, if they do."""
        if (radius := self.circular_radius) is None or not well.circles:
            return None
        return min(well.circles, key=lambda circle: abs(math.log(circle.radius / radius)))


def choose_region(
    state: SolveState, well: Well, level: Level, start: float | None, clues: Clues, chooser: Chooser
) -> Region:
    """Return the region that holds the start, or else the one that the clues or --solution point to."""
    regions = well.regions(level, start)
    if not regions:
        _refuse_energy(state, well, level)
    # Bound regions come first, then those that scatter, then those that reach the centre.
    regions.sort(key=lambda region: (bool(region.fault), region.inner == 0, math.isinf(region.outer)))
    if start is not None:
        return _region_holding(state, regions, level, start)
    if radius := clues.reaches:
        return min(regions, key=lambda region: max(region.inner / radius, radius / region.outer))
    options = [_described(state, region) for region in regions]
    return regions[chooser.choose(options, "regions are allowed at this energy")]


def _refuse_energy(state: SolveState, well: Well, level: Level) -> None:
    least = np.nanmin(well.height(np.append(RADII, well.critical_radii)))
    if not well.critical_radii and abs(least) < 1e-20 * abs(level.energy):
        least = 0.0  # which is approached far away
    message = "{E_tot:named} is below the effective potential everywhere: its minimum is {least}. Raise it."
    state.refuse_if("true", message, least=(np.array([least]), kinds.ENERGY))


def _region_holding(state: SolveState, regions: list[Region], level: Level, start: float) -> Region:
    if holding := [region for region in regions if holds(region, start)]:
        return min(holding, key=lambda region: region.outer - region.inner)
    if level.radius is not None and level.radial_energy == 0:
        raise Unsolvable(
            "the effective potential is flat or has a corner at {r}, so the body stays there", start
        )
    name = state.question.roles["radius"]
    label = state.label(name) if name in state.given else "the point that the givens imply"
    parts = [f"{label} is out of reach at this energy. The body can be ", *_described(state, regions[0])]
    for region in regions[1:MOST_NAMED]:
        parts += ["; or ", *_described(state, region)]
    raise ImpossibleError(Message((*parts, ".")).text())


def holds(region: Region, radius: float) -> bool:
    """Return whether a radius lies in a region, within the error of its turning points."""
    return region.inner * (1 - ACCEPTED) <= radius <= region.outer * (1 + ACCEPTED)


def starts_outwards(
    region: Region, start: float | None, radial_speed: Array | None, clues: Clues, chooser: Chooser
) -> bool:
    """Return whether the body moves outwards at the start.

    If the givens leave that open, outbound is the first solution, unless the path would then have no end.
    """
    if start is None:
        return region.inner > 0
    if radial_speed is not None:
        return bool(radial_speed[0] >= 0)
    if any(abs(start - edge) <= ACCEPTED * start for edge in (region.inner, region.outer)):
        return region.inner > 0
    if clues.outbound is not None:
        return clues.outbound
    never_turns = region.inner == 0 and math.isinf(region.outer)
    ways = ["inbound", "outbound"] if never_turns else ["outbound", "inbound"]
    return ways[chooser.choose([(way,) for way in ways], "paths pass this radius")] == "outbound"


def _described(state: SolveState, region: Region) -> Description:
    inner, outer = measure(state, region.inner), measure(state, region.outer)
    if math.isinf(region.outer):
        return ("scattered beyond ", inner) if region.inner else ("anywhere",)
    if region.inner == region.outer:
        return "on a circle at ", inner
    return ("bound between ", inner, " and ", outer) if region.inner else ("falling within ", outer)
