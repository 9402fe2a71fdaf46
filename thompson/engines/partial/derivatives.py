"""Brzozowski's derivatives, on an NFA with lookarounds and atomic groups.

A thread is a state and some conditions on the text to come. A condition is again a set of threads,
one of which must finish, or none of which may. A character moves them all on together.

- A lookahead adds its body as a condition.
- An atomic group takes its first way that works. So the second arm of a split inside it has the
  condition that the first arm cannot finish the group.
- A lookbehind is answered from the context, which carries along, for each state of its body,
  whether that could finish on the text so far.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from thompson.errors import UnsupportedError
from thompson.nfa.anchors import NOTHING, holds
from thompson.nfa.states import NFA

# In place of a thread's state:
FINISHED = -1  # only its conditions are left
TEXT_ENDS = -2  # it finishes if no character follows
STARTING = -3  # it starts the pattern at every position from here on

_DEEPEST = 50  # nested lookarounds and atomic groups, each of which recurses


class Condition(NamedTuple):
    negated: bool
    threads: frozenset[Thread]


class Thread(NamedTuple):
    state: int
    goal: int = 0  # it finishes at the end of the atomic group of this depth; 0 is the whole body
    conditions: frozenset[Condition] = frozenset()


Threads = frozenset[Thread]
CERTAIN = Thread(FINISHED)


class Context(NamedTuple):
    """What the text so far means to the anchors and lookbehinds."""

    before: int  # a character that no anchor can tell from the last one
    # For a lookbehind's consuming state and a goal: the finished threads that it has here.
    behind: frozenset[tuple[tuple[int, int], Threads]] = frozenset()


class TooMuchWork(Exception):
    pass


class Automaton:
    """With `whole`, the pattern finishes only at the end of the text."""

    def __init__(self, nfa: NFA, whole: bool) -> None:
        self.nfa = nfa
        self.whole = whole
        self.work = 0  # moves followed so far
        self.work_limit = 0
        self.atomic_depths: dict[int, int] = {}
        self.reads_backward: set[int] = set()
        self._find_settings()
        self.behind_keys = [
            (i, goal)
            for i in self.reads_backward
            if nfa.states[i].kind == "chars"
            for goal in range(self.atomic_depths[i] + 1)
        ]
        self._anchor_sets = list({s.node.chars for s in nfa.states if s.kind == "anchor"})
        self._alike: dict[tuple[bool, ...], int] = {}

    def _find_settings(self) -> None:
        work = [(self.nfa.start, 0, False, 0)]
        for i, depth, backward, nesting in work:
            if i < 0 or i in self.atomic_depths:
                continue
            if nesting > _DEEPEST:
                raise UnsupportedError("the lookarounds and atomic groups are nested too deep")
            self.atomic_depths[i] = depth
            if backward:
                self.reads_backward.add(i)
            state = self.nfa.states[i]
            deeper = (state.kind == "atomic") - (state.kind == "commit")
            work.append((state.next, depth + deeper, backward, nesting + deeper))
            if state.kind == "look":
                work.append((state.other, 0, state.node.behind, nesting + 1))
            elif state.kind != "atomic":
                work.append((state.other, depth, backward, nesting))

    def neighbour(self, code: int) -> int:
        """One character for all that look the same to the anchors."""
        seen = (code == NOTHING, *[code in chars for chars in self._anchor_sets])
        return self._alike.setdefault(seen, code)

    def spend(self, moves: int) -> None:
        self.work += moves
        if self.work > self.work_limit:
            raise TooMuchWork


class Reading:
    """What one character, or NOTHING for the end of the text, does in one context."""

    def __init__(self, automaton: Automaton, context: Context, code: int) -> None:
        self.automaton = automaton
        self.states = automaton.nfa.states
        self.before = context.before
        self.behind = dict(context.behind)
        self.code = code
        self.closures: dict[tuple[int, int, int], Threads] = {}
        self.derivatives: dict[Thread, Threads] = {}
        self.next_context = Context(automaton.neighbour(code), frozenset(self._next_behind()))

    def _next_behind(self) -> Iterator[tuple[tuple[int, int], Threads]]:
        self.automaton.spend(len(self.automaton.behind_keys))
        for i, goal in self.automaton.behind_keys:
            state = self.states[i]
            if self.code in state.node.chars and (threads := self.closure(state.next, 0, goal)):
                yield (i, goal), threads

    def derivative(self, thread: Thread) -> Threads:
        """What becomes of a thread."""
        if thread not in self.derivatives:
            self.derivatives[thread] = self._derive(thread)
        return self.derivatives[thread]

    def _derive(self, thread: Thread) -> Threads:
        conditions: frozenset[Condition] | None = frozenset()
        for negated, threads in thread.conditions:
            conditions = _with(conditions, negated, self._derive_all(threads))
        if conditions is None:
            return frozenset()
        if thread.state == FINISHED or (thread.state == TEXT_ENDS and self.code == NOTHING):
            own = frozenset([CERTAIN])
        elif thread.state == TEXT_ENDS:
            own = frozenset()
        elif thread.state == STARTING:
            own = self.closure(self.automaton.nfa.start, 0, 0) | {thread}
        else:
            own = self.closure(thread.state, 0, thread.goal)
        self.automaton.spend(1 + len(own))
        return frozenset(_also(own, conditions)) if conditions else own

    def _derive_all(self, threads: Threads) -> Threads:
        self.automaton.spend(len(threads))
        return frozenset().union(*map(self.derivative, threads))

    def closure(self, start: int, empty: int, goal: int) -> Threads:
        """Follow the free moves from a state, and then the character.

        `empty` counts the enclosing loop iterations that have consumed nothing yet.
        """
        if (start, empty, goal) not in self.closures:
            self.closures[start, empty, goal] = frozenset(self._close(start, empty, goal))
        return self.closures[start, empty, goal]

    def _close(self, start: int, empty: int, goal: int) -> Iterator[Thread]:
        automaton = self.automaton
        work: list[tuple[int, int, frozenset[Condition]]] = [(start, empty, frozenset())]
        seen = set(work)
        for i, empty, conditions in work:
            automaton.spend(1)
            state = self.states[i]
            if state.kind == "chars" and i in automaton.reads_backward:
                finished = self.behind.get((i, goal), frozenset())
                yield from _also(self._derive_all(finished), conditions)
            elif state.kind == "chars":
                if self.code in state.node.chars:
                    yield Thread(state.next, goal, conditions)
            elif state.kind == "accept":
                if self.code == NOTHING or not (automaton.whole and i == automaton.nfa.accept):
                    yield Thread(FINISHED, 0, conditions)
            elif state.kind == "commit" and automaton.atomic_depths[i] == goal:
                yield Thread(FINISHED, 0, conditions)
            else:
                for target, count, more in self._free_moves(i, empty, goal, conditions):
                    if more is not None and (target, count, more) not in seen:
                        seen.add((target, count, more))
                        work.append((target, count, more))

    def _free_moves(
        self, i: int, empty: int, goal: int, conditions: frozenset[Condition]
    ) -> list[tuple[int, int, frozenset[Condition] | None]]:
        """Each with its conditions, or None if they have failed."""
        state = self.states[i]
        onward: frozenset[Condition] | None = conditions
        if state.kind == "split":
            depth = self.automaton.atomic_depths[i]
            if depth > goal:
                onward = _with(conditions, True, self.closure(state.next, empty, depth))
            return [(state.next, empty, conditions), (state.other, empty, onward)]
        if state.kind == "check" and empty:
            return [(state.other, empty - 1, conditions)]
        if state.kind == "look":
            onward = _with(conditions, state.node.negated, self.closure(state.other, 0, 0))
        elif state.kind == "anchor" and not holds(state.node, self.before, self.code, False):
            holds_if_last = holds(state.node, self.before, self.code, True)
            onward = _with(conditions, False, frozenset([Thread(TEXT_ENDS)] * holds_if_last))
        return [(state.next, empty + (state.kind == "enter"), onward)]


def _with(
    conditions: frozenset[Condition] | None, negated: bool, threads: Threads
) -> frozenset[Condition] | None:
    """The conditions and one more, which is dropped if it is settled. None if they have failed."""
    if conditions is None:
        return None
    if not threads or CERTAIN in threads:
        return conditions if bool(threads) != negated else None
    return conditions | {Condition(negated, threads)}


def _also(threads: Iterable[Thread], conditions: frozenset[Condition]) -> Iterator[Thread]:
    for state, goal, own in threads:
        yield Thread(state, goal, own | conditions)
