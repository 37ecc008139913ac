"""What `orbitcalc help period` says about a quantity."""

from collections.abc import Sequence
from itertools import takewhile
from textwrap import fill

from orbitcalc.cli.command_list import CALCULATIONS, COMMANDS
from orbitcalc.cli.help import page_width
from orbitcalc.cli.options import flags_of, givens_of, normalised, option_named
from orbitcalc.commands import load_command
from orbitcalc.core.catalogue import QUANTITIES, normal_name
from orbitcalc.core.errors import InputError, listed, nearest, quoted
from orbitcalc.core.quantity import ANY, Quantity
from orbitcalc.output.terminal import displayable
from orbitcalc.output.typeset import symbol_text
from orbitcalc.reading.results import meant_among

SIMILARITY = 0.8  # of a misspelling to the name that it is taken for


def explanation(words: Sequence[str]) -> str | None:
    """Return the page about the quantity that the words name, or None if a command may be meant."""
    typed = " ".join([words[0], *takewhile(lambda word: not word.startswith("-"), words[1:])])
    if quantities := _meant(typed):
        return displayable("\n\n".join(map(_page, quantities)))
    names = [name for name, each in QUANTITIES.items() if each.public]
    close = nearest(normal_name(typed), names, count=2, cutoff=SIMILARITY)
    if close and not nearest(typed, COMMANDS, cutoff=SIMILARITY):
        raise InputError(
            f"{quoted(typed)} is not a command or a quantity. Did you mean {listed(close, 'or')}?"
        )
    return None


def _meant(typed: str) -> list[Quantity]:
    """Return the quantities of this name or flag. A flag such as --from differs between commands."""
    flag = "--" + normalised(typed).lstrip("-")
    found = [meant_among(typed, QUANTITIES), *(flags_of(name).get(flag) for name in CALCULATIONS)]
    names = dict.fromkeys(each.name for each in found if each)
    return [QUANTITIES[name] for name in names if name in QUANTITIES]


def _page(quantity: Quantity) -> str:
    name = quantity.name
    takers = [command for command in CALCULATIONS if name in givens_of(command)]
    finders = [command for command in CALCULATIONS if name in load_command(command).results]
    flags = dict.fromkeys(flag for command in takers for flag in option_named(command, name).flags)
    rows = {
        "Value": _value(quantity),
        "Unit": _unit(quantity),
        "Symbol": symbol_text(quantity.symbol, latex=False) if quantity.kind.numeric else "",
        "Also called": ", ".join(quantity.aliases),
        "Flags": ", ".join(flag for flag in flags if flag[2:].replace("-", "_") not in quantity.aliases),
        "Given to": ", ".join(takers),
        "Result of": "the same commands" if takers and finders == takers else ", ".join(finders),
    }
    lines = [_wrapped(f"{name}: {quantity.help}", 2), ""]
    lines += [_wrapped(f"  {title:13}{text}", 15) for title, text in rows.items() if text]
    return "\n".join(lines)


def _value(quantity: Quantity) -> str:
    parts = [quantity.kind.noun]
    if quantity.vector:
        parts.append("as a vector x,y,z")
    if quantity.allowed != ANY:
        parts.append(quantity.allowed.wording)
    words = f"; {'or ' * quantity.kind.numeric}{listed(quantity.words, 'or')}" if quantity.words else ""
    return ", ".join(parts) + words


def _unit(quantity: Quantity) -> str:
    kind = quantity.kind
    if not kind.si:
        return ""
    return f"usually {kind.usual or kind.si}, but any that fits; JSON and CSV have {kind.machine}"


def _wrapped(text: str, indent: int) -> str:
    return fill(text, page_width(), subsequent_indent=" " * indent, break_on_hyphens=False)
