"""Which of a command's names to list for people, in help, completions, docstrings and suggestions.

Every quantity of an orbit exists in every role, so a command with four orbits has hundreds of names. All of
them work, but a list shows only the usual ones. The others are folded into one line for each role.
"""

from collections.abc import Callable, Iterable, Sequence

from orbitcalc.core.catalogue import QUANTITIES, ROLE_NAMINGS
from orbitcalc.core.errors import nearest
from orbitcalc.core.quantity import Quantity
from orbitcalc.solver.command import Command

TYPO_SIMILARITY = 0.85  # about one wrong letter in seven


def is_folded(command: Command, name: str) -> bool:
    """Return whether a name is left out of lists, since its role's line stands for it."""
    quantity = QUANTITIES.get(name)
    if quantity is None or not quantity.role or name in command.columns:
        return False
    # No one could work out an irregular name, such as approach_speed, from the role's line.
    return has_regular_name(quantity)


def has_regular_name(quantity: Quantity) -> bool:
    """Return whether a quantity's name is its role's prefix followed by its plain name."""
    return quantity.name == f"{quantity.role}_{quantity.plain}"


def usual_names(command: Command, names: Iterable[str]) -> list[str]:
    """Return those of the names that are not folded."""
    return [name for name in names if not is_folded(command, name)]


def worth_suggesting(command: Command, typed: str, names: Sequence[str]) -> list[str]:
    """Return the names to choose a suggestion from: the usual ones, and a folded one if it is very close."""
    return [*usual_names(command, names), *nearest(typed, names, cutoff=TYPO_SIMILARITY)]


def role_lines(command: Command, spell: Callable[[str], str] = str) -> list[str]:
    """Return a sentence for each role that has folded givens. `spell` turns a name into a flag or keyword."""
    folded: dict[str, list[str]] = {}
    for name in command.takes:
        if is_folded(command, name):
            folded.setdefault(QUANTITIES[name].role, []).append(name)
    lines = []
    for role, (example, *others) in folded.items():
        owner = ROLE_NAMINGS[role].owner
        more = f" and {len(others)} more" if others else ""
        lines.append(f"{spell(f'{role}_NAME')} gives a quantity {owner}, as in {spell(example)}{more}.")
    return lines
