"""Choosing among the slips that would give a wrong answer."""

import math

import numpy as np

from orbitcalc.homework.alternatives import dearer_methods
from orbitcalc.homework.comparing import Comparison, differ
from orbitcalc.homework.reading_slips import misread_givens, misreported, wrong_constants
from orbitcalc.homework.replay import Replay, as_shown
from orbitcalc.homework.slips import Hint, Slip, Sort
from orbitcalc.homework.step_slips import step_slips
from orbitcalc.physics import Array

# Try enough slips and one will fit any number. So the slips whose answers lie within this factor of the
# student's are ranked, and each may claim only a narrow band about its own answer: narrower the less
# likely it is, so that together they cover a small part of the neighbourhood.
NEIGHBOURHOOD = 1.5
WIDEST_BAND = 0.004  # either side, as a part of the value: a slip may come with a book's constants
BAND_BY_RANK = 0.006  # the nth likeliest has this over n
ROUNDED_SHARE = 0.06  # of the neighbourhood, for slips whose answers round to the digits typed
COARSEST_THIRD_DIGIT = 0.0045
NO_CHANGE = 1e-4
NEAR_TIE = 0.3  # in rarity: a second hint must be about as likely as the first
PLAINER = 1.0  # "that is the apoapsis" is said in place of an equal slip that is this much likelier
LOOSE_FIT = 1.0  # added to the rarity of a slip whose answer does not round to the student's


def hints_for(replay: Replay, comparison: Comparison) -> tuple[Hint, ...]:
    with np.errstate(all="ignore"):
        slips, values = _slips(replay, comparison.claim.measures[0].scale)
        fitting = _fitting(replay, comparison, values)
        rounded = comparison.rounded_from(values)
        misses = comparison.errors(values)
    scored = []
    for group in fitting:
        first = group[0]
        score = slips[first].rarity + (0 if rounded[first] else LOOSE_FIT * min(misses[first] / 1e-3, 1))
        scored.append((score, min((slips[n] for n in group), key=_obscurity)))
    if not scored:
        return ()
    (least, best), *others = sorted(scored, key=lambda pair: pair[0])
    rivals = [slip for score, slip in others if score <= least + NEAR_TIE and slip.sort != best.sort]
    return tuple(slip.hint for slip in (best, *rivals[:1]))


def _obscurity(slip: Slip) -> float:
    return slip.rarity - PLAINER * (slip.sort is Sort.QUANTITY and not slip.change)


def _slips(replay: Replay, answer_scale: float) -> tuple[list[Slip], Array]:
    """The likeliest first, and the answer that each gives."""
    changes = [*dearer_methods(replay), *misread_givens(replay), *wrong_constants(replay)]
    changes = sorted([*changes, *step_slips(replay, answer_scale, shown=False)], key=lambda slip: slip.rarity)
    shown = as_shown(replay)
    in_working = list(step_slips(shown, answer_scale, shown=True))
    in_answer, answers = zip(*misreported(replay, answer_scale), strict=True)
    columns = [
        replay.outcomes([slip.change for slip in changes]),
        shown.outcomes([slip.change for slip in in_working]),
        *(each.reshape(-1, 1) for each in answers),
    ]
    every = [*changes, *in_working, *in_answer]
    order = np.argsort([slip.rarity for slip in every], kind="stable")
    return [every[n] for n in order], np.hstack(columns)[:, order]


def _fitting(replay: Replay, comparison: Comparison, values: Array) -> list[list[int]]:
    """The slips that fit, in groups that give the same answer."""
    claimed = float(np.hypot.reduce(np.abs(comparison.claim.value)))
    if not claimed:  # too many slips give zero
        return []
    misses = np.hypot.reduce(comparison.gaps(values)) / claimed
    wrong_by = float(np.hypot.reduce(comparison.gaps(replay.truth))[0]) / claimed
    rounded = comparison.rounded_from(values)
    width = NEIGHBOURHOOD - 1 / NEIGHBOURHOOD
    place = max(float(comparison.last_place.min()) / claimed, 1e-12)
    if comparison.wraps:  # an angle of many turns could point anywhere
        misses[np.abs(values[0]) > 2 * math.tau] = np.inf
    if place <= 0.01:  # 1.02 is known less well than 9.87, but it is as likely to be the student's
        place = min(place, COARSEST_THIRD_DIGIT)
    alike: dict[tuple[str, ...], list[int]] = {}
    for n in np.flatnonzero(misses < width / 2):
        if differ(values[:, n], replay.truth[:, 0], NO_CHANGE):
            key = tuple(f"{each % math.tau if comparison.wraps else each:.5e}" for each in values[:, n])
            alike.setdefault(key, []).append(int(n))
    fitting = []
    for rank, group in enumerate(alike.values(), 1):
        miss = misses[group[0]]
        near = miss <= min(WIDEST_BAND, BAND_BY_RANK / rank)
        if miss <= wrong_by / 3 and (near or (rounded[group[0]] and rank * place <= ROUNDED_SHARE * width)):
            fitting.append(group)
    return fitting
