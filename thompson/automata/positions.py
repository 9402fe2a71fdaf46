"""An NFA without its free moves, over a finite alphabet. The other automata start from it."""

from __future__ import annotations

from typing import Any

import cython
from cython import cfunc

from thompson.automata.classes import partition
from thompson.errors import UnsupportedError
from thompson.nfa.anchors import NOTHING, holds
from thompson.nfa.build import build_nfa
from thompson.nfa.states import NFA, State
from thompson.syntax.charset import CharSet
from thompson.syntax.parser import parse
from thompson.syntax.postfix import to_postfix
from thompson.syntax.tree import LAST_LINE_END, Chars

MAX_MOVES = 5_000_000


def as_nfa(source: Any, captures: bool = False) -> NFA:
    """The NFA of a pattern's text or of a compiled pattern, or the NFA itself."""
    if isinstance(source, (str, bytes)):
        source = build_nfa(to_postfix(parse(source), captures))
    elif hasattr(source, "flags"):
        source = build_nfa(to_postfix(parse(source.pattern, source.flags), captures))
    elif not isinstance(source, NFA):
        raise TypeError(f"expected a pattern or an NFA, got {type(source).__name__!r}")
    return source


def regular(nfa: NFA) -> NFA:
    """The NFA with any references and conditionals unfolded."""
    if not nfa.groups:
        return nfa
    from thompson.nfa.unfold import SURE_COPIES, unfolded

    return unfolded(nfa, SURE_COPIES)


class PositionNFA:
    """A pattern's automaton without free moves: each move reads one symbol.

    State 0 is the start. Unless the pattern has lookarounds, the others stand in its order.

    Args:
        pattern: A string, bytes, a compiled pattern or an `NFA`. It is matched in full.
        alphabet: The symbols that texts may have.

    Attributes:
        labels: For each state, an integer with bit i set if `alphabet[i]` leads into it.
        follow: For each state, those that can come next, in order.
        accepting: For each state, whether a match can end there.

    Raises:
        UnsupportedError: It would have over 5,000,000 moves, or the pattern needs `BACKREFS`.

    Example:
        >>> PositionNFA("ab*", "ab").labels
        [0, 1, 2]
    """

    __slots__ = ("accepting", "alphabet", "follow", "labels")

    def __init__(self, pattern: Any, alphabet: str | bytes) -> None:
        codes = [*map(ord, alphabet)] if isinstance(alphabet, str) else [*alphabet]
        if len(set(codes)) < len(codes):
            raise ValueError(f"the alphabet {alphabet!r} has a symbol twice")
        walk = _walked(as_nfa(pattern), codes)
        self.alphabet = alphabet
        self.labels: list[int] = walk.labels
        self.follow: list[tuple[int, ...]] = walk.follow
        self.accepting: list[bool] = walk.accepting

    def __repr__(self) -> str:
        return f"<PositionNFA of {len(self.labels)} states over {self.alphabet!r}>"


@cfunc
def _walked(given: NFA, codes: list[int]) -> Any:
    nfa: NFA = regular(given)
    state: State
    for state in nfa.states:
        # An empty iteration changes which texts match only if it sets a group that is recalled.
        if (
            state.kind == "look"
            or state.kind == "atomic"
            or (state.kind == "check" and nfa is not given)
        ):
            from thompson.automata.placed import PlacedPositions

            return PlacedPositions(nfa, codes)
    walk = _PlainPositions(nfa, codes)
    walk.run()
    return walk


