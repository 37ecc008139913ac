"""Python keywords, as a Question."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import is_vector
from orbitcalc.core.errors import WHICH_MASS, InputError, did_you_mean
from orbitcalc.core.question import Given, Question
from orbitcalc.core.reading.objects import read_object
from orbitcalc.core.reading.parameters import by_parameter, parameter_name
from orbitcalc.core.reading.results import meant_among
from orbitcalc.core.reading.text import Style
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Problem


def in_keywords(message: str) -> str:
    """A message about flags, as one about keywords."""
    message = message.replace("--si", "si=True").replace("--all", "dir()")
    return re.sub(r"--([a-z][a-z0-9-]*)", lambda flag: flag[1].replace("-", "_"), message)


def question_of(problem: Problem, keywords: Mapping[str, Any]) -> tuple[Question, tuple[int, ...]]:
    """With its arrays broadcast and flattened, and the shape that they had."""
    types = {"solution": int} | {setting.name: setting.type for setting in problem.settings}
    settings = {name: value for name, value in keywords.items() if name in types and value is not None}
    for name, value in settings.items():
        if types[name] in (int, str) and not isinstance(
            value, int | np.integer if types[name] is int else str
        ):
            raise InputError(f"{name} needs {'a whole number' if types[name] is int else 'text'}.")
    style = Style(si=bool(keywords.get("si")) or problem.natural_units)
    givens = {name: read_object(name, value, style) for name, value in _parameters(settings.pop("param", {}))}
    for keyword, value in keywords.items():
        if keyword not in types and keyword != "si" and value is not None:
            given = read_object(_meant(problem, keyword), value, style)
            if given.name in givens:
                raise InputError(f"{given.name} is given twice, once as {keyword}. Leave one out.")
            givens[given.name] = given
    shapes = {name: _shape(given) for name, given in givens.items()}
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(f"{name} {each}" for name, each in shapes.items() if each)
        raise InputError(f"the arrays do not broadcast together: {sizes}.") from None
    flat = {name: _flattened(given, shape) for name, given in givens.items()}
    return Question(flat, {**settings, "si": bool(keywords.get("si"))}, math.prod(shape)), shape


def _parameters(param: Any) -> list[tuple[str, Any]]:
    """From a dictionary, or from texts as the flag takes them."""
    if isinstance(param, Mapping):
        return [(parameter_name(str(name)), value) for name, value in param.items()]
    texts = by_parameter(map(str, param if isinstance(param, list | tuple) else [param]))
    if repeated := [name for name, values in texts.items() if len(values) > 1]:
        raise InputError(f"{repeated[0]} is given twice. For several values, give an array in a dictionary.")
    return [(name, values[0]) for name, values in texts.items()]


def _meant(problem: Problem, keyword: str) -> str:
    name = quantity.name if (quantity := meant_among(keyword, problem.takes)) else keyword
    if name in problem.takes:
        return name
    if keyword == "mass":
        raise InputError(WHICH_MASS)
    remedy = did_you_mean(keyword, problem.takes, "help() lists the keywords.")
    raise InputError(f"{problem.command.replace('-', '_')}() takes no {keyword}. {remedy}")


def _shape(given: Given) -> tuple[int, ...]:
    return () if given.value is None else given.value.shape[is_vector(given.name) :]


def _flattened(given: Given, shape: tuple[int, ...]) -> Given:
    def flatten(array: Array) -> Array:
        rows = map(np.asarray, array if is_vector(given.name) else array[None])
        flat = np.stack([(row if row.size == 1 else np.broadcast_to(row, shape)).reshape(-1) for row in rows])
        return flat if is_vector(given.name) else flat[0]

    return given.transformed(flatten)
