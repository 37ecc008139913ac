"""Planning: which law gives each quantity that can be reached, by the shortest working."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count

from orbitcalc.solver.directions import Direction, directions_of
from orbitcalc.solver.rules import Caution, Law, Rank, Rule, names_in


class Planner:
    """Offers each rule once, as soon as all that it mentions is known. It computes nothing."""

    def __init__(self) -> None:
        self.laws: list[Law] = []
        self._steps_behind: dict[str, int] = {}  # for each known name, a bit for each unit of its working
        self._derived: set[str] = set()
        self._next_bit = 0
        self._waiting: dict[str, list[tuple[int, Direction | Caution]]] = defaultdict(list)
        self._ready: list[tuple[int, int, int, Direction | Caution]] = []
        self._order = count()

    def use(self, rules: Iterable[Rule]) -> None:
        for rule in rules:
            if isinstance(rule, Law):
                self.laws.append(rule)
                for direction in directions_of(rule):
                    self._queue(next(self._order), direction)
            else:
                self._queue(next(self._order), rule)

    def knows(self, name: str) -> bool:
        return name in self._steps_behind

    def learn(self, name: str, direction: Direction | None = None) -> None:
        self._steps_behind[name] = 0
        if direction:
            self._derived.add(name)
            weight = _weight(direction)
            self._steps_behind[name] = self._behind(direction) | ((1 << weight) - 1) << self._next_bit
            self._next_bit += weight
        for order, rule in self._waiting.pop(name, ()):
            self._queue(order, rule)

    def offers(self) -> Iterator[Direction | Caution]:
        while self._ready:
            rule = heapq.heappop(self._ready)[-1]
            if isinstance(rule, Caution) or not any(
                map(self.knows, (rule.gives, *names_in(rule.law.unless)))
            ):
                yield rule

    def _behind(self, direction: Direction) -> int:
        steps = 0
        for name in direction.inputs:
            steps |= self._steps_behind[name]
        return steps

    def _queue(self, order: int, rule: Direction | Caution) -> None:
        known = self._steps_behind
        if isinstance(rule, Direction) and rule.gives in known:
            return
        for name in rule.needs:
            if name not in known:
                self._waiting[name].append((order, rule))
                return
        if isinstance(rule, Caution):  # limits go before any law that they guard
            heapq.heappush(self._ready, (-1, 0, order, rule))
        elif rule.exists:
            # What keeps its digits goes first, however long, and what has several solutions last.
            doubt = int(rule.second_best or not self._derived.isdisjoint(rule.magnified))
            if rule.several or rule.law.rank is Rank.LAST_RESORT:
                doubt = 2 + rule.second_best
            length = self._behind(rule).bit_count() + _weight(rule)
            heapq.heappush(self._ready, (doubt, length, order, rule))


def _weight(direction: Direction) -> int:
    return int(direction.law.rank) if direction.law.name else 0
