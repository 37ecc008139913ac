"""A command as a Python function: it reads the keywords, solves, and wraps the answer."""

import inspect
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import OrbitWarning
from orbitcalc.solver.command import Command

if TYPE_CHECKING:
    from orbitcalc.api.result import Result

_ALIASES = {"elevation": "flight_path_angle", "separation": "semi_major_axis"}  # the ones worth offering


def keywords_of(command: Command) -> dict[str, str]:
    """With what each means."""
    meanings = {
        name: QUANTITIES[name].help if name != "body" else "a built-in body's name" for name in command.takes
    }
    meanings |= {alias: f"the same as {name}" for alias, name in _ALIASES.items() if name in meanings}
    meanings |= {setting.name: setting.help for setting in command.settings}
    return meanings | {"si": "read bare numbers as SI", "solution": "which of several solutions, from 1"}


def function_for(command: Command) -> Callable[..., "Result"]:
    def function(**keywords: Any) -> "Result":
        from orbitcalc.api.result import result_of  # loads astropy

        result = result_of(command, keywords)
        for text in result.cautions:
            warnings.warn(text, OrbitWarning, stacklevel=2)
        return result

    # Spelt out for help(), for completion in a notebook, and for pickle.
    meanings = keywords_of(command)
    function.__module__ = "orbitcalc"
    function.__name__ = function.__qualname__ = command.name.replace("-", "_")
    lines = "".join(f"\n    {name}: {meaning}" for name, meaning in meanings.items())
    function.__doc__ = f"{command.summary}\n\nKeywords:{lines}"
    parameters = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in meanings]
    vars(function)["__signature__"] = inspect.Signature(parameters, return_annotation="Result")
    return function
