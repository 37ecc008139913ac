"""Planning: which law gives each quantity that can be reached, by the shortest working."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from orbitcalc.solver.rules import Caution, Law, Rank, Rule, Shortcut, names_in
from orbitcalc.solver.solved_forms import SolvedForm, solved_forms


class Planner:
    """Offers each rule once, as soon as all that it mentions is known. It computes nothing."""

    def __init__(self) -> None:
        self.laws: list[Law] = []
        self.shortcuts: list[Law] = []
        self._steps_behind: dict[str, int] = {}  # for each known name, a bit for each unit of its working
        self._derived: set[str] = set()
        self._next_bit = 0
        self._waiting: dict[str, list[tuple[int, SolvedForm | Caution]]] = defaultdict(list)
        self._ready: list[tuple[int, int, int, SolvedForm | Caution]] = []
        self._count = 0

    def use(self, rules: Iterable[Rule]) -> None:
        laws, shortcuts, offers = _opened(tuple(rules))
        self.laws += laws
        self.shortcuts += shortcuts
        self._queue(enumerate(offers, self._count))
        self._count += len(offers)

    def knows(self, name: str) -> bool:
        return name in self._steps_behind

    def learn(self, name: str, direction: SolvedForm | None = None) -> None:
        self._steps_behind[name] = 0
        if direction:
            self._derived.add(name)
            weight = _weight(direction)
            self._steps_behind[name] = self._behind(direction) | ((1 << weight) - 1) << self._next_bit
            self._next_bit += weight
        self._queue(self._waiting.pop(name, ()))

    def offers(self, tested: Mapping[str, bool]) -> Iterator[SolvedForm | Caution]:
        """`tested` says whether each condition tried so far held, and may grow meanwhile."""
        while self._ready:
            doubt, length, order, rule = heapq.heappop(self._ready)
            if isinstance(rule, Caution):
                yield rule
            elif not self._needless(rule) and False not in map(tested.get, rule.conditions) and rule.exists:
                # Judged only now, since that means rearranging it, and most are overtaken before.
                if (judged := self._doubt(rule)) == doubt:
                    yield rule
                else:
                    heapq.heappush(self._ready, (judged, length, order, rule))

    def _needless(self, direction: SolvedForm) -> bool:
        return any(map(self.knows, (direction.gives, *names_in(direction.law.unless))))

    def _doubt(self, direction: SolvedForm) -> int:
        """What keeps its digits goes first, however long, and what has several solutions last."""
        if direction.several or direction.law.rank is Rank.LAST_RESORT:
            return 2 + direction.second_best
        return int(direction.second_best or not self._derived.isdisjoint(direction.magnified))

    def _behind(self, direction: SolvedForm) -> int:
        steps = 0
        for name in direction.inputs:
            steps |= self._steps_behind[name]
        return steps

    def _queue(self, entries: Iterable[tuple[int, SolvedForm | Caution]]) -> None:
        known = self._steps_behind
        for entry in entries:
            order, rule = entry
            if isinstance(rule, SolvedForm) and rule.gives in known:
                continue
            for name in rule.needs:
                if name not in known:
                    self._waiting[name].append(entry)
                    break
            else:
                if isinstance(rule, Caution):  # limits go before any law that they guard
                    heapq.heappush(self._ready, (-1, 0, order, rule))
                else:
                    length = self._behind(rule).bit_count() + _weight(rule)
                    heapq.heappush(self._ready, (0, length, order, rule))


@lru_cache(maxsize=128)
def _opened(rules: tuple[Rule, ...]) -> tuple[list[Law], list[Law], list[SolvedForm | Caution]]:
    """The laws among them; the shortcuts; and all but those, with each law as its directions."""
    shortcuts: list[Law] = [rule for rule in rules if isinstance(rule, Shortcut)]
    rules = tuple(rule for rule in rules if not isinstance(rule, Shortcut))
    offers: list[SolvedForm | Caution] = []
    for rule in rules:
        offers += solved_forms(rule) if isinstance(rule, Law) else [rule]
    return [rule for rule in rules if isinstance(rule, Law)], shortcuts, offers


def _weight(direction: SolvedForm) -> int:
    return int(direction.law.rank) if direction.law.name else 0
