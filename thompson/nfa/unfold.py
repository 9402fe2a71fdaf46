"""References and conditionals, made regular.

If a recalled group can match only a few strings, a path needs only a little memory. So copy each
state for each memory that can reach it. In each copy, a conditional has its answer and a reference
is a literal, and what is left is an ordinary NFA: `(["']).*\1` becomes `(").*"|(').*'`.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, reduce
from math import prod
from typing import Any, NamedTuple

from thompson.errors import MAX_STATES, UnsupportedError
from thompson.nfa.states import NFA, State
from thompson.syntax import tree
from thompson.syntax.casefold import lowercase, spellings
from thompson.syntax.charset import CharSet

FEW = 1024  # strings that one group may match, and their length; `\d` has about 700
MOST_COPIES = 50_000  # states, or eight times as many as before; finding that out takes 0.3 s
SURE_COPIES = MAX_STATES // 4  # the bound on them is generous, so the real number is far lower
_DEEPEST = 50  # nested lookarounds that set a recalled group, each of which recurses


class Held(NamedTuple):
    """What a path remembers of one group."""

    text: tuple[int, ...] | None = None  # None until it has matched
    so_far: tuple[int, ...] | None = None  # while it is open
    just_closed: bool = False  # opened again here, it still counts as matched, as in `re`


Memory = tuple[Held, ...]


class Scope(NamedTuple):
    """The body of a lookaround, as one memory enters it. Bodies share no states."""

    outer: Scope | None
    start: int
    entry: Memory
    backward: bool
    wanted: Memory | None  # the memory with which it must end, if that matters


def _folds(recalls: Iterable[Any]) -> dict[int, int]:
    """For each group that a reference names, the case folding that all of them agree on."""
    folds: dict[int, int] = {}
    for node in recalls:
        if isinstance(node, tree.Reference):
            folds[node.index] = node.fold * (folds.get(node.index, node.fold) == node.fold)
    return folds


@lru_cache(maxsize=64)
def _spans(chars: CharSet) -> tuple[tuple[int, int], ...]:
    return chars.spans(4 * FEW)


def _members(chars: CharSet) -> list[int]:
    return [code for first, last in _spans(chars) for code in range(first, last + 1)]


def _strings(group: tree.Node, fold: int, earlier: dict[tree.Node, int]) -> int:
    """A bound on the strings that a group can match; more than FEW if they are too many."""
    if group.longest > FEW or group.size > MOST_COPIES:
        return FEW + 1
    counts, lower = dict[tree.Node, int](), lowercase(fold)
    for node in reversed(tree.descendants(group)):
        parts = [counts[child] for child in node.children]
        if not 0 < node.longest <= FEW:  # the long ones are in lookarounds, which add no text
            count = 1
        elif isinstance(node, tree.Chars):
            count = sum(last - first + 1 for first, last in _spans(node.chars))
            if fold and count <= 4 * FEW:  # at most four fold together
                count = len({lower.get(code, code) for code in _members(node.chars)})
        elif isinstance(node, tree.Reference):
            count = earlier.get(node.group, 0) * (1 if node.fold == fold else 4**node.longest)
        elif isinstance(node, tree.Repeat):
            count = sum(parts[0] ** min(n, 11) for n in range(node.least, node.most + 1))
        else:
            count = prod(parts) if isinstance(node, tree.Sequence) else sum(parts)
        counts[node] = min(count, FEW + 1)
    return counts[group]


def _most_copies(recalls: list[Any]) -> int:
    """A bound on the copies of one state, outside lookarounds. Raises if a group is too rich."""
    folds, copies = _folds(recalls), dict.fromkeys([node.index for node in recalls], 4)
    counts: dict[tree.Node, int] = {}
    for node in recalls:
        if isinstance(node, tree.Reference):
            count = counts.get(node.group) or _strings(node.group, folds[node.index], counts)
            counts[node.group] = count
            if count > FEW:
                reason = (
                    f"group {node.index} can match over {FEW:,} strings, and has a backreference"
                )
                raise UnsupportedError(reason, None, node.position)
            copies[node.index] = max(copies[node.index], 4 * (count + 1) * (node.longest + 1))
    return prod(copies.values())


def surely_unfolds(pattern: tree.Tree, size: int) -> bool:
    """Whether that is clear without trying, for `size` states. Raises if it surely does not."""
    bound = _most_copies(pattern.recalls) * (
        size + sum(group.size for group in referenced(pattern))
    )
    recalls: list[Any] = pattern.recalls
    recalled = {node.index for node in recalls}
    looks = (node for node in tree.descendants(pattern.root) if isinstance(node, tree.Look))
    inside = (
        n.index for look in looks for n in tree.descendants(look) if isinstance(n, tree.Group)
    )
    return bound <= SURE_COPIES and recalled.isdisjoint(inside)


def referenced(pattern: tree.Tree) -> set[tree.Node]:
    """The groups whose every character a reference may need, and which so can hold no run."""
    return {node.group for node in pattern.recalls if isinstance(node, tree.Reference)}


def unfolded(nfa: NFA, most: int = MOST_COPIES) -> NFA:
    """An NFA with the same matches and groups that recalls nothing."""
    recalls = [state.node for state in nfa.states if state.kind in ("reference", "condition")]
    if not recalls:
        return nfa
    _most_copies(recalls)
    unfolding = _Unfolding(nfa, recalls, min(max(most, 8 * len(nfa.states)), MAX_STATES))
    blank = (Held(),) * len(unfolding.places)
    start = unfolding.explore(nfa.start, blank, None)
    return NFA(unfolding.states, start, unfolding.copy(nfa.accept, blank, None), nfa.groups)


class _Unfolding:
    def __init__(self, nfa: NFA, recalls: list[Any], most: int) -> None:
        self.nfa, self.most, self.position = nfa, most, recalls[0].position
        self.folds = _folds(recalls)
        self.places = {g: place for place, g in enumerate({node.index for node in recalls})}
        self.lowers = [lowercase(self.folds[g]) if g in self.folds else None for g in self.places]
        self.needed = self.liveness()
        self.states: list[State] = []
        self.copies: dict[tuple[int, Memory, Scope | None], int] = {}
        self.pending: list[tuple[int, Memory, Scope | None]] = []
        self.endings: dict[Scope, dict[Memory, None]] = {}
        self.bodies: dict[Scope, int] = {}
        self.depth = 0

    def liveness(self) -> list[int]:
        """For each state, a bit for each group that may be recalled after it."""
        sources: list[list[int]] = [[] for _ in self.nfa.states]
        work, needed = [], [0] * len(sources)
        for i, state in enumerate(self.nfa.states):
            for target in (state.next, state.other):
                if target >= 0:
                    sources[target].append(i)
            if state.kind == "look" and not state.node.negated:
                sources[state.next].append(i - 1)  # its body's `accept` is made just before it
            elif state.kind in ("reference", "condition"):
                work.append((i, 1 << self.places[state.node.index]))
        while work:
            i, bit = work.pop()
            if not needed[i] & bit:
                needed[i] |= bit
                work += [(source, bit) for source in sources[i]]
        return needed

    def refusal(self, reason: str) -> UnsupportedError:
        return UnsupportedError(reason, None, self.position)

    def add(self, state: State) -> int:
        if len(self.states) >= self.most or self.depth > _DEEPEST:
            raise self.refusal("the groups that it recalls have too many combinations")
        self.states.append(state)
        return len(self.states) - 1

    def copy(self, state: int, memory: Memory, scope: Scope | None) -> int:
        """The id of a state's copy, which `explore` will fill in."""
        needed = self.needed[state]
        memory = tuple([held if needed >> i & 1 else Held() for i, held in enumerate(memory)])
        if (key := (state, memory, scope)) not in self.copies:
            self.copies[key] = self.add(State("accept", -1, -1, 0, None))
            self.pending.append(key)
        return self.copies[key]

    def explore(self, state: int, memory: Memory, scope: Scope | None) -> int:
        """Copy all that follows a state."""
        floor, self.depth = len(self.pending), self.depth + 1
        start = self.copy(state, memory, scope)
        while len(self.pending) > floor:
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
        if state.kind == "condition":
            is_set = memory[self.places[state.node.index]].text is not None
            return _jump(self.copy(state.next if is_set else state.other, memory, scope))
        if state.kind == "accept":
            if scope is None or scope.wanted is None:
                return state if scope is None else self.ending(state, memory, scope)
            return State(
                "commit", self.add(state if memory == scope.wanted else self.any([])), -1, 0, None
            )
        if state.kind == "save" and state.slot // 2 in self.places:
            memory = _saved(memory, self.places[state.slot // 2], bool(scope and scope.backward))
        other = self.copy(state.other, memory, scope) if state.kind in ("split", "check") else -1
        return State(
            state.kind, self.copy(state.next, memory, scope), other, state.slot, state.node
        )

    def ending(self, accept: State, memory: Memory, scope: Scope) -> State:
        self.endings.setdefault(scope, {})[memory] = None
        return accept

    def any(self, options: list[State]) -> State:
        """A choice between states of which at most one can go on."""
        if not options:
            return self.states[self.add(State("chars", len(self.states), -1, 0, _node([])))]
        return reduce(lambda a, b: State("split", self.add(b), self.add(a), 0, None), options)

    def after(self, memory: Memory, code: int) -> Memory:
        """The memory once a character is consumed."""
        return tuple(
            Held(held.text, held.so_far)
            if held.so_far is None or lower is None
            else Held(held.text, (*held.so_far, lower.get(code, code)))
            for held, lower in zip(memory, self.lowers, strict=True)
        )

    def branching(self, chars: Any, memory: Memory) -> dict[Memory, Any]:
        """The parts of a set that lead to different memories."""
        pairs = zip(memory, self.lowers, strict=True)
        if all(held.so_far is None or lower is None for held, lower in pairs):
            return {self.after(memory, 0): chars}
        parts: dict[Memory, list[int]] = {}
        for code in _members(chars.chars):
            parts.setdefault(self.after(memory, code), []).append(code)
        return {later: _node(codes) for later, codes in parts.items()}

    def consuming(self, state: State, memory: Memory, scope: Scope | None) -> State:
        parts = self.branching(state.node, memory).items()
        return self.any(
            [State("chars", self.copy(state.next, m, scope), -1, 0, n) for m, n in parts]
        )

    def running(self, state: State, memory: Memory, scope: Scope | None) -> State:
        """No run lies in a group whose text is remembered, so all its lengths but 0 are alike."""
        run, later = state.node, self.copy(state.next, self.after(memory, 0), scope)
        if run.least or later == self.copy(state.next, memory, scope):
            return State("run", later, -1, 0, run)
        some = State("run", later, -1, 0, tree.Repeat(run.children[0], 1, run.most, run.greedy))
        arms = [self.add(some), self.copy(state.next, memory, scope)]
        return State("split", arms[not run.greedy], arms[run.greedy], 0, None)

    def spelled(self, state: State, memory: Memory, scope: Scope | None) -> State:
        text = memory[self.places[state.node.index]].text
        if text is None:
            return self.any([])
        start = self.add(_jump(-1))
        ends = {memory: start}  # placeholders, by the memory after each character
        for code in text[:: -1 if scope and scope.backward else 1]:
            node, earlier, ends = _node(spellings(code, state.node.fold)), ends, {}
            for before, end in earlier.items():
                options = []
                for later, part in self.branching(node, before).items():
                    ends[later] = ends.get(later) or self.add(_jump(-1))
                    options.append(State("chars", ends[later], -1, 0, part))
                self.states[end] = self.any(options)
        for later, end in ends.items():
            self.states[end] = _jump(self.copy(state.next, later, scope))
        return _jump(start)

    def looking(self, state: State, memory: Memory, scope: Scope | None) -> State:
        """A lookaround for each memory that its body's first match can end with."""
        look = state.node
        groups = [
            n
            for n in tree.descendants(look)
            if isinstance(n, tree.Group) and n.index in self.places
        ]
        if any(
            isinstance(n, tree.Conditional) and n.index == g.index
            for g in groups
            for n in tree.descendants(g)
        ):
            raise self.refusal(
                "a group in a lookaround asks about itself"
            )  # by its last end, in `re`
        own = {self.places[group.index] for group in groups}
        entry = tuple(
            Held() if i in own and look.behind else Held(held.text) for i, held in enumerate(memory)
        )
        inner = Scope(scope, state.other, entry, look.behind, None)
        if look.negated or not any(self.needed[state.next] >> i & 1 for i in own):
            body = self.copy(state.other, entry, inner)
            return State("look", self.copy(state.next, memory, scope), body, 0, look)
        self.explore(state.other, entry, inner)
        options = []
        for ending in self.endings.get(inner, ()):
            exact = inner._replace(wanted=ending)
            if exact not in self.bodies:
                body = self.copy(state.other, entry, exact)
                self.bodies[exact] = self.add(State("atomic", body, -1, 0, None))
            later = tuple(
                Held(new.text)
                if i in own
                and new.text is not None
                and not (scope and scope.backward and old.text is not None)
                else old
                for i, (old, new) in enumerate(zip(memory, ending, strict=True))
            )
            options.append(
                State("look", self.copy(state.next, later, scope), self.bodies[exact], 0, look)
            )
        return self.any(options)


def _saved(memory: Memory, place: int, backward: bool) -> Memory:
    """The memory after a group opens or closes. Read backward, a group keeps its first match."""
    held = memory[place]
    if held.so_far is not None:
        held = Held(held.so_far[:: -1 if backward else 1], None, True)
    elif not (backward and held.text is not None):
        held = Held(() if held.just_closed else None, ())
    return (*memory[:place], held, *memory[place + 1 :])


def _jump(target: int) -> State:
    return State("empty", target, -1, 0, None)


def _node(codes: list[int]) -> tree.Chars:
    return tree.Chars(CharSet([(code, code) for code in codes]), "".join(map(chr, codes)))
