"""The commands, a module each: the laws it uses, what it presumes, and what it warns of."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from orbitcalc.solver.problem import Problem


def problem_of(command: str) -> "Problem":
    """Loaded on first use, so that a call pays only for its own command."""
    problem: Problem = import_module(f"orbitcalc.problems.{command.replace('-', '_')}").PROBLEM
    return problem
