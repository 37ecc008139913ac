"""Filling in the templates of errors and warnings, with values and with the flags that led to them."""

from collections.abc import Collection
from typing import NamedTuple, TypeAlias

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.kinds import Kind
from orbitcalc.core.question import Question
from orbitcalc.core.unit_choice import kinds_in_scene
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.plan import Run
from orbitcalc.solver.rules import FIELD
from orbitcalc.solver.solution import shown_kind

Field: TypeAlias = str | tuple[Array, Kind]


class Wording(NamedTuple):
    """How one question's variables are named to its user."""

    question: Question
    values: Run
    given: Collection[str]
    natural: bool  # whether the numbers have no units

    def label(self, name: str) -> str:
        """Return a variable's flag, column or keyword as it was typed, or else its own flag."""
        given = self.question.givens.get(name)
        return given.label if given else QUANTITIES[name].flag

    def flags(self, names: Collection[str]) -> str:
        quantities = [QUANTITIES[name] for name in names if name in QUANTITIES]
        quantities.sort(key=lambda each: (each.precedence, each.role))  # a copy may tie with its original
        return listed(dict.fromkeys(self.label(each.name) for each in quantities)) or "the constants"

    def message(self, template: str, **extra: Field) -> Message:
        """Fill in a template. A field is a symbol, as `rules.Caution` describes, or one of the `extra`."""
        parts: list[Field] = []
        pieces = FIELD.split(template)
        for text, symbol, style in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=False):
            parts += [text, extra[symbol]] if symbol in extra else [text, *self._mention(symbol, style)]
        scene = kinds_in_scene([self.values])

        def suited(kind: Kind) -> Kind:
            return scene.get(shown := shown_kind(kind, self.natural), shown)

        return Message((*(p if isinstance(p, str) else (p[0], suited(p[1])) for p in parts), pieces[-1]))

    def _mention(self, symbol: str, style: str) -> list[Field]:
        quantity = BY_SYMBOL[symbol]
        origins = self.values.plan.origins[quantity.name]
        if style == "flags":
            return [self.flags(origins)]
        value = (self.values[quantity.name], quantity.kind)
        if style != "named":
            return [value]
        if quantity.name in self.given:
            return [f"{self.label(quantity.name)} (", value, ")"]
        source = f", from {self.flags(origins)}" if origins else ""
        return [f"the {quantity.title} (", value, f"{source})"]
