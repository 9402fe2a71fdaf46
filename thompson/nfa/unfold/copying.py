"""Make a copy of each state for each memory that reaches it."""

from functools import reduce
from typing import NamedTuple

from thompson.errors import check_deadline
from thompson.nfa.states import NFA, State
from thompson.nfa.unfold.memory import BLANK, DEEPEST, Memory, Recalled, chars_node
from thompson.syntax import tree
from thompson.syntax.casefold import spellings

_NOWHERE = -1  # in place of a state


class Scope(NamedTuple):
    """The body of a lookaround, as one memory enters it. Bodies share no states."""

    outer: int  # the number of the scope around it, so that a deep one is as quick to hash
    start: int
    entry: Memory
    backward: bool
    wanted: Memory | None  # the memory with which it must end, if that matters


class Unfolding:
    def __init__(self, recalled: Recalled, most: int, deadline: float) -> None:
        self.recalled = recalled
        self.nfa = recalled.nfa
        self.most = most
        self.deadline = deadline
        self.states: list[State] = []
        self.copies: dict[tuple[int, Memory, Scope | None], int] = {}
        self.pending: list[tuple[int, Memory, Scope | None]] = []
        self.endings: dict[Scope, dict[Memory, None]] = {}
        self.bodies: dict[Scope, int] = {}
        self.scope_numbers: dict[Scope | None, int] = {}
        self.depth = 0

    def run(self) -> NFA:
        start = self.explore(self.nfa.start, BLANK, None)
        accept = self.copy(self.nfa.accept, BLANK, None)
        return NFA(self.states, start, accept, self.nfa.groups)

    def add(self, state: State) -> int:
        if len(self.states) >= self.most or self.depth > DEEPEST:
            raise self.recalled.refusal()
        self.states.append(state)
        return len(self.states) - 1

    def copy(self, state: int, memory: Memory, scope: Scope | None) -> int:
        """The id of a state's copy, which `explore` will fill in."""
        key = (state, self.recalled.kept_at(state, memory), scope)
        if key not in self.copies:
            self.copies[key] = self.add(_state("accept", _NOWHERE))
            self.pending.append(key)
        return self.copies[key]

    def explore(self, state: int, memory: Memory, scope: Scope | None) -> int:
        """Copy all that follows a state."""
        floor = len(self.pending)
        self.depth += 1
        start = self.copy(state, memory, scope)
        while len(self.pending) > floor:
            check_deadline(self.deadline)
            key = self.pending.pop()
            self.states[self.copies[key]] = self.filled(self.nfa.states[key[0]], *key[1:])
        self.depth -= 1
        return start

    def filled(self, state: State, memory: Memory, scope: Scope | None) -> State:
        if state.kind == "chars":
            return self.consuming(state, memory, scope)
        if state.kind == "run":
            return self.running(state, memory, scope)
        if state.kind == "reference":
            return self.spelled(state, memory, scope)
        if state.kind == "look":
            return self.looking(state, memory, scope)
        if state.kind == "accept":
            return state if scope is None else self.ending(state, memory, scope)
        if state.kind == "condition":
            is_set = self.recalled.text(state, memory) is not None
            return _state("empty", self.copy(state.next if is_set else state.other, memory, scope))
        if state.kind == "save":
            memory = self.recalled.after_save(state, memory, _reads_backward(scope))
        other = _NOWHERE
        if state.kind in ("split", "check"):
            other = self.copy(state.other, memory, scope)
        following = self.copy(state.next, memory, scope)
        return State(state.kind, following, other, state.slot, state.node)

    def ending(self, accept: State, memory: Memory, scope: Scope) -> State:
        """The end of a lookaround's body."""
        if scope.wanted is None:
            self.endings.setdefault(scope, {})[memory] = None
            return accept
        return _state("commit", self.add(accept if memory == scope.wanted else self.choice([])))

    def choice(self, options: list[State]) -> State:
        """A choice between states of which at most one can go on."""
        if not options:
            return self.states[self.add(_state("chars", len(self.states), chars_node([])))]
        return reduce(lambda a, b: State("split", self.add(b), self.add(a), 0, None), options)

    def consuming(self, state: State, memory: Memory, scope: Scope | None) -> State:
        parts = self.recalled.after_set(state.node, memory).items()
        return self.choice(
            [_state("chars", self.copy(state.next, later, scope), part) for later, part in parts]
        )

    def running(self, state: State, memory: Memory, scope: Scope | None) -> State:
        """No run lies in a group whose text is remembered, so all its lengths but 0 are alike."""
        run = state.node
        later = self.copy(state.next, self.recalled.after_char(memory, 0), scope)
        if run.least or later == self.copy(state.next, memory, scope):
            return _state("run", later, run)
        some = _state("run", later, tree.Repeat(run.children[0], 1, run.most, run.greedy))
        arms = [self.add(some), self.copy(state.next, memory, scope)]
        return State("split", arms[not run.greedy], arms[run.greedy], 0, None)

    def spelled(self, state: State, memory: Memory, scope: Scope | None) -> State:
        text = self.recalled.text(state, memory)
        if text is None:
            return self.choice([])
        start = self.add(_state("empty", _NOWHERE))
        ends = {memory: start}  # placeholders, by the memory after each character
        for code in reversed(text) if _reads_backward(scope) else text:
            cases = chars_node(spellings(code, state.node.fold))
            earlier = ends
            ends = {}
            for before, end in earlier.items():
                options = []
                for later, part in self.recalled.after_set(cases, before).items():
                    ends[later] = ends.get(later) or self.add(_state("empty", _NOWHERE))
                    options.append(_state("chars", ends[later], part))
                self.states[end] = self.choice(options)
        for later, end in ends.items():
            self.states[end] = _state("empty", self.copy(state.next, later, scope))
        return _state("empty", start)

    def looking(self, state: State, memory: Memory, scope: Scope | None) -> State:
        """A lookaround for each memory that its body's first match can end with."""
        look = state.node
        entry = self.recalled.entering(look, memory)
        outer = self.scope_numbers.setdefault(scope, len(self.scope_numbers))
        inner = Scope(outer, state.other, entry, look.behind, None)
        if not self.recalled.passes_on(state):
            body = self.copy(state.other, entry, inner)
            return State("look", self.copy(state.next, memory, scope), body, 0, look)
        self.explore(state.other, entry, inner)
        options = []
        for ending in self.endings.get(inner, ()):
            exact = inner._replace(wanted=ending)
            if exact not in self.bodies:
                body = self.copy(state.other, entry, exact)
                self.bodies[exact] = self.add(_state("atomic", body))
            later = self.recalled.after_look(look, memory, ending, _reads_backward(scope))
            following = self.copy(state.next, later, scope)
            options.append(State("look", following, self.bodies[exact], 0, look))
        return self.choice(options)


def _reads_backward(scope: Scope | None) -> bool:
    return scope is not None and scope.backward


def _state(kind: str, following: int, node: tree.Node | None = None) -> State:
    """One with a single way on."""
    return State(kind, following, _NOWHERE, 0, node)
