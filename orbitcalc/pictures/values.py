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


def note(text: str, number: float, kind: Kind = LENGTH) -> Message:
    """Return words followed by a number, whose unit is chosen when the picture is drawn."""
    return Message((text, (np.array([number]), kind)))


def note_of(solution: Solution, **names: str) -> Message | None:
    """Return a note of those variables that have values, so that r="radius" gives "r = 7000 km"."""
    parts: list[str | tuple[Array, Kind]] = []
    for symbol, name in names.items():
        if name in solution.values:
            parts += [f"{', ' if parts else ''}{symbol} = ", (solution.values[name], solution.kind_of(name))]
    return Message(tuple(parts)) if parts else None


def title_of(solution: Solution, subject: str = "", preposition: str = "about") -> str:
    """Return a title such as "Ellipse about the Earth". The subject is by default the kind of conic."""
    if not subject:
        conic = str(solution.values.get("conic", ["orbit"])[0])
        subject = "Radial path" if conic == "radial" else conic.capitalize()
    return f"{subject} {preposition} {with_article(solution.body)}" if solution.body else subject


def givens_text(solution: Solution, names: Sequence[str], display: Display) -> str:
    """Return a caption such as "Given: altitude = 400 km". A window's dates were found, and not given."""
    windows = {name for name, given in solution.question.givens.items() if given.window}
    names = [name for name in names if name in solution.values and name not in windows]
    units = display._replace(wanted=()).readable_units([solution], names)
    texts = [text for _, text in solution.definitions[:1]]  # the user's formula
    for name in names:
        texts.append(
            f"{notation.title_of(name)} = {text_with_unit(solution, name, units[name], display.digits)}"
        )
    return f"Given: {', '.join(texts)}" if texts else ""


def centre_of(solution: Solution) -> list[Item]:
    """Return the central body to scale and the focus. One with a name but no radius is a mark."""
    radius = value(solution, "body_radius", 0.0)
    if not radius and (name := name_of_body(solution, 1)) != "body 1":
        return [Item("speck", points((0, 0)), f"{name}, not to scale", note=words(name))]
    body = [body_item(solution.body, circle(radius))] if radius else []
    return [*body, Item("focus", points((0, 0)), "focus")]


def body_item(name: str | None, outline: Array) -> Item:
    """Return the central body, with its name on it."""
    name = name or "central body"
    return Item("body", outline, name, note=words(name))


def name_of_body(solution: Solution, number: int) -> str:
    """Return the name of body 1 or body 2, or else its number."""
    mass = solution.question.givens.get(f"mass{number}")
    return (mass and mass.word) or (number == 1 and solution.body) or f"body {number}"


def words(text: str, then: Message | None = None) -> Message:
    """Return a note that is a name, which may be followed by another note."""
    return Message((text, ": ", *then.parts) if then else (text,))
