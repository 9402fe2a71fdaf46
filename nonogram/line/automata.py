"""Each line's automaton, from thompson, and the solver that suits its shape."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, reduce
from operator import and_

import thompson
from nonogram.clues import (
    Block,
    Clue,
    blocks_pattern,
    cell_codes,
    pattern_pieces,
    patterns_of,
)
from nonogram.errors import PuzzleError
from nonogram.line.chain import Chain, chain_of, joined
from nonogram.line.exact import extremes
from nonogram.puzzle import Puzzle
from thompson.automata import DFA, LooseSweep, PositionNFA, Sweep, minimal_dfa

# Takes the symbols that each cell may have, one bit each, and narrows them; None if nothing fits.
Narrow = Callable[[list[int]], list[int] | None]
_MOST_TRIES = 20_000  # in listing the lines of a clue with references: a few seconds


@lru_cache(maxsize=4096)
def _piece_chain(piece: str, alphabet: str) -> Chain:
    """The same few pieces make up all clues of blocks."""
    chain = chain_of(PositionNFA(piece, alphabet))
    assert chain is not None
    return chain


class LineAutomata:
    """In all of them, symbol i is `puzzle.alphabet[i]`."""

    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.codes = cell_codes(puzzle.alphabet)
        self._coded = "".join(self.codes[symbol] for symbol in puzzle.alphabet)
        self._solvers: dict[Clue, Chain | Narrow] = {}
        self._dfas: dict[tuple[Clue, int], DFA] = {}

    def source(self, clue: Clue) -> tuple[tuple[str, ...], str]:
        """The clue's patterns and the alphabet that they are written in."""
        if isinstance(clue, tuple):
            return (blocks_pattern(clue, self.codes),), self._coded
        return patterns_of(clue), self.puzzle.alphabet

    def recalls(self, clue: Clue) -> bool:
        """Whether it has references, whose automata are huge if they exist at all."""
        return any(thompson.parse(pattern).recalls for pattern in patterns_of(clue))

    def positions(self, clue: Clue) -> list[PositionNFA]:
        patterns, alphabet = self.source(clue)
        with self._refusing(clue):
            return [PositionNFA(pattern, alphabet) for pattern in patterns]

    def dfa(self, clue: Clue, length: int) -> DFA:
        """It is right for lines of this length."""
        key = clue, length * self.recalls(clue)
        if key not in self._dfas:
            patterns, alphabet = self.source(clue)
            with self._refusing(clue):
                if key[1]:
                    patterns = (
                        "|".join(map(thompson.escape, self._lines(clue, length))) or "(?!)",
                    )
                self._dfas[key] = reduce(and_, [minimal_dfa(each, alphabet) for each in patterns])
        return self._dfas[key]

    def _lines(self, clue: Clue, length: int) -> Iterator[str]:
        """Every line that fits, by splitting one cell after another."""
        alphabet = self.puzzle.alphabet
        narrow = self.sweep(clue)
        waiting = [[2 ** len(alphabet) - 1] * length]
        for _ in range(_MOST_TRIES):
            masks = narrow(waiting.pop()) or []
            at = next((at for at, mask in enumerate(masks) if mask.bit_count() > 1), None)
            if at is not None:
                lowest = masks[at] & -masks[at]
                waiting += [
                    [*masks[:at], m, *masks[at + 1 :]] for m in (masks[at] ^ lowest, lowest)
                ]
            elif masks:
                yield "".join(alphabet[mask.bit_length() - 1] for mask in masks)
            if not waiting:
                return
        raise thompson.error("its references allow too many lines to list; use the method auto")

    def sweep(self, clue: Clue) -> Narrow:
        """The general solver, which takes any clue."""
        patterns, alphabet = self.source(clue)
        with self._refusing(clue):
            if len(patterns) == 1 and not self.recalls(clue):
                return Sweep(patterns[0], alphabet).masks
            compiled = [thompson.compile(pattern, thompson.BACKREFS) for pattern in patterns]
            return self._refusing(clue)(LooseSweep(compiled, alphabet).masks)

    def exact(self, clue: Clue) -> Chain | Narrow:
        solver = self._solvers.get(clue)
        if solver is None:
            if isinstance(clue, tuple):
                pieces = pattern_pieces(clue, self.codes)
                solver = joined([_piece_chain(piece, self._coded) for piece in pieces])
            elif isinstance(clue, str) and not self.recalls(clue):
                solver = chain_of(self.positions(clue)[0]) or self.sweep(clue)
            else:
                solver = self.sweep(clue)
            self._solvers[clue] = solver
        return solver

    def placements(self, clue: tuple[Block, ...], cells: str) -> tuple[str, str] | None:
        """The leftmost and the rightmost, by the kernel. None if the clue does not fit."""
        chain = self.exact(clue)
        assert isinstance(chain, Chain)
        return extremes(chain, cells, self.puzzle.symbols)

    @contextmanager
    def _refusing(self, clue: Clue) -> Iterator[None]:
        try:
            yield
        except thompson.error as error:
            name = self.puzzle.line_name(self.puzzle.clues.index(clue))
            raise PuzzleError(f"{name}: {error}") from None
