"""The two-body problem: say what you know, in any units, and get everything that follows.

>>> import orbitcalc
>>> print(f"{orbitcalc.circular(altitude='409 km').period.to('min'):.2f}")
92.74 min
"""

from importlib import import_module
from typing import Any

__version__ = "1.2.0"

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
    "fit",
    "flyby",
    "gravity",
    "lambert",
    "launch",
    "phasing",
    "propagate",
    "reduce",
    "rendezvous",
    "scatter",
    "transfer",
    "voyage",
    "worksheet",
]
# Where each name is defined, unless it is an exception or a calculation.
_MODULES = {
    "Result": "orbitcalc.api.result",
    "bodies": "orbitcalc.commands.bodies",
    "fit": "orbitcalc.api.fit",
    "worksheet": "orbitcalc.cli.worksheet.function",
}


def __getattr__(name: str) -> Any:
    """Load a public name on first use, so that the command line pays only for the command that it runs."""
    if name not in __all__:
        raise AttributeError(f"module 'orbitcalc' has no attribute {name!r}")
    errors = import_module("orbitcalc.core.errors")
    if name in _MODULES:
        found = getattr(import_module(_MODULES[name]), name)
    elif hasattr(errors, name):
        found = getattr(errors, name)
    else:
        command = import_module("orbitcalc.commands").load_command(name)
        found = import_module("orbitcalc.api.functions").function_for(command)
    globals()[name] = found
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
