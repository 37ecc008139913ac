"""The search for the shortest working, which the planner, the derivation and the advice all use.

It is Dijkstra's method for steps with several inputs. An option waits until all that it needs is known, and
the ready ones come out cheapest first. A variable costs the sum of the different steps behind it, so a
step that two of its inputs share counts once.
"""

import heapq
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import Generic, Self, TypeVar

Option = TypeVar("Option")
Priority = tuple[int, ...]


class Frontier(Generic[Option]):
    """The options that are waiting or ready, and what each known variable cost."""

    def __init__(
        self,
        needs: Callable[[Option], Sequence[str]],
        priority: Callable[[Option, "Frontier[Option]"], Priority | None],
    ) -> None:
        """`priority` is asked when an option becomes ready. It returns None for one that is of no use."""
        self._needs, self._priority = needs, priority
        # Each unit of cost is one bit, so that a union of steps is an OR, and its cost a count of bits.
        self._behind: dict[str, int] = {}
        self._bits_used = 0
        self._waiting: dict[str, tuple[tuple[int, Option], ...]] = {}
        self._ready: list[tuple[Priority, int, Option]] = []
        self._added = 0

    def copy(self) -> Self:
        twin = copy(self)
        twin._behind, twin._waiting, twin._ready = dict(self._behind), dict(self._waiting), list(self._ready)
        return twin

    def add(self, options: Sequence[Option]) -> None:
        """Add options. Of two with the same priority, the one that was added first comes out first."""
        self._queue(enumerate(options, self._added))
        self._added += len(options)

    def knows(self, name: str) -> bool:
        return name in self._behind

    def learn(self, name: str, inputs: Iterable[str] = (), cost: int = 0) -> None:
        """Make a variable known, by a step of this cost from these inputs."""
        self._behind[name] = self._steps_behind(inputs) | ((1 << cost) - 1) << self._bits_used
        self._bits_used += cost
        self._queue(self._waiting.pop(name, ()))

    def cost_of(self, names: Iterable[str]) -> int:
        return self._steps_behind(names).bit_count()

    def pop(self) -> tuple[Priority, int, Option] | None:
        """Remove the cheapest ready option, and return it with its priority and its place in the queue."""
        return heapq.heappop(self._ready) if self._ready else None

    def put_back(self, priority: Priority, place: int, option: Option) -> None:
        heapq.heappush(self._ready, (priority, place, option))

    def _steps_behind(self, names: Iterable[str]) -> int:
        steps = 0
        for name in names:
            steps |= self._behind[name]
        return steps

    def _queue(self, entries: Iterable[tuple[int, Option]]) -> None:
        for entry in entries:
            place, option = entry
            for name in self._needs(option):
                if name not in self._behind:
                    self._waiting[name] = (*self._waiting.get(name, ()), entry)
                    break
            else:
                if (priority := self._priority(option, self)) is not None:
                    self.put_back(priority, place, option)
