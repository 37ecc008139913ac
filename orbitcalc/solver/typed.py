"""What typed values add to solving: the central body's figures before it, warnings and arithmetic after."""

from dataclasses import replace

import numpy as np

from orbitcalc.core.quantity import Derived
from orbitcalc.core.question import Question
from orbitcalc.core.wording import Message
from orbitcalc.reading.central_body import resolved
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Notice, Solution
from orbitcalc.solver.state import Split


def resolved_for(command: Command, question: Question) -> Question:
    return resolved(question, command.takes, from_surface=command.name == "launch")


def completed(solution: Solution) -> Solution:
    """With the warnings about how its values were read, and the arithmetic asked of its results."""
    question = solution.question
    warnings = [text for given in question.givens.values() for text in given.warnings]
    warnings += [text for name in question.derived for text in name.warnings]
    if not warnings and not question.derived:
        return solution
    values = dict(solution.values)
    for name in question.derived:
        if all(each in values for each in name.needs):
            value = name.evaluate(values, solution.natural)
            exists = np.isfinite(np.atleast_2d(value)).all(axis=0)
            if exists.all():
                values[name] = value + 0.0
            elif exists.any():
                raise Split(exists)

    def remedy(name: str) -> str:
        if not isinstance(name, Derived):
            return solution.remedy(name)
        return next((solution.remedy(each) for each in name.needs if each not in values), "")

    notices = [Notice(np.array([True]), Message((text,))) for text in dict.fromkeys(warnings)]
    return replace(solution, values=values, notices=[*notices, *solution.notices], remedy=remedy)