@cython.final
@cython.cclass
class _PlainPositions:
    """With anchors, a `chars` state is copied for each group of symbols that they tell apart."""

    nfa: NFA
    codes: list[int]
    groups: list[tuple[int, int, bool]]  # symbols, one of their codes, whether it is the last one
    anchored: cython.bint
    memory: bytearray
    firsts: cython.p_int  # by NFA state, its first copy; 0 if it consumes nothing
    marks: cython.p_int
    stack: cython.p_int
    reached: cython.p_int
    found: cython.int
    generation: cython.int
    room: cython.Py_ssize_t
    labels = cython.declare(list, visibility="readonly")
    follow = cython.declare(list, visibility="readonly")
    accepting = cython.declare(list, visibility="readonly")

    def __init__(self, nfa: NFA, codes: list[int]) -> None:
        self.nfa = nfa
        self.codes = codes
        anchors = []
        state: State
        for state in nfa.states:
            if state.kind == "anchor":
                anchors.append(state.node)
        self.anchored = bool(anchors)
        self.groups = _groups(anchors, codes) if anchors else [(-1, 0, False)]
        self.labels = [0]
        self.follow = []
        self.accepting = []
        count = len(nfa.states)
        self.memory = bytearray(4 * ((4 + len(self.groups)) * count + 1))
        self.firsts = cython.cast(cython.p_int, cython.cast(cython.p_char, self.memory))
        self.marks = self.firsts + count
        self.stack = self.firsts + 2 * count
        self.reached = self.stack + 2 * count + 1
        masks: dict[object, list[int]] = {}
        for i in range(count):
            state = nfa.states[i]
            if state.kind == "chars":
                self.firsts[i] = len(self.labels)
                chars: CharSet = cython.cast(Chars, state.node).chars
                labels = masks.get(chars)
                if labels is None:
                    labels = masks[chars] = [
                        _mask(chars, codes) & group[0] for group in self.groups
                    ]
                for label in labels:
                    self.labels.append(label)

    @cfunc
    def run(self) -> cython.void:
        self.room = MAX_MOVES
        self.leave(self.nfa.start, (0, NOTHING, False))
        state: State
        for state in self.nfa.states:
            if state.kind == "chars":
                for group in self.groups:
                    self.leave(state.next, group)

    @cfunc
    def leave(self, start: cython.int, group: Any) -> cython.void:
        """Record what follows a copy, which consumed one of `group` and went on to `start`."""
        self.found = 0
        if not self.anchored:
            self.accepting.append(self.reach(start, 0, None))
        else:
            _, before, is_last = group
            self.accepting.append(self.reach(start, 0, (before, NOTHING, False)))
            self.found = 0
            if not is_last:
                for offset, (_, after, last) in enumerate(self.groups):
                    self.reach(start, offset, (before, after, last))
        if self.found == 1:
            self.follow.append((self.reached[0],))
        elif self.found == 2:
            one, other = self.reached[0], self.reached[1]
            self.follow.append((min(one, other), max(one, other)))
        else:
            self.follow.append(tuple(sorted([self.reached[i] for i in range(self.found)])))
        self.room -= self.found
        if self.room < 0:
            raise UnsupportedError(f"the automaton needs more than {MAX_MOVES:,} moves")

    @cfunc
    def reach(self, start: cython.int, offset: cython.int, around: Any) -> cython.bint:
        """Add to `reached` the copies that free moves lead to. True if they lead to `accept`."""
        accepts: cython.bint = False
        self.generation += 1
        self.stack[0] = start
        top: cython.int = 1
        while top:
            top -= 1
            i = self.stack[top]
            if self.marks[i] == self.generation:
                continue
            self.marks[i] = self.generation
            if self.firsts[i]:
                if self.labels[self.firsts[i] + offset]:
                    self.reached[self.found] = self.firsts[i] + offset
                    self.found += 1
                continue
            state: State = self.nfa.states[i]
            if state.kind == "split":
                self.stack[top] = state.other
                self.stack[top + 1] = state.next
                top += 2
            elif state.kind == "accept":
                accepts = True
            elif state.kind != "anchor" or holds(state.node, around[0], around[1], around[2]):
                self.stack[top] = state.next
                top += 1
        return accepts


@cfunc
def _mask(chars: Any, codes: list[Any]) -> Any:
    mask: Any = 0
    for code in reversed(codes):
        mask += mask + (code in chars)
    return mask


def _groups(anchors: list[Any], codes: list[Any]) -> list[tuple[int, int, bool]]:
    alike = partition(codes, {anchor.chars for anchor in anchors})
    groups = [(_mask(set(members), codes), members[0], False) for members in alike.values()]
    if 10 in codes and LAST_LINE_END in [anchor.test for anchor in anchors]:
        groups.append((_mask({10}, codes), 10, True))
    return groups or [(0, NOTHING, False)]
