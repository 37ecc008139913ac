"""What pictures take from a solution: its numbers, notes that show them, its title and its central body."""

from collections.abc import Sequence

import numpy as np

from orbitcalc.core.bodies import with_article
from orbitcalc.core.errors import MissingError
from orbitcalc.core.kinds import LENGTH, Kind
from orbitcalc.core.quantity import flag_for
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.wording import Message
from orbitcalc.laws import notation
from orbitcalc.output.cells import text_with_unit
from orbitcalc.output.display import Display
from orbitcalc.physics import Array
from orbitcalc.pictures.picture import Item, circle, points
from orbitcalc.solver.solution import Solution


def value(solution: Solution, name: str, default: float | None = None, role: Role = PLAIN) -> float:
    """Return a quantity's value. If it has neither a value nor a default, the picture cannot be drawn."""
    if role[name] in solution.values:
        return float(solution.values[role[name]][0])
    if default is not None:
        return default
    remedy = f"Add {flag_for(name)}." if name in solution.command.takes else solution.command.needs
    raise MissingError(
        f"the picture needs the {name.replace('_', ' ')}, which these givens leave open. {remedy}"
    )


def note(words: str, number: float, kind: Kind = LENGTH) -> Message:
    """Return words followed by a number, whose unit is chosen when the picture is drawn."""
    return Message((words, (np.array([number]), kind)))


def note_of(solution: Solution, **names: str) -> Message | None:
    """Return a note of those variables that have values, so that r="radius" gives "r = 7000 km".

    The keyword `_` gives a number with no symbol before it.
    """
    parts: list[str | tuple[Array, Kind]] = []
    for symbol, name in names.items():
        if name in solution.values:
            words = (", " if parts else "") + ("" if symbol == "_" else f"{symbol} = ")
            parts += [words, (solution.values[name], solution.kind_of(name))]
    return Message(tuple(parts)) if parts else None


def title_of(solution: Solution, subject: str = "", preposition: str = "about") -> str:
    """Return a title such as "Ellipse about the Earth". The subject is by default the kind of conic."""
    if not subject:
        conic = str(solution.values.get("conic", ["orbit"])[0])
        subject = "Radial path" if conic == "radial" else conic.capitalize()
    return f"{subject} {preposition} {with_article(solution.body)}" if solution.body else subject


def givens_text(solution: Solution, names: Sequence[str], display: Display) -> str:
    """Return a caption such as "Given: altitude = 400 km", for those of these givens that have values."""
    names = [name for name in names if name in solution.values]
    units = display._replace(wanted=()).readable_units([solution], names)
    texts = [text for _, text in solution.definitions[:1]]  # the user's formula
    for name in names:
        texts.append(
            f"{notation.title_of(name)} = {text_with_unit(solution, name, units[name], display.digits)}"
        )
    return f"Given: {', '.join(texts)}" if texts else ""


def centre_of(solution: Solution) -> list[Item]:
    """Return the central body to scale, if it has a radius, and the focus."""
    radius = value(solution, "body_radius", 0.0)
    body = [Item("body", circle(radius), solution.body or "central body")] if radius else []
    return [*body, Item("focus", points((0, 0)), "focus")]
