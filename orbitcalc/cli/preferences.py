"""The digits and units that the configuration file prefers. They apply only to output for people."""

from orbitcalc.cli.arguments import Arguments
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.config import CONFIG
from orbitcalc.core.errors import OrbitError
from orbitcalc.core.wording import DIGITS
from orbitcalc.output.display import Display, read_display
from orbitcalc.solver.command import Command

# Units are read against a command, and those of a worksheet or of the file may name the result of any.
ANY_RESULT = Command("worksheet", "", lambda _: None, [], headline="", main=" ".join(QUANTITIES), needs="")


def preferred_display() -> Display:
    """Return the display that the file asks for."""
    config = CONFIG.get()
    try:
        return read_display(ANY_RESULT, [], config.units, config.digits or DIGITS, False)
    except OrbitError as error:
        raise type(error)(f"{config.path}: {str(error).replace('--unit', 'units')}") from None


def with_preferences(display: Display, arguments: Arguments) -> Display:
    """Return the display with the file's choices where the flags make none."""
    if not CONFIG.get().path or arguments.every("get") or arguments.format in ("json", "jsonl", "csv"):
        return display
    preferred = preferred_display()
    digits = display.digits if arguments.every("digits") or arguments.every("round") else preferred.digits
    return display._replace(digits=digits, preferred=preferred.units)
