"""The laws run forwards, from many guesses of the freedoms at once.

A route is planned for one guess, as for any problem, and replayed on all those that meet its conditions.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Question, take
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command, Premise
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.rules import Law
from orbitcalc.solver.state import Choices, Refusal, Retry, SolveState

# The guesses that take none of this many routes are of no use anyway.
MOST_ROUTES = 24


class Forward:
    def __init__(self, command: Command, laws: Sequence[Law], facts: Mapping[str, Any]) -> None:
        self.command, self.laws = command, laws
        self.facts = {name: np.atleast_1d(value) for name, value in facts.items()}
        self.routes: list[SolveState] = []
        self._ways: dict[tuple[str, ...], list[tuple[SolveState, list[str]]]] = {}

    def explore(self, guesses: Mapping[str, Array], size: int, wanted: Collection[str] = ()) -> None:
        """Plan the routes that these guesses take, unless the known ones give all that is wanted."""
        strays = np.full(size, not wanted)
        for value in self.values(guesses, size, wanted).values():
            strays |= np.isnan(np.atleast_2d(value)).any(axis=0)
        for route in self.routes if strays.any() else ():
            strays &= ~self._takes(route, guesses)
        for _ in range(MOST_ROUTES):
            if not strays.any():
                break
            first = np.flatnonzero(strays)[:1]
            strays[first] = False
            if planned := self._planned({name: take(value, first) for name, value in guesses.items()}):
                self.routes.append(planned)
                self._ways.clear()
                strays &= ~self._takes(planned, guesses)

    def values(self, guesses: Mapping[str, Array], size: int, wanted: Collection[str]) -> dict[str, Array]:
        """NaN where a guess has no such thing."""
        found = {name: np.full((3, size) if QUANTITIES[name].vector else size, np.nan) for name in wanted}
        lacking = {name: np.ones(size, bool) for name in wanted}
        for route, names in self._ways_to(tuple(wanted)):
            rows = np.flatnonzero(np.any([lacking[name] for name in names], axis=0))
            if not len(rows):
                continue
            replay = _Replay(route, {**self.facts, **{n: take(v, rows) for n, v in guesses.items()}})
            for name in names:
                value, valid = replay[name], replay.valid.get(name, True)
                found[name][..., rows] = np.where(valid & lacking[name][rows], value, found[name][..., rows])
                lacking[name][rows] &= ~np.asarray(valid)
        return found

    def _ways_to(self, wanted: tuple[str, ...]) -> list[tuple[SolveState, list[str]]]:
        """Each route, with the names that it reaches in a way that no earlier route does."""
        if wanted not in self._ways:
            ways: dict[object, int] = {}
            self._ways[wanted] = []
            for route in self.routes:
                new: list[str] = []
                numbers: dict[str, int] = {}
                for name, step in route.steps.items():
                    assert step.direction
                    way = (step.direction, step.branch, *map(numbers.get, step.direction.needs))
                    if way not in ways and name in wanted:
                        new.append(name)
                    numbers[name] = ways.setdefault(way, len(ways))
                if route is self.routes[0]:
                    new += [name for name in wanted if name in route.values and name not in route.steps]
                if new:
                    self._ways[wanted].append((route, new))
        return self._ways[wanted]

    def _planned(self, guess: Mapping[str, Array]) -> SolveState | None:
        choices = Choices()
        while True:  # each retry settles one more of the finitely many directions
            route = SolveState(self.command, Question({}, {}), Premise(), choices)
            for name, value in {**self.facts, **guess}.items():
                route.store(name, value)
            route.use(self.laws)
            try:
                route.plan()
            except Retry as retry:
                choices = retry.choices[0]
            except Refusal:
                return None
            else:
                return route

    def _takes(self, route: SolveState, guesses: Mapping[str, Array]) -> Array:
        replay = _Replay(route, {**self.facts, **guesses})
        same = np.array([True])
        for condition, held in route.tested.items():
            same = same & (evaluate(condition, replay) == held)
        return same


class _Replay(dict[str, Array]):
    """Values by one route, computed when they are read."""

    def __init__(self, route: SolveState, known: Mapping[str, Array]) -> None:
        super().__init__(known)
        self.route = route
        self.valid: dict[str, Array] = {}  # the rows that met every condition on the way to each
        self._met: dict[str, Array] = {}

    def __missing__(self, name: str) -> Array:
        step = self.route.steps[name]
        assert step.direction
        self[name] = value = step.direction.solutions(self)[step.branch]
        valid = np.array([True])
        for condition in step.direction.conditions:
            if condition not in self._met:
                self._met[condition] = evaluate(condition, self)
            valid = valid & self._met[condition]
        for source in step.direction.needs:
            valid = valid & self.valid.get(source, True)
        if not QUANTITIES[name].vector and QUANTITIES[name].kind.numeric:
            valid = valid & np.isfinite(value) & QUANTITIES[name].allowed.admits(value)
        self.valid[name] = valid
        return value
