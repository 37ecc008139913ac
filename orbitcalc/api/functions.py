"""A command as a Python function, which reads the keywords, solves, and wraps the answer."""

import inspect
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from orbitcalc.commands.listing import role_lines, usual_names
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import OrbitWarning
from orbitcalc.reading.config import FileName, configured_call
from orbitcalc.solver.command import Command

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


def function_for(command: Command) -> Callable[..., "Result"]:
    """Return the public function of a command, such as `orbitcalc.ellipse`."""

    def function(*, config: FileName | None = None, symbols: bool | None = None, **keywords: Any) -> "Result":
        from orbitcalc.api.keywords import is_in_symbols  # loads astropy
        from orbitcalc.api.result import result_of

        with configured_call(config):
            if is_in_symbols(symbols, keywords):
                from orbitcalc.api.symbolic_result import symbolic_result_of  # loads SymPy

                result: Result = symbolic_result_of(command, keywords)
            else:
                result = result_of(command, keywords)
        for text in result.cautions:
            warnings.warn(text, OrbitWarning, stacklevel=2)
        return result

    # These are for help(), for completion in a notebook, and for pickle.
    function.__module__ = "orbitcalc"
    function.__name__ = function.__qualname__ = command.name.replace("-", "_")
    function.__doc__ = _docstring(command)
    parameters = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in keywords_of(command)
    ]
    vars(function)["__signature__"] = inspect.Signature(parameters, return_annotation="Result")
    return function


def keywords_of(command: Command) -> list[str]:
    """Return the keywords in a function's signature, which include the folded ones."""
    return list(dict.fromkeys([*_usual_keywords(command), *command.takes]))


def _usual_keywords(command: Command) -> dict[str, str]:
    """Return the keywords that the docstring lists, each with its meaning."""
    meanings, aliases = {}, {}
    for name in usual_names(command, command.takes):
        if name == "body":
            meanings[name] = "a body's name, built in or your own"
            continue
        quantity = QUANTITIES[name]
        meanings[name] = quantity.help
        if quantity.aliases:  # all of them work, but only the first is offered, as in --help
            aliases[quantity.aliases[0]] = f"the same as {name}"
    settings = {setting.name: setting.help for setting in command.settings}
    shared = {"si": "read bare numbers as SI", "solution": "which of several solutions, from 1"}
    shared["symbols"] = "take letters as values, and answer in SymPy expressions"
    shared["config"] = "a TOML file of your own bodies, in place of the usual one"
    return meanings | aliases | settings | shared


def _docstring(command: Command) -> str:
    lines = [command.summary, "", "Keywords:"]
    lines += [f"    {name}: {meaning}" for name, meaning in _usual_keywords(command).items()]
    if roles := role_lines(command):
        lines += ["", "More keywords:", *(f"    {line}" for line in roles)]
    return "\n".join(lines)
