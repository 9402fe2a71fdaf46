"""Whether two patterns match the same texts."""

from dataclasses import dataclass
from typing import Any

from thompson.automata.dfa import MAX_STATES, determinize_together, too_many_states


@dataclass(frozen=True)
class Comparison:
    """For each pattern, a shortest text that only it matches in full, or None."""

    only_first: Any
    only_second: Any

    @property
    def equivalent(self) -> bool:
        return self.only_first is None and self.only_second is None

    @property
    def first_contains_second(self) -> bool:
        return self.only_second is None

    @property
    def second_contains_first(self) -> bool:
        return self.only_first is None

    @property
    def counterexample(self) -> Any:
        """A shortest text that tells the patterns apart, or None."""
        texts = [text for text in (self.only_first, self.only_second) if text is not None]
        return min(texts, key=len, default=None)


def compare(
    first: Any, second: Any, alphabet: str | bytes | None = None, max_states: int = MAX_STATES
) -> Comparison:
    """Search the product of the two minimal DFAs, breadth first."""
    one, two = (d.minimized() for d in determinize_together([first, second], alphabet, max_states))
    failure = [0] * len(one.classes)
    tables = [failure, *one.table], [failure, *two.table]
    pairs = [(one.start, two.start)]
    came_from = {pairs[0]: (pairs[0], -1)}
    witnesses: dict[bool, Any] = {}
    for pair in pairs:
        in_first = pair[0] in one.accepting
        if in_first != (pair[1] in two.accepting) and in_first not in witnesses:
            symbols, (earlier, column) = [], came_from[pair]
            while column >= 0:
                symbols.append(one.alphabet[column : column + 1])
                earlier, column = came_from[earlier]
            witnesses[in_first] = one.alphabet[:0].join(reversed(symbols))
        if len(witnesses) == 2:
            break
        for column, target in enumerate(zip(tables[0][pair[0]], tables[1][pair[1]], strict=True)):
            if target not in came_from:
                came_from[target] = (pair, column)
                pairs.append(target)
        if len(pairs) > 4 * max_states:
            raise too_many_states(max_states)
    return Comparison(witnesses.get(True), witnesses.get(False))
