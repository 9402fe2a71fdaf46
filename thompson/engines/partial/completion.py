"""Whether some further text finishes a thread.

In general that takes time exponential in the pattern. So the search is lazy, tries the likeliest
ways first, and has a limit, past which it answers yes.
"""

from __future__ import annotations

from functools import cached_property
from heapq import heappop, heappush

from thompson.automata.classes import last_code
from thompson.automata.graphs import Effort, TooHard
from thompson.engines.partial.derivatives import (
    CERTAIN,
    Derivatives,
    TextContext,
    Thread,
    Transition,
)
from thompson.engines.partial.derivatives import STARTING as STARTING
from thompson.errors import UnsupportedError, check_deadline
from thompson.nfa.anchors import NOTHING
from thompson.nfa.build import build_nfa
from thompson.nfa.unfold import unfolded
from thompson.syntax import atoms, tree
from thompson.syntax.postfix import to_postfix

MOST_STATES = 5000  # of a pattern, with its counts written out
MOST_WORK = 500_000  # moves for one transition or one search: about a second
_MOST_BUILDING = 10_000_000  # units of effort: enough if each state has a set of its own
_MOST_TRANSITIONS = 2000  # that are kept
_MOST_KEPT_WORK = 200_000  # moves whose results they may hold: some 30 MB
_GIVING_UP = (TooHard, RecursionError)  # each nested lookaround or atomic group recurses
STARTS_HERE = -1  # in place of the thread that a new one comes from

Threads = tuple[Thread, ...]


def completions_of(
    pattern: tree.Tree, searches: bool, whole: bool, deadline: float
) -> Completions | None:
    """None if every attempt that runs into the end of the text is taken to have a completion."""
    is_text = isinstance(pattern.pattern, str)
    if pattern.root.size > MOST_STATES or _only_consumes(pattern.root, searches, whole, is_text):
        return None
    nfa = build_nfa(to_postfix(pattern, False))
    try:
        if pattern.recalls:
            nfa = unfolded(nfa, deadline=deadline)
        return Completions(Derivatives(nfa, is_text, whole, Effort(_MOST_BUILDING)))
    except (UnsupportedError, TooHard):
        return None


def _only_consumes(root: tree.Node, searches: bool, whole: bool, is_text: bool) -> bool:
    """Apart from anchors at its ends that any completion can satisfy."""
    parts = list(root.children) if isinstance(root, tree.Sequence) else [root]
    if not searches and parts[:1] == [atoms.TEXT_START]:
        del parts[0]
    if not whole and parts[-1:] in ([atoms.TEXT_END], [atoms.LAST_LINE_END]):
        del parts[-1]
    return all(
        isinstance(node, (tree.Sequence, tree.Alternation, tree.Repeat, tree.Group))
        or (isinstance(node, tree.Chars) and _has_members(node, is_text))
        for part in parts
        for node in tree.descendants(part)
    )


def _has_members(node: tree.Chars, is_text: bool) -> bool:
    return any(first <= last_code(is_text) for first, _ in node.chars.spans(1))


class Completions:
    def __init__(self, automaton: Derivatives) -> None:
        self.automaton = automaton
        self.effort = automaton.effort
        self.at_one_start = Thread(automaton.start)
        self.at_every_start = Thread(STARTING)
        self.sets = automaton.symbols.sets
        self.transitions: dict[tuple[TextContext, int], Transition] = {}
        self.work_at_clearing = automaton.work

    def context_after(self, code: int) -> TextContext:
        """Where no lookbehind can reach past that character."""
        return TextContext(self.automaton.neighbour(code))

    def advance(
        self, context: TextContext, threads: Threads, code: int, deadline: float
    ) -> tuple[TextContext, Threads, tuple[int, ...]] | None:
        """Read a character. Threads stand in the order of their starts, and the earliest is kept.

        The last part says which old thread each new one comes from. None if it is too much work.
        """
        self.effort.renew(MOST_WORK)
        sources: dict[Thread, int] = {}
        try:
            transition = self._transition(context, code)
            for i, thread in enumerate(threads):
                check_deadline(deadline)
                derivative = sorted(transition.derivative(thread), key=_starting_last)
                self.effort.spend(1 + len(derivative))
                for new in derivative:
                    sources.setdefault(new, STARTS_HERE if thread.state == STARTING else i)
        except _GIVING_UP:
            return None
        return transition.next_context, tuple(sources), tuple(sources.values())

    def first_completable(self, context: TextContext, threads: Threads, deadline: float) -> int:
        """The index of the first thread that some text finishes, or their number if none."""
        self.effort.renew(MOST_WORK)
        for i, thread in enumerate(threads):
            try:
                if self._can_finish(context, thread, deadline):
                    return i
            except _GIVING_UP:
                return i
        return len(threads)

    def _can_finish(self, context: TextContext, thread: Thread, deadline: float) -> bool:
        """Best first: the thread that seems nearest to its end, and of those the newest."""
        seen = {(context, thread)}
        queue = [(0, 0, context, thread)]
        while queue:
            check_deadline(deadline)
            _, _, context, thread = heappop(queue)
            self.effort.spend(len(self.automaton.symbols.codes))
            if CERTAIN in self._transition(context, NOTHING).derivative(thread):
                return True
            for code in self.automaton.symbols.codes:
                transition = self._transition(context, code)
                for new in transition.derivative(thread):
                    node = (transition.next_context, new)
                    if node not in seen:
                        seen.add(node)
                        heappush(queue, (self._still_needed(new), -len(seen), *node))
        return False

    def _still_needed(self, thread: Thread) -> int:
        """The characters that it and each of its lookaheads must still consume, added up."""
        wanted = (threads for negated, threads in thread.conditions if not negated)
        by_lookaheads = sum(min(map(self._still_needed, threads)) for threads in wanted)
        return self._distances.get(thread.state, 0) + by_lookaheads

    @cached_property
    def _distances(self) -> dict[int, int]:
        """For each state, the fewest characters from there to the end of its body."""
        states = self.automaton.states
        sources: dict[int, list[int]] = {}
        for i, state in enumerate(states):
            for target in (state.next, state.otherwise):
                sources.setdefault(target, []).append(i)
        distances: dict[int, int] = {}
        queue = [(0, i) for i, state in enumerate(states) if state.kind == "accept"]
        while queue:
            distance, i = heappop(queue)
            if i not in distances:
                distances[i] = distance
                for source in sources.get(i, ()):
                    heappush(queue, (distance + (states[source].kind == "chars"), source))
        return distances

    def _transition(self, context: TextContext, code: int) -> Transition:
        kept_work = self.automaton.work - self.work_at_clearing
        if len(self.transitions) > _MOST_TRANSITIONS or kept_work > _MOST_KEPT_WORK:
            self.transitions = {}
            self.work_at_clearing = self.automaton.work
        transition = self.transitions.get((context, code))
        if transition is None:
            transition = self.transitions[context, code] = Transition(self.automaton, context, code)
        return transition


def _starting_last(thread: Thread) -> tuple[bool, int]:
    return thread.state == STARTING, thread.state
