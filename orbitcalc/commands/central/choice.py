"""Which of several allowed regions or circular orbits is meant."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import ImpossibleError
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII, Unsolvable
from orbitcalc.physics.central.legs import ACCEPTED
from orbitcalc.physics.central.well import Circle, Level, Region, Well
from orbitcalc.solver.multiple_solutions import wanted_solution
from orbitcalc.solver.solution import Notice, shown_kind
from orbitcalc.solver.state import SolveState

MOST_NAMED = 5


def length(state: SolveState, value: float) -> tuple[Array, kinds.Kind]:
    return np.array([value]), shown_kind(kinds.LENGTH, state.report.natural)


def pick(state: SolveState, names: list[tuple[str | tuple[Array, kinds.Kind], ...]], what: str) -> int:
    """Which of several solutions, by --solution or else the first, naming the others."""
    if state.question.settings.get("solution") is None and len(names) > 1:
        parts = [f"{len(names)} {what}. This one is ", *names[0]]
        for number, name in enumerate(names[1:MOST_NAMED], 2):
            parts += [f"; --solution {number} is ", *name]
        state.report.notices.append(Notice(np.array([True]), Message((*parts, "."))))
    return wanted_solution(state.question, len(names))


def pick_once(state: SolveState, names: list[tuple[str | tuple[Array, kinds.Kind], ...]], what: str) -> int:
    """As `pick`, where a later choice may follow. Only the first real one answers to --solution."""
    if len(names) == 1:
        return 0
    index = pick(state, names, what)
    state.question = state.question._replace(settings={**state.question.settings, "solution": 1})
    return index


def named_circle(state: SolveState, well: Well) -> Circle | None:
    """The one that the givens speak of, if they do."""
    if "circle" not in state.report.extras or not well.circles:
        return None
    if "energy" not in state:
        wanted_solution(state.question, 1)  # refuses a second
    return min(well.circles, key=lambda circle: abs(math.log(circle.radius / state.report.extras["circle"])))


def chosen_region(state: SolveState, well: Well, level: Level, start: Array | None) -> Region:
    regions = well.regions(level, None if start is None else float(start[0]))
    if not regions:
        heights = well.height(np.append(RADII, well.landmarks))
        least = (np.nanmin(heights, keepdims=True), kinds.ENERGY)
        if not well.landmarks and abs(least[0][0]) < 1e-20 * abs(level.energy):
            least[0][0] = 0.0  # approached far away
        message = (
            "{E_tot:named} is below the effective potential everywhere: its minimum is {least}. Raise it."
        )
        state.refuse_if("true", message, least=least)
    # Bound regions first, then those that scatter, then those that reach the centre.
    regions.sort(key=lambda region: (bool(region.flaw), region.inner == 0, math.isinf(region.outer)))
    names = [_named(state, region) for region in regions]
    if start is None and (within := state.report.extras.get("within")):
        wanted_solution(state.question, 1)
        return min(regions, key=lambda each: max(each.inner / within, within / each.outer))
    if start is None:
        return regions[pick(state, names, "regions are allowed at this energy")]
    holding = [
        each for each in regions if each.inner * (1 - ACCEPTED) <= start[0] <= each.outer * (1 + ACCEPTED)
    ]
    if not holding and level.radius is not None and level.radial_energy == 0:
        raise Unsolvable(
            "the effective potential is flat or has a corner at {r}, so the body stays there", start[0]
        )
    if not holding:
        allowed = [part for name in names[:MOST_NAMED] for part in ("; or ", *name)][1:]
        name = state.question.roles["radius"]
        label = state.label(name) if name in state.given else "the point that the givens imply"
        text = Message((f"{label} is out of reach at this energy. The body can be ", *allowed, ".")).text()
        raise ImpossibleError(text)
    return min(holding, key=lambda region: region.outer - region.inner)


def goes_outwards(state: SolveState, region: Region, start: Array | None, climb: Array | None) -> bool:
    """Where the givens leave the direction open, outbound comes first, unless the path then has no end."""
    if start is None:
        return region.inner > 0
    if climb is not None or any(abs(start[0] - edge) <= ACCEPTED * start[0] for edge in region[:2]):
        wanted_solution(state.question, 1)  # refuses a second
        return bool(climb[0] >= 0) if climb is not None else region.inner > 0
    if "outbound" in state.report.extras:
        wanted_solution(state.question, 1)
        return bool(state.report.extras["outbound"])
    ways = ["inbound", "outbound"] if region[:2] == (0, math.inf) else ["outbound", "inbound"]
    return ways[pick(state, [(way,) for way in ways], "paths pass this radius")] == "outbound"


def _named(state: SolveState, region: Region) -> tuple[str | tuple[Array, kinds.Kind], ...]:
    inner, outer = length(state, region.inner), length(state, region.outer)
    if math.isinf(region.outer):
        return ("scattered beyond ", inner) if region.inner else ("anywhere",)
    if region.inner == region.outer:
        return "on a circle at ", inner
    return ("bound between ", inner, " and ", outer) if region.inner else ("falling within ", outer)
