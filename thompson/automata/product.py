"""Two DFAs run side by side, which is how they are combined and how they are compared."""

from collections.abc import Iterable, Iterator, Sequence

Pair = tuple[int, int]
Table = Sequence[Sequence[int]]
FAILED = 0


def reachable_pairs(
    one: Table, two: Table, start: Pair, columns: Iterable[Pair]
) -> Iterator[tuple[Pair, list[Pair]]]:
    """Each pair of states, breadth first, with the pair that each column leads to.

    A column is one of each table's. There -1 stands for a character that the DFA does not know.
    """
    columns = list(columns)
    first, second = _with_failures(one), _with_failures(two)
    pairs = [start]
    seen = {start}
    for pair in pairs:
        row, other_row = first[pair[0]], second[pair[1]]
        targets = [(row[i], other_row[j]) for i, j in columns]
        for target in targets:
            if target not in seen:
                seen.add(target)
                pairs.append(target)
        yield pair, targets


def _with_failures(table: Table) -> list[list[int]]:
    """With a row 0 for the failed state, and a last column that always fails."""
    return [[FAILED] * (len(table[0]) + 1), *([*row, FAILED] for row in table)]
