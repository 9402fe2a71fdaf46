"""Whole DFAs for the full matches of a pattern, in the form of the `regular` constraint."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from thompson.automata.classes import (
    Ranges,
    character_classes,
    example,
    shared_classes,
    text_of_codes,
)
from thompson.automata.minimize import equivalence_classes
from thompson.automata.positions import PositionNFA, as_nfa, regular
from thompson.automata.product import reachable_pairs
from thompson.errors import UnsupportedError

if TYPE_CHECKING:
    from random import Random

MAX_STATES = 50_000
_WORK_PER_STATE = 100  # so that a few huge subsets are refused as quickly as many small ones


@dataclass(frozen=True)
class DFA:
    """A deterministic finite automaton: a table with one next state for each state and character.

    `minimal_dfa` and `determinize` make one. The methods that take an `other` DFA raise
    `ValueError` unless the two are over the same characters.

    Attributes:
        table: `table[state - 1][column]` is the next state. States count from 1, and 0 is failure.
        start: The first state.
        accepting: The states in which a matching text ends.
        alphabet: One character for each column.
        classes: For each column, the ranges of all the characters that it stands for.

    Example:
        >>> dfa = minimal_dfa("r+g+", "rg")
        >>> dfa.table, list(dfa.matches(3))
        ([[2, 0], [2, 3], [0, 3]], ['rrg', 'rgg'])
    """

    table: list[list[int]]
    start: int
    accepting: frozenset[int]
    alphabet: Any
    classes: list[Ranges]

    def accepts(self, text: str | bytes) -> bool:
        """Whether the whole `text` matches."""
        state = self.start
        for code in map(ord, text) if isinstance(text, str) else text:
            fits = (any(a <= code <= b for a, b in ranges) for ranges in self.classes)
            state = sum(to for to, fit in zip(self.table[state - 1], fits, strict=True) if fit)
            if not state:
                return False
        return state in self.accepting

    def minimized(self) -> DFA:
        """The smallest DFA for the same matches, its states numbered breadth first."""
        block = equivalence_classes([[0] * len(self.classes), *self.table], self.accepting)
        numbers = {block[self.start]: 1, block[0]: 0}
        members = [self.start]
        table = []
        for state in members:
            for target in self.table[state - 1]:
                if block[target] not in numbers:
                    members.append(target)
                    numbers[block[target]] = len(members)
            table.append([numbers[block[target]] for target in self.table[state - 1]])
        accepting = frozenset(numbers[block[state]] for state in self.accepting)
        return replace(self, table=table, start=1, accepting=accepting)

    def count(self, length: int) -> int:
        """How many texts of this `length` match."""
        _check_length(length)
        sizes = [sum(last - first + 1 for first, last in ranges) for ranges in self.classes]
        ways = {self.start: 1}
        for _ in range(length):
            following: dict[int, int] = {}
            for state, count in ways.items():
                for target, size in zip(self.table[state - 1], sizes, strict=True):
                    if target:
                        following[target] = following.get(target, 0) + count * size
            ways = following
        return sum(count for state, count in ways.items() if state in self.accepting)

    def matches(self, length: int) -> Iterator[Any]:
        """The texts of this `length` that match, one at a time, in the order of the columns."""
        _check_length(length)
        alive = [self.accepting]  # the states that accept after exactly i more symbols
        for _ in range(length):
            rows = enumerate(self.table, 1)
            alive.append(frozenset(s for s, row in rows if not alive[-1].isdisjoint(row)))
        codes = [0] * (length + 1)
        stack = [iter([(0, self.start)] if self.start in alive[length] else [])]
        while stack:
            depth = len(stack) - 1
            if (move := next(stack[-1], None)) is None:
                stack.pop()
                continue
            codes[depth], state = move
            if depth == length:
                yield text_of_codes(codes[1:], isinstance(self.alphabet, str))
            else:
                stack.append(self._moves(state, alive[length - depth - 1]))

    def sample(self, length: int, random: Random | None = None) -> Any:
        """A matching text of this `length`, each as likely, drawn with `random` if that is given.

        Raises:
            ValueError: There is none.
        """
        from random import randrange

        _check_length(length)
        spans = [(i, a, b - a + 1) for i, ranges in enumerate(self.classes) for a, b in ranges]
        sizes = [sum(last - first + 1 for first, last in ranges) for ranges in self.classes]
        # By state, the ways to accept after exactly i more symbols.
        ways = [[int(state in self.accepting) for state in range(len(self.table) + 1)]]
        for _ in range(length):
            rows = (map(ways[-1].__getitem__, row) for row in self.table)
            ways.append([0, *(sum(map(operator.mul, row, sizes)) for row in rows)])
        if not (total := ways.pop()[self.start]):
            raise ValueError(f"no text of length {length} matches")
        rank = (random.randrange if random else randrange)(total)
        state = self.start
        codes = []
        for following in reversed(ways):
            for column, first, size in spans:
                target = self.table[state - 1][column]
                if rank < size * following[target]:
                    offset, rank = divmod(rank, following[target])
                    codes.append(first + offset)
                    break
                rank -= size * following[target]
            state = target
        return text_of_codes(codes, isinstance(self.alphabet, str))

    def intersection(self, other: DFA) -> DFA:
        """The minimal DFA of the texts that both accept. Also `a & b`."""
        return _product(self, other, operator.and_)

    def union(self, other: DFA) -> DFA:
        """The minimal DFA of the texts that either accepts. Also `a | b`."""
        return _product(self, other, operator.or_)

    def difference(self, other: DFA) -> DFA:
        """The minimal DFA of the texts that only this one accepts. Also `a - b`."""
        return _product(self, other, operator.gt)

    def complement(self) -> DFA:
        """The minimal DFA of the other texts over the same characters. Also `~a`."""
        return _product(self, self, lambda accepts, _: not accepts)

    __and__, __or__, __sub__, __invert__ = intersection, union, difference, complement

    def _moves(self, state: int, wanted: frozenset[int]) -> Iterator[tuple[int, int]]:
        for target, ranges in zip(self.table[state - 1], self.classes, strict=True):
            if target in wanted:
                for first, last in ranges:
                    yield from ((code, target) for code in range(first, last + 1))


def _product(one: DFA, two: DFA, accepts: Callable[[bool, bool], bool]) -> DFA:
    """Run both at once. A character that only one of them knows fails in the other."""
    is_text = isinstance(one.alphabet, str)
    if not isinstance(two, DFA) or is_text != isinstance(two.alphabet, str):
        raise TypeError("expected two DFAs, both over str or both over bytes")
    columns = shared_classes(one.classes, two.classes)
    limit = max(MAX_STATES, len(one.table) + 1, len(two.table) + 1)
    start = (one.start, two.start)
    numbers = {start: 1}
    table = []
    for _, targets in reachable_pairs(one.table, two.table, start, columns):
        table.append([numbers.setdefault(target, len(numbers) + 1) for target in targets])
        if len(numbers) > limit:
            raise too_many_states(limit)
    ends = (n for (a, b), n in numbers.items() if accepts(a in one.accepting, b in two.accepting))
    classes = list(columns.values())
    alphabet = text_of_codes([example(ranges) for ranges in classes], is_text)
    return DFA(table, 1, frozenset(ends), alphabet, classes).minimized()


def _check_length(length: int) -> None:
    if length < 0:
        raise ValueError(f"the length cannot be negative, got {length}")


def determinize(
    pattern: Any, alphabet: str | bytes | None = None, max_states: int = MAX_STATES
) -> DFA:
    """Build a pattern's DFA by the subset construction, without making it as small as it can be.

    `pattern`, `alphabet` and `max_states`, and the errors, are those of `minimal_dfa`.

    Returns:
        A `DFA`.

    Example:
        >>> determinize("ab|cb", "abc").accepts("cb")
        True
    """
    return determinize_together([pattern], alphabet, max_states)[0]


def minimal_dfa(
    pattern: Any, alphabet: str | bytes | None = None, max_states: int = MAX_STATES
) -> DFA:
    """Build the smallest DFA that accepts the texts which a pattern matches in full.

    Args:
        pattern: A string, bytes, a compiled pattern or an `NFA`.
        alphabet: The characters that texts may have. By default, all.
        max_states: The most states that it may have while it is built.

    Returns:
        A `DFA`.

    Raises:
        UnsupportedError: It needs more states than that, or the pattern needs `BACKREFS`.

    Example:
        >>> minimal_dfa(r"[0-9]*[13579]").count(2)
        50
    """
    return determinize(pattern, alphabet, max_states).minimized()


def determinize_together(patterns: Sequence[Any], alphabet: Any, max_states: int) -> list[DFA]:
    """A DFA for each pattern, all with the same columns."""
    nfas = [as_nfa(pattern) for pattern in patterns]
    is_text = are_text(patterns)
    if alphabet is None:
        classes = character_classes([*map(regular, nfas)], is_text)
        alphabet = text_of_codes([example(ranges) for ranges in classes], is_text)
    else:
        codes = map(ord, alphabet) if isinstance(alphabet, str) else alphabet
        classes = [((code, code),) for code in codes]
    return [_subsets(PositionNFA(nfa, alphabet), classes, max_states) for nfa in nfas]


def are_text(patterns: Sequence[Any]) -> bool:
    kinds = {not isinstance(getattr(pattern, "pattern", pattern), bytes) for pattern in patterns}
    if len(kinds) > 1:
        raise TypeError("cannot compare a str pattern with a bytes pattern")
    return True in kinds


def _subsets(automaton: PositionNFA, classes: list[Ranges], max_states: int) -> DFA:
    columns = range(len(classes))
    entered_on = {mask: [i for i in columns if mask >> i & 1] for mask in set(automaton.labels)}
    subsets: list[tuple[int, ...]] = [(0,)]
    numbers = {(): 0, subsets[0]: 1}
    table = []
    work = 0
    for subset in subsets:
        targets: list[list[int]] = [[] for _ in columns]
        for state in sorted(set().union(*[automaton.follow[member] for member in subset])):
            for column in entered_on[automaton.labels[state]]:
                targets[column].append(state)
        row = []
        for target in map(tuple, targets):
            if target not in numbers:
                subsets.append(target)
                numbers[target] = len(subsets)
            row.append(numbers[target])
            work += len(target) + 1
        table.append(row)
        if len(subsets) > max_states or work > _WORK_PER_STATE * max(max_states, 1000):
            raise too_many_states(max_states)
    ends = (n for n, s in enumerate(subsets, 1) if any(automaton.accepting[i] for i in s))
    return DFA(table, 1, frozenset(ends), automaton.alphabet, classes)


def too_many_states(max_states: int) -> UnsupportedError:
    return UnsupportedError(f"the DFA is too large for the limit of {max_states:,} states")
