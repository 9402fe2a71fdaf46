"""`partial=True`: whether more text could still make a match.

An attempt that never runs into the end of the text is decided. One that does can be completed if
the pattern only consumes. If it also has tests, as `a\\b\\B` has, an automaton decides.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from thompson.api.match import partial_match
from thompson.api.matches import undecided_start
from thompson.automata.classes import character_classes, example
from thompson.automata.positions import regular
from thompson.automata.surroundings import Surroundings
from thompson.errors import UnsupportedError
from thompson.nfa.build import build_nfa
from thompson.syntax import atoms, tree
from thompson.syntax.charset import LAST_CODE
from thompson.syntax.postfix import to_postfix

_SEARCH, _FULLMATCH = 0, 2
_MOST_STATES = 5000  # of a pattern that gets an automaton; building it then takes a second or so


def unfinished_match(
    pattern: Any, strategy: Any, text: Any, pos: int, endpos: int, mode: int, timeout: Any
) -> Any:
    """The partial match in a text that has no match, or None."""
    start, pos, end = undecided_start(strategy, text, pos, endpos, mode, timeout)
    if pos > end or (start > end and mode != _SEARCH):
        return None
    start = min(start, end)
    if (completions := _completions(strategy.tree, mode)) is not None:
        last = end if mode == _SEARCH else pos
        codes = text[:end] if isinstance(text, str) else str(bytes(text)[:end], "latin-1")
        start = completions.earliest(codes, start, last + (mode == _SEARCH))
    return None if start < 0 else partial_match(pattern, strategy, text, start, pos, end)


@lru_cache(maxsize=64)
def _completions(pattern: tree.Tree, mode: int) -> _Completions | None:
    """None if no automaton is needed, or if it would be too large."""
    root = pattern.root
    parts = list(root.children) if isinstance(root, tree.Sequence) else [root]
    if mode != _SEARCH and parts[:1] == [atoms.TEXT_START]:
        del parts[0]
    if parts[-1:] in ([atoms.TEXT_END], [atoms.LAST_LINE_END]) and mode != _FULLMATCH:
        del parts[-1]
    plain = (tree.Sequence, tree.Alternation, tree.Repeat, tree.Group)
    last_code = LAST_CODE if isinstance(pattern.pattern, str) else 255
    if root.size > _MOST_STATES or all(
        isinstance(node, plain) or (isinstance(node, tree.Chars) and _has_members(node, last_code))
        for part in parts
        for node in tree.descendants(part)
    ):
        return None
    try:
        return _Completions(pattern, mode == _FULLMATCH, last_code)
    except UnsupportedError:
        return None


def _has_members(node: tree.Chars, last_code: int) -> bool:
    return any(first <= last_code for first, _ in node.chars.spans(1))


class _Completions:
    """The automaton of: any text, the pattern, and unless it must match in full any text again."""

    def __init__(self, pattern: tree.Tree, whole: bool, last_code: int) -> None:
        anything = tree.Repeat(atoms.ANYTHING, 0, tree.UNBOUNDED)
        root = tree.Sequence((anything, pattern.root, *[anything] * (not whole)))
        framed = tree.Tree(
            root, pattern.pattern, pattern.flags, pattern.groups, {}, pattern.recalls
        )
        nfa = regular(build_nfa(to_postfix(framed, False)))
        self.classes = character_classes([nfa], last_code)
        self.automaton = Surroundings(nfa, [example(ranges) for ranges in self.classes])
        lead = nfa.states[nfa.start].next  # the state that consumes the text before the match
        self.leading = [state in (-1, lead) for state in self.automaton.origins]
        self.hopeful = self.can_go_on_to_accept()

    def can_go_on_to_accept(self) -> set[int]:
        sources: dict[int, list[int]] = {}
        for state, targets in enumerate(self.automaton.follow):
            for target in targets:
                sources.setdefault(target, []).append(state)
        work = [s for s, ends in enumerate(self.automaton.accepting) if ends]
        hopeful: set[int] = set()
        for state in work:
            new = set(sources.get(state, ())) - hopeful
            hopeful |= new
            work += new
        return hopeful

    def earliest(self, text: str, first: int, stop: int) -> int:
        """The least start in `first` to `stop` from which a longer text has a match, or -1."""
        bits = {char: 1 << self.column(ord(char)) for char in set(text)}
        starts, labels, unset = {0: len(text)}, self.automaton.labels, len(text)
        for at, char in enumerate(text):
            following: dict[int, int] = {}
            for state, start in starts.items():
                for target in self.automaton.follow[state]:
                    begins = self.leading[state] and not self.leading[target]
                    if labels[target] & bits[char] and (not begins or first <= at <= stop):
                        following[target] = min(
                            at if begins else start, following.get(target, unset)
                        )
            starts = following
        return min(
            (start for state, start in starts.items() if self.is_hopeful(state, len(text), stop)),
            default=-1,
        )

    def is_hopeful(self, state: int, length: int, stop: int) -> bool:
        if not self.leading[state] or stop > length:
            return state in self.hopeful
        onward = (target for target in self.automaton.follow[state] if not self.leading[target])
        return stop == length and any(
            t in self.hopeful or self.automaton.accepting[t] for t in onward
        )

    def column(self, code: int) -> int:
        return next(
            i for i, ranges in enumerate(self.classes) if any(a <= code <= b for a, b in ranges)
        )
