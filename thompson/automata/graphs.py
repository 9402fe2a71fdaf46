"""Two walks of a graph that is given by a function, and the limit on all the work."""

import gc
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)
Label = TypeVar("Label")


class TooHard(Exception):
    """The analysis cannot give an answer. The message says why."""


class Effort:
    """Counts work, so that a verdict does not depend on the machine. A unit takes about 0.5 µs."""

    def __init__(self, most: int) -> None:
        self.left = most
        self._given = most

    @property
    def spent(self) -> int:
        return self._given - self.left

    def renew(self, most: int) -> None:
        """Allow this much from now on."""
        self._given = self.spent + most
        self.left = most

    def spend(self, units: int) -> None:
        self.left -= units
        if self.left < 0:
            raise TooHard("the analysis has passed its limit")

    @contextmanager
    def part(self, most: int) -> Iterator["Effort"]:
        """A smaller limit for one try. What that uses is taken from this one too."""
        part = Effort(most)
        try:
            yield part
        finally:
            self.left -= most - max(part.left, 0)


@contextmanager
def without_collecting() -> Iterator[None]:
    """For work that makes many small objects and few cycles. Collecting would double its time."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def strong_components(
    roots: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> list[list[Vertex]]:
    """Tarjan's algorithm. A component comes before all those that it leads to."""
    components: list[list[Vertex]] = []
    finished: set[Vertex] = set()
    lowest: dict[Vertex, int] = {}  # the least depth in `stack` that a vertex is known to reach
    stack: list[Vertex] = []
    walk: list[tuple[Vertex, int, Iterator[Vertex]]] = []

    def enter(vertex: Vertex) -> None:
        lowest[vertex] = len(stack)
        walk.append((vertex, len(stack), iter(successors(vertex))))
        stack.append(vertex)

    for root in roots:
        if root not in lowest:
            enter(root)
        while walk:
            vertex, depth, following = walk[-1]
            for target in following:
                if target not in lowest:
                    enter(target)
                    break
                if target not in finished and lowest[target] < lowest[vertex]:
                    lowest[vertex] = lowest[target]
            else:
                walk.pop()
                if lowest[vertex] == depth:
                    components.append(stack[depth:])
                    finished.update(stack[depth:])
                    del stack[depth:]
                else:
                    lowest[walk[-1][0]] = min(lowest[walk[-1][0]], lowest[vertex])
    return components[::-1]


def shortest_path(
    starts: Iterable[Vertex],
    steps: Callable[[Vertex], Iterable[tuple[Label, Vertex]]],
    is_goal: Callable[[Vertex], bool],
) -> tuple[Vertex, list[Label], Vertex] | None:
    """The start, the labels and the end of a shortest path to a goal. It may be empty."""
    came_from: dict[Vertex, tuple[Label, Vertex] | None] = dict.fromkeys(starts)
    goal = next(filter(is_goal, came_from), None)
    waiting = deque(came_from)
    while waiting and goal is None:
        vertex = waiting.popleft()
        for label, target in steps(vertex):
            if target not in came_from:
                came_from[target] = label, vertex
                waiting.append(target)
                if is_goal(target):
                    goal = target
                    break
    if goal is None:
        return None
    labels = []
    start = goal
    while (step := came_from[start]) is not None:
        label, start = step
        labels.append(label)
    return start, labels[::-1], goal
