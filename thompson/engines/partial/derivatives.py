"""Brzozowski's derivatives, on an NFA with lookarounds and atomic groups.

A thread is a state and some conditions on the text to come. A condition is again a set of threads,
one of which must finish, or none of which may. A character moves them all on together.

- A lookahead adds its body as a condition.
- An atomic group takes its first way that works. So the second arm of a split inside it has the
  condition that the first arm cannot finish the group.
- A lookbehind is answered from the context, which carries along, for each state of its body,
  whether that could finish on the text so far.

automata/places.py decides the same tests from the end of a text backward. Here the end is not
known, so that would take the places of all texts. `(?=.{20}a)` has two million of those, and only
22 derivatives.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from thompson.automata.classes import Symbols, representatives
from thompson.automata.graphs import Effort
from thompson.automata.ordered import OrderedBody, OrderedNFA, OrderedState
from thompson.nfa.anchors import NOTHING, holds
from thompson.nfa.states import NFA

# In place of a thread's state:
FINISHED = -1  # only its conditions are left
TEXT_ENDS = -2  # it finishes if no character follows
STARTING = -3  # it starts the pattern at every position from here on


class Condition(NamedTuple):
    negated: bool
    threads: frozenset["Thread"]


class Thread(NamedTuple):
    state: int
    goal: int = 0  # it finishes at the end of the atomic group of this depth; 0 is the whole body
    conditions: frozenset[Condition] = frozenset()


Threads = frozenset[Thread]
CERTAIN = Thread(FINISHED)


class TextContext(NamedTuple):
    """What the text so far means to the anchors and lookbehinds."""

    before: int  # a character that no anchor can tell from the last one
    # For a lookbehind's consuming state and a goal: the finished threads that it has here.
    behind: frozenset[tuple[tuple[int, int], Threads]] = frozenset()


class Derivatives:
    """What the transitions of a pattern share. With `whole`, it must reach the text's end."""

    def __init__(self, nfa: NFA, is_text: bool, whole: bool, effort: Effort) -> None:
        self.effort = effort
        self.symbols = Symbols([nfa], is_text, effort)
        ordered = OrderedNFA(self.symbols, effort)
        self.start = ordered.add(nfa, OrderedBody(needs_text_end=whole))
        self.states = ordered.states
        self.behind_keys = [
            (i, goal)
            for i, state in enumerate(self.states)
            if state.kind == "chars" and state.body.is_behind
            for goal in range(state.body.depth + 1)
        ]
        sets = {state.source.chars for state in self.states if state.kind == "anchor"}
        self._neighbours = representatives(self.symbols.codes, sets)

    @property
    def work(self) -> int:
        """The moves followed so far."""
        return self.effort.spent

    def neighbour(self, code: int) -> int:
        """One character for all that look the same to the anchors."""
        if code == NOTHING:
            return NOTHING
        return self._neighbours[self.symbols.codes[self.symbols.of(code)]]


class Transition:
    """What one character, or NOTHING for the end of the text, does in one context."""

    def __init__(self, automaton: Derivatives, context: TextContext, code: int) -> None:
        self.automaton = automaton
        self.effort = automaton.effort
        self.states = automaton.states
        self.before = context.before
        self.behind = dict(context.behind)
        self.code = code
        self.closures: dict[tuple[int, int], Threads] = {}
        self.derivatives: dict[Thread, Threads] = {}
        self.next_context = TextContext(automaton.neighbour(code), frozenset(self._next_behind()))

    def _next_behind(self) -> Iterator[tuple[tuple[int, int], Threads]]:
        self.effort.spend(len(self.automaton.behind_keys))
        for i, goal in self.automaton.behind_keys:
            state = self.states[i]
            if self.code in state.source.chars and (threads := self.closure(state.next, goal)):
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
            own = self.closure(self.automaton.start, 0) | {thread}
        else:
            own = self.closure(thread.state, thread.goal)
        self.effort.spend(1 + len(own))
        return frozenset(_also(own, conditions)) if conditions else own

    def _derive_all(self, threads: Threads) -> Threads:
        self.effort.spend(len(threads))
        return frozenset().union(*map(self.derivative, threads))

    def closure(self, start: int, goal: int) -> Threads:
        """Follow the free moves from a state, and then the character."""
        if (start, goal) not in self.closures:
            self.closures[start, goal] = frozenset(self._close(start, goal))
        return self.closures[start, goal]

    def _close(self, start: int, goal: int) -> Iterator[Thread]:
        work: list[tuple[int, frozenset[Condition]]] = [(start, frozenset())]
        seen = set(work)
        for i, conditions in work:
            self.effort.spend(1)
            state = self.states[i]
            if state.kind == "chars" and state.body.is_behind:
                finished = self.behind.get((i, goal), frozenset())
                yield from _also(self._derive_all(finished), conditions)
            elif state.kind == "chars":
                if self.code in state.source.chars:
                    yield Thread(state.next, goal, conditions)
            elif state.kind == "accept":
                if self.code == NOTHING or not state.body.needs_text_end:
                    yield Thread(FINISHED, 0, conditions)
            elif state.kind == "commit" and state.body.depth == goal:
                yield Thread(FINISHED, 0, conditions)
            else:
                for target, more in self._free_moves(state, goal, conditions):
                    if more is not None and (target, more) not in seen:
                        seen.add((target, more))
                        work.append((target, more))

    def _free_moves(
        self, state: OrderedState, goal: int, conditions: frozenset[Condition]
    ) -> list[tuple[int, frozenset[Condition] | None]]:
        """Each with its conditions, or None if they have failed."""
        onward: frozenset[Condition] | None = conditions
        if state.kind == "split":
            if state.body.depth > goal:
                onward = _with(conditions, True, self.closure(state.next, state.body.depth))
            return [(state.next, conditions), (state.other, onward)]
        if state.kind == "look":
            onward = _with(conditions, state.source.negated, self.closure(state.other, 0))
        elif state.kind == "anchor" and not holds(state.source, self.before, self.code, False):
            holds_if_last = holds(state.source, self.before, self.code, True)
            onward = _with(conditions, False, frozenset([Thread(TEXT_ENDS)] * holds_if_last))
        return [(state.next, onward)]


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
