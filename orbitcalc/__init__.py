"""The two-body problem: say what you know, in any units, and get everything that follows.

>>> import orbitcalc
>>> print(f"{orbitcalc.circular(altitude='409 km').period.to('min'):.2f}")
92.74 min
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "1.0.0"

if TYPE_CHECKING:
    from orbitcalc.api.result import Result
    from orbitcalc.core.errors import (
        ConflictError,
        ImpossibleError,
        InputError,
        MissingError,
        NumericalError,
        OrbitError,
        OrbitWarning,
        UnitError,
    )
    from orbitcalc.problems.binary_mass import binary_mass
    from orbitcalc.problems.bodies import bodies
    from orbitcalc.problems.central import central
    from orbitcalc.problems.circular import circular
    from orbitcalc.problems.classify import classify
    from orbitcalc.problems.ellipse import ellipse
    from orbitcalc.problems.lambert import lambert
    from orbitcalc.problems.launch import launch
    from orbitcalc.problems.propagate import propagate
    from orbitcalc.problems.reduce import reduce
    from orbitcalc.problems.scatter import scatter
    from orbitcalc.problems.transfer import transfer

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
    "central",
    "circular",
    "classify",
    "ellipse",
    "lambert",
    "launch",
    "propagate",
    "reduce",
    "scatter",
    "transfer",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line pays only for the command it runs.
    if name not in __all__:
        raise AttributeError(f"module 'orbitcalc' has no attribute {name!r}")
    module = "core.errors" if name.endswith(("Error", "Warning")) else f"problems.{name}"
    module = "api.result" if name == "Result" else module
    return getattr(import_module(f"orbitcalc.{module}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
