"""The overlap line solver: slide the blocks all the way left, then right, and compare."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import thompson
from nonogram.clues import UNKNOWN_CELL, WHITE_CELL, Block, blocks_pattern

Poll = Callable[[object], object] | None  # called at each cell; it may raise to stop a long line


@lru_cache(maxsize=256)
def _nfa(pattern: str) -> thompson.NFA:
    return thompson.build_nfa(thompson.to_postfix(thompson.parse(pattern), captures=False))


def leftmost(
    clue: Sequence[Block], line: str, codes: Mapping[str, str], poll: Poll = None
) -> str | None:
    """The placement with every block as far left as it goes. Lines are in the pattern's codes."""
    nfa = _nfa(blocks_pattern(clue, codes))
    path = thompson.simulate(nfa, line, mode="fullmatch", policy="leftmost", on_event=poll)
    if path is None:
        return None
    # Each state takes 3 and one other code, which is what the cell becomes.
    sets = [nfa.states[state].node.chars for state in path.consumers(nfa)]
    taken = {chars: code for chars in set(sets) for code in codes.values() if ord(code) in chars}
    return "".join([taken[chars] for chars in sets])


def rightmost(
    clue: Sequence[Block], line: str, codes: Mapping[str, str], poll: Poll = None
) -> str | None:
    placement = leftmost(clue[::-1], line[::-1], codes, poll)
    return placement and placement[::-1]


def stretches(placement: str, blank: str = WHITE_CELL) -> list[int]:
    """The stretch that each cell lies in: gap 0 is 0, block 0 is 1, gap 1 is 2, and so on."""
    numbers, blocks, previous = [], 0, blank
    for code in placement:
        blocks += code not in (blank, previous)
        numbers.append(2 * blocks - (code != blank))
        previous = code
    return numbers


def overlap(
    clue: Sequence[Block], line: str, codes: Mapping[str, str], poll: Poll = None
) -> str | None:
    """The line with each cell decided that lies in the same block or gap in both placements."""
    left, right = leftmost(clue, line, codes, poll), rightmost(clue, line, codes, poll)
    if left is None or right is None:
        return None
    cells = zip(line, left, stretches(left), stretches(right), strict=True)
    return "".join(new if old == UNKNOWN_CELL and a == b else old for old, new, a, b in cells)
