"""Natural units: when no value has a unit, the numbers are in whatever consistent units the user chose.

`central` always allows them. Any other command allows them once its mu is a bare number, which leaves no
doubt that the givens are meant to be bare. Angles keep their own units.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import UnitError
from orbitcalc.core.question import PARAMETER, Given, Question
from orbitcalc.core.wording import Message
from orbitcalc.reading.central_body import needs_body
from orbitcalc.reading.text import Style, bare_scale
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Notice

NATURAL_UNITS = Notice(
    np.array([True]),
    Message(
        ("no value has a unit, so the results are in your own consistent units, with angles in degrees.",)
    ),
    suspect=False,
    always=True,
)


@cache  # so that it is one object, by which a worksheet's lines are grouped
def with_natural_units(command: Command) -> Command:
    """Return the command as it is when bare numbers are allowed."""
    return command if command.natural_units else replace(command, natural_units=True)


def with_units_settled(command: Command, question: Question) -> Question:
    """Return the question, marked as `natural` if it is in natural units."""
    if not command.natural_units or question.natural or question.settings.get("si"):
        return question
    return question._replace(natural=are_all_bare(question.givens.values()))


def are_all_bare(givens: Iterable[Given]) -> bool:
    """Return whether no given has a unit. Once one has, a bare number other than zero is refused."""
    givens = [given for given in givens if _needs_a_unit(given)]
    measured = next((given for given in givens if not given.bare), None)
    if measured is None:
        return True
    # It is the bare mu that asked for natural units, so that is the one to name.
    for given in sorted(givens, key=lambda given: given.name != "mu"):
        if given.bare and given.name in QUANTITIES and given.value is not None and given.value.any():
            quantity = QUANTITIES[given.name]
            try:
                bare_scale(
                    quantity, given.label, Style(), "" if quantity.vector else f"{given.value[0]:.15g}"
                )
            except UnitError as error:
                fault = "names a body" if measured.word else "has a unit"
                if needs_body(measured):
                    fault = "is measured by a real body"
                raise UnitError(
                    f"{error} Natural units need bare numbers throughout, and {measured.label} {fault}."
                ) from None
    return False


def _needs_a_unit(given: Given) -> bool:
    """Return whether a given has a size that depends on the units. A body's name has."""
    if given.name == "body" or given.name.startswith(PARAMETER):
        return True
    if given.name not in QUANTITIES:  # it is a setting
        return False
    kind = QUANTITIES[given.name].kind
    return kind.si != "rad" and kind is not kinds.NUMBER
