"""What every Python function does: read the keywords, solve, and wrap the answer."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import OrbitWarning
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result

Function = TypeVar("Function", bound=Callable[..., Any])


def givens_of(keywords: type) -> tuple[str, ...]:
    values = (name for name, type_ in keywords.__annotations__.items() if type_ not in (bool, str))
    return tuple(name for name in values if name in QUANTITIES or name == "body")


def documented(problem: Problem) -> Callable[[Function], Function]:
    """Spell out a function's keywords, for help() and for completion in a notebook."""

    def decorate(function: Function) -> Function:
        meanings = {
            name: QUANTITIES[name].help if name != "body" else "a built-in body's name"
            for name in problem.takes
        }
        meanings |= {setting.name: setting.help for setting in problem.settings}
        meanings |= {"si": "read bare numbers as SI", "solution": "which of several solutions, from 1"}
        lines = "".join(f"\n    {name}: {meaning}" for name, meaning in meanings.items())
        function.__doc__ = f"{inspect.cleandoc(function.__doc__ or '')}\n\nKeywords:{lines}"
        parameters = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in meanings
        ]
        vars(function)["__signature__"] = inspect.Signature(parameters, return_annotation="Result")
        return function

    return decorate


def answer(problem: Problem, keywords: Mapping[str, Any]) -> "Result":
    from orbitcalc.api.result import result_of  # loads astropy

    result = result_of(problem, keywords)
    for text in result.cautions:
        warnings.warn(text, OrbitWarning, stacklevel=3)
    return result
