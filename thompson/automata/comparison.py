"""Whether two patterns match the same texts."""

from dataclasses import dataclass
from typing import Any

from thompson.automata.dfa import MAX_STATES, determinize_together, too_many_states
from thompson.automata.product import Pair, reachable_pairs

_PAIRS_PER_STATE = 4  # a pair is far cheaper than a state of the subset construction


@dataclass(frozen=True)
class Comparison:
    """What `compare` returns.

    Attributes:
        only_first: A shortest text that only the first pattern matches, or None.
        only_second: Likewise for the second.

    Example:
        >>> compare("(a|b)*", "(a*b*)*").equivalent
        True
    """

    only_first: Any
    only_second: Any

    @property
    def equivalent(self) -> bool:
        """Whether they match the same texts."""
        return self.only_first is None and self.only_second is None

    @property
    def first_contains_second(self) -> bool:
        """Whether the first matches every text that the second does."""
        return self.only_second is None

    @property
    def second_contains_first(self) -> bool:
        """Whether the second matches every text that the first does."""
        return self.only_first is None

    @property
    def counterexample(self) -> Any:
        """A shortest text that tells the patterns apart, or None."""
        texts = [text for text in (self.only_first, self.only_second) if text is not None]
        return min(texts, key=len, default=None)


def compare(
    first: Any, second: Any, alphabet: str | bytes | None = None, max_states: int = MAX_STATES
) -> Comparison:
    """Find out whether two patterns match the same whole texts.

    Args:
        first: A string, bytes or a compiled pattern.
        second: Another.
        alphabet: The characters that texts may have. By default, all.
        max_states: The most states that an automaton may have.

    Returns:
        A `Comparison`.

    Raises:
        UnsupportedError: It needs more states than that.

    Example:
        >>> compare("a+", "a*").counterexample
        ''
    """
    one, two = (d.minimized() for d in determinize_together([first, second], alphabet, max_states))
    start = (one.start, two.start)
    columns = [(column, column) for column in range(len(one.classes))]
    came_from: dict[Pair, tuple[Pair, int] | None] = {start: None}
    witnesses: dict[bool, Any] = {}  # by whether it is the first that matches
    for pair, targets in reachable_pairs(one.table, two.table, start, columns):
        in_first = pair[0] in one.accepting
        if in_first != (pair[1] in two.accepting) and in_first not in witnesses:
            witnesses[in_first] = _text_to(pair, came_from, one.alphabet)
        if len(witnesses) == 2:
            break
        for column, target in enumerate(targets):
            came_from.setdefault(target, (pair, column))
        if len(came_from) > _PAIRS_PER_STATE * max_states:
            raise too_many_states(max_states)
    return Comparison(witnesses.get(True), witnesses.get(False))


def _text_to(pair: Pair, came_from: dict[Pair, tuple[Pair, int] | None], alphabet: Any) -> Any:
    symbols = []
    while step := came_from[pair]:
        pair, column = step
        symbols.append(alphabet[column : column + 1])
    return alphabet[:0].join(reversed(symbols))
