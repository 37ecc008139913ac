"""What else a student may fairly have found: another solution, a signed burn, or a dearer method."""

from collections.abc import Iterator

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.expression import parse
from orbitcalc.core.wording import number_text
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import CLASSIC, Hint, Slip, Sort
from orbitcalc.solver.evaluation import compiled
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import solve_one

MOST_SOLUTIONS = 8


def other_solutions(solution: Solution) -> Iterator[tuple[int, Solution]]:
    """Each with its number."""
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


def may_be_negative(solution: Solution, name: str) -> bool:
    """Whether this is the size of a burn that slows the craft, or of a like difference of speeds."""
    step = solution.steps.get(name)
    if QUANTITIES[name].kind is not kinds.SPEED or QUANTITIES[name].vector:
        return False
    if name == "delta_v" and "prograde" in solution.values:
        return bool(solution.values["prograde"][0] < 0)
    if step is None or step.form != "formula":
        return False
    formula = parse(step.written.partition(" = ")[2])
    speeds = [each for each in step.inputs if QUANTITIES[each].kind is kinds.SPEED]
    if name == "burn2" and "to_excess_speed" in solution.behind([name]):  # a capture
        return True
    if formula.text == "abs":  # of the speed after, less the speed before
        return bool(compiled(formula.parts[0])(solution.values)[0] < 0)
    if not name.startswith(("burn", "delta_v")) or not speeds:
        return False
    if name == "burn2" and speeds == ["burn1"]:  # which it undoes
        return not may_be_negative(solution, "burn1")
    if name == "delta_v" and (burns := {"burn1", "burn2", "burn3"} & solution.values.keys()):
        return all(may_be_negative(solution, each) for each in burns)
    # The law of cosines names the speed before the burn first.
    return len(speeds) == 2 and bool(solution.values[speeds[1]][0] < solution.values[speeds[0]][0])


def dearer_methods(replay: Replay) -> Iterator[Slip]:
    """Where the working chose the cheapest split of a turn, one burn may make all of it."""
    solution = replay.solution
    shares = [name for name in solution.steps if name.rstrip("123") == "plane_change" != name]
    if len(shares) < 2 or any(name in solution.given for name in shares):
        return
    whole = solution.values["plane_change"]
    degrees = number_text(float(np.degrees(whole[0])))
    for share in shares:
        first, second = (degrees if share == f"plane_change{n}" else "0" for n in (1, 2))
        flags = f"--plane-change1 {first}" + (f" --plane-change2 {second}" if len(shares) > 2 else "")
        words = f"that is valid but dearer: it makes the whole plane change in burn {share[-1]}. "
        change = {name: whole * (name == share) for name in shares}
        yield Slip(CLASSIC - 0.5, Sort.METHOD, Hint(words + f"To ask for it, add {flags}"), change)
    if replay.name == "delta_v":
        for end, when in (("from", "before leaving"), ("to", "after arriving")):
            coplanar = replay.outcomes([dict.fromkeys(shares, 0 * whole)])[0]
            turn = 2 * solution.values[f"{end}_circular_speed"] * np.sin(whole / 2)
            words = f"that is valid but dearer: it changes the plane in a burn of its own, {when}. "
            words += "The command burn --plane-change gives that burn"
            yield Slip(CLASSIC, Sort.METHOD, Hint(words), {"delta_v": coplanar + turn})
