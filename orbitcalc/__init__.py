"""The two-body problem: say what you know, in any units, and get everything that follows.

>>> import orbitcalc
>>> print(f"{orbitcalc.circular(altitude='409 km').period.to('min'):.2f}")
92.74 min
"""

from importlib import import_module
from typing import Any

__version__ = "1.1.0"

__all__ = [
    "ConflictError",
    "ImpossibleError",
    "InputError",
    "MissingError",
    "NumericalError",
    "OrbitError",
    "OrbitWarning",
    "Result",
    "UnitError",
    "binary_mass",
    "bodies",
    "burn",
    "central",
    "circular",
    "classify",
    "ellipse",
    "flyby",
    "gravity",
    "lambert",
    "launch",
    "phasing",
    "propagate",
    "reduce",
    "scatter",
    "transfer",
    "voyage",
    "worksheet",
]
_HOMES = {
    "Result": "orbitcalc.api.result",
    "bodies": "orbitcalc.commands.bodies",
    "worksheet": "orbitcalc.cli.worksheet.function",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line pays only for the command it runs.
    if name not in __all__:
        raise AttributeError(f"module 'orbitcalc' has no attribute {name!r}")
    if name in _HOMES or name.endswith(("Error", "Warning")):
        found = getattr(import_module(_HOMES.get(name, "orbitcalc.core.errors")), name)
    else:
        command = import_module("orbitcalc.commands").load_command(name)
        found = import_module("orbitcalc.api.functions").function_for(command)
    globals()[name] = found
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
