"""What else a student may fairly have found: another solution, another convention, or a costlier method."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import FROM, QUANTITIES, TO, cycle_of, has, having
from orbitcalc.core.expression import parse
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import number_text
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import CLASSIC, Category, Hint, Slip
from orbitcalc.solver.evaluation import compiled
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import solve_one

MOST_SOLUTIONS = 8


def other_solutions(solution: Solution) -> Iterator[tuple[int, Solution]]:
    """Yield the problem's other solutions, each after its number for --solution."""
    question = solution.question
    chosen = question.settings.get("solution")
    if chosen is None and not any("--solution" in notice.message.wording for notice in solution.notices):
        return
    for number in range(1, MOST_SOLUTIONS + 1):
        if number != (chosen or 1):
            asked = question._replace(settings={**question.settings, "solution": number})
            if not (other := solve_one(solution.command, asked)):
                return
            yield number, other


class Convention(NamedTuple):
    """Another way in which books state a result."""

    factor: float  # their value over ours
    words: str


def other_convention(solution: Solution, name: str) -> Convention | None:
    """Return the convention by which a result has the opposite sign, if there is one."""
    plain, values = QUANTITIES[name].plain, solution.values
    if plain == "semi_major_axis" and values[name][0] < 0:
        return Convention(-1, "yours follows the convention that a hyperbola's semi-major axis is positive")
    if plain == "time_since_periapsis" and values[name][0] > 0:
        period = values.get(cycle_of(name, solution.command.variables).period)
        if period is not None and values[name][0] < period[0] < np.inf:
            words = "yours follows the convention that a time before periapsis is negative"
            return Convention(float(1 - period[0] / values[name][0]), words)
    if _may_be_negative(solution, name):
        return Convention(-1, "yours has a minus sign for its direction, against the motion")
    return None


def _may_be_negative(solution: Solution, name: str) -> bool:
    """Return whether a result is the size of a burn that slows the craft, or of a like fall in speed."""
    values, step = solution.values, solution.steps.get(name)
    if QUANTITIES[name].kind is not kinds.SPEED or QUANTITIES[name].vector:
        return False
    if name == "delta_v" and "prograde" in values:
        return bool(values["prograde"][0] < 0)
    if step is None or step.form != "formula":
        return False
    if name == "burn2" and "to_excess_speed" in solution.behind([name]):  # a capture
        return True
    formula = parse(step.written.partition(" = ")[2])
    if formula.text == "abs":  # of the speed after, less the speed before
        return bool(compiled(formula.parts[0])(values)[0] < 0)

    speeds = [each for each in step.inputs if QUANTITIES[each].kind is kinds.SPEED]
    if not has(name, Trait.BURN_COST) or not speeds:
        return False
    if name == "burn2" and speeds == ["burn1"]:  # which it undoes
        return not _may_be_negative(solution, "burn1")
    burns = [each for each in having(Trait.BURN_COST) if each in values and each != "delta_v"]
    if name == "delta_v" and burns:
        return all(_may_be_negative(solution, burn) for burn in burns)
    # The law of cosines names the speed before the burn first.
    return len(speeds) == 2 and bool(values[speeds[1]][0] < values[speeds[0]][0])


def costlier_methods(replay: Replay) -> Iterator[Slip]:
    """Yield the other ways to change the plane, where the solver split the turn among the burns."""
    solution = replay.solution
    shares = [name for name in having(Trait.TURN) if name in solution.steps and name != "plane_change"]
    if len(shares) < 2 or any(name in solution.given for name in shares):
        return
    whole = solution.values["plane_change"]
    no_turns = dict.fromkeys(shares, np.zeros_like(whole))
    degrees = number_text(float(np.degrees(whole[0])))
    for number, share in enumerate(shares, 1):
        # The last share follows from the others, so it needs no flag.
        flags = " ".join(f"{QUANTITIES[name].flag} {degrees if name == share else 0}" for name in shares[:-1])
        words = f"that is valid but dearer: it makes the whole plane change in burn {number}"
        hint = Hint(f"{words}. To ask for it, add {flags}", vague=words)
        yield Slip(CLASSIC - 0.5, Category.METHOD, hint, no_turns | {share: whole})
    if replay.name != "delta_v":
        return
    coplanar = replay.outcomes([no_turns])[0]
    for end, when in ((FROM, "before leaving"), (TO, "after arriving")):
        if (speed := solution.values.get(end["circular_speed"])) is not None:
            words = f"that is valid but dearer: it changes the plane in a burn of its own, {when}. "
            hint = Hint(words + "The command burn --plane-change gives that burn")
            yield Slip(CLASSIC, Category.METHOD, hint, {"delta_v": coplanar + 2 * speed * np.sin(whole / 2)})
