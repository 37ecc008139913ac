"""Choosing the hint: which of the slips that give a student's wrong answer is the likeliest.

Try enough slips and one will fit any number. So the slips whose answers lie in the neighbourhood of the
student's are ranked by rarity, and each may claim only a narrow band about its own answer. The less likely it
is, the narrower its band, so that together they cover a small part of the neighbourhood.
"""

import math
from collections.abc import Iterable

import numpy as np

from orbitcalc.homework.alternatives import costlier_methods
from orbitcalc.homework.comparing import Comparison
from orbitcalc.homework.early_rounding import rounded_early
from orbitcalc.homework.misconceptions import misconceived
from orbitcalc.homework.reading_slips import misread_givens, wrong_constants
from orbitcalc.homework.replay import Replay, as_shown
from orbitcalc.homework.reporting_slips import misreported
from orbitcalc.homework.slips import COMMON, Category, Hint, Slip
from orbitcalc.homework.step_slips import step_slips
from orbitcalc.physics import Array

# Sizes, relative to the student's answer.
NEIGHBOURHOOD = 1.5 - 1 / 1.5  # its width: a factor of 1.5 either way
WIDEST_BAND = 0.004  # either side: a slip may come with a book's constants
BAND_BY_RANK = 0.006  # the nth likeliest has this over n
ROUNDED_SHARE = 0.06  # of the neighbourhood, for slips whose answers round to the digits typed
COARSEST_THIRD_DIGIT = 0.0045  # 1.02 is known less well than 9.87, but is as likely to be the student's
NO_CHANGE = 1e-4  # a slip that changes the result by less than this explains nothing
LOOSE = 1e-3  # a slip that misses by this much pays all of LOOSE_FIT

# Rarities.
NEAR_TIE = 0.3  # a second hint must be about as likely as the first
PLAINER = 1.0  # "that is the apoapsis" is said in place of an equal slip that is this much likelier
LOOSE_FIT = 1.0  # added for a slip whose answer does not round to the student's


def hints_for(replay: Replay, comparison: Comparison) -> tuple[Hint, ...]:
    """Return the likeliest hint that fits, and a second if one of another category is nearly as likely."""
    with np.errstate(all="ignore"):
        slips, values = all_slips(replay, comparison.claim.measures[0].scale)
        fitting = _fitting(replay, comparison, values)
        rounded = comparison.rounded_from(values)
        errors = comparison.errors(values)
    scored = []
    for group in fitting:
        likeliest = group[0]
        if slips[likeliest].category is Category.ROUNDING and not rounded[likeliest]:
            continue  # rounding can come near anything
        score = slips[likeliest].rarity
        if not rounded[likeliest]:
            score += LOOSE_FIT * min(errors[likeliest] / LOOSE, 1)
        scored.append((score, min((slips[n] for n in group), key=obscurity)))
    if not scored:
        return ()
    (least, best), *others = sorted(scored, key=lambda pair: pair[0])
    rivals = [slip for score, slip in others if score <= least + NEAR_TIE and slip.category != best.category]
    return tuple(slip.hint for slip in (best, *rivals[:1]))


def likely_slip(replay: Replay, comparison: Comparison, must_round: bool = False) -> Hint | None:
    """Return a common slip that gives an answer far better than the truth does, though it is nearly right."""
    with np.errstate(all="ignore"):
        slips, values = all_slips(replay, comparison.claim.measures[0].scale)
        errors, wrong_by = comparison.errors(values), comparison.errors(replay.truth)[0]
        fits = comparison.rounded_from(values) & (errors < wrong_by)
        if not must_round:
            fits |= errors <= min(wrong_by / 5, 1.5 * LOOSE)
    likely = [slips[n] for n in np.flatnonzero(fits) if slips[n].rarity <= COMMON]
    return min(likely, key=obscurity).hint if likely else None


def obscurity(slip: Slip) -> float:
    """Rank the slips that give one answer. To have reported another quantity is the plainest account."""
    is_another_quantity = slip.category is Category.QUANTITY and not slip.change
    return slip.rarity - PLAINER if is_another_quantity else slip.rarity


def all_slips(replay: Replay, answer_scale: float) -> tuple[list[Slip], Array]:
    """Return all the slips, the likeliest first, and the answer that each gives, as columns."""
    in_plan = [
        *costlier_methods(replay),
        *misconceived(replay),
        *misread_givens(replay),
        *wrong_constants(replay),
        *step_slips(replay, answer_scale, shown=False),
    ]
    in_plan.sort(key=lambda slip: slip.rarity)
    shown = as_shown(replay)
    in_working = [*step_slips(shown, answer_scale, shown=True), *rounded_early(shown)]
    in_answer, answers = zip(*misreported(replay, answer_scale), strict=True)
    columns = [
        replay.outcomes([slip.change for slip in in_plan]),
        shown.outcomes([slip.change for slip in in_working]),
        *(answer.reshape(-1, 1) for answer in answers),
    ]
    slips = [*in_plan, *in_working, *in_answer]
    order = np.argsort([slip.rarity for slip in slips], kind="stable")
    return [slips[n] for n in order], np.hstack(columns)[:, order]


def _fitting(replay: Replay, comparison: Comparison, values: Array) -> list[list[int]]:
    """Return the indices of the slips that fit, in groups that give the same answer."""
    claimed = float(np.hypot.reduce(np.abs(comparison.claim.value)))
    if not claimed:  # too many slips give zero
        return []
    misses = np.hypot.reduce(comparison.gaps(values)) / claimed
    if comparison.is_direction:  # an angle of many turns could point anywhere
        misses[np.abs(values[0]) > 2 * math.tau] = np.inf
    wrong_by = float(np.hypot.reduce(comparison.gaps(replay.truth))[0]) / claimed
    rounded = comparison.rounded_from(values)
    last_place = max(float(comparison.last_place.min()) / claimed, 1e-12)
    if last_place <= 0.01:  # three digits or more were typed
        last_place = min(last_place, COARSEST_THIRD_DIGIT)

    changes = (np.abs(values - replay.truth) > NO_CHANGE * np.abs(replay.truth)).any(axis=0)
    nearby_slips = np.flatnonzero(changes & (misses < NEIGHBOURHOOD / 2)).tolist()
    fitting = []
    for rank, group in enumerate(_grouped(nearby_slips, values, comparison.is_direction), 1):
        miss = misses[group[0]]
        is_in_band = miss <= min(WIDEST_BAND, BAND_BY_RANK / rank)
        rounds_to_it = rounded[group[0]] and rank * last_place <= ROUNDED_SHARE * NEIGHBOURHOOD
        explains_most = miss <= wrong_by / 3
        if explains_most and (is_in_band or rounds_to_it):
            fitting.append(group)
    return fitting


def _grouped(columns: Iterable[int], values: Array, is_direction: bool) -> list[list[int]]:
    """Group the columns whose values agree to six digits, keeping their order."""
    groups: dict[tuple[str, ...], list[int]] = {}
    for column in columns:
        value = values[:, column] % math.tau if is_direction else values[:, column]
        groups.setdefault(tuple(f"{each:.5e}" for each in value), []).append(column)
    return list(groups.values())
