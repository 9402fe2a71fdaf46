"""Each line's automaton, from thompson, and the solver that suits its shape."""

from collections.abc import Callable
from functools import partial

import thompson
from nonogram.clues import UNKNOWN_CELL, Block, Clue, blocks_pattern, cell_codes, pattern_pieces
from nonogram.errors import PuzzleError
from nonogram.line.chain import Chain, chain_of, joined
from nonogram.line.overlap import Poll, overlap
from nonogram.puzzle import Puzzle
from thompson.automata import DFA, PositionNFA, Sweep, minimal_dfa

# Takes the symbols that each cell may have, one bit each, and narrows them; None if nothing fits.
Narrow = Callable[[list[int]], list[int] | None]


class LineAutomata:
    """In all of them, symbol i is `puzzle.alphabet[i]`."""

    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.codes = cell_codes(puzzle.alphabet)
        self._coded = "".join(self.codes[symbol] for symbol in puzzle.alphabet)
        self._solvers: dict[Clue, Chain | Narrow] = {}
        self._pieces: dict[str, Chain] = {}
        self._dfas: dict[Clue, DFA] = {}

    def source(self, clue: Clue) -> tuple[str, str]:
        """The clue's pattern and the alphabet that it is written in."""
        if isinstance(clue, str):
            return clue, self.puzzle.alphabet
        return blocks_pattern(clue, self.codes), self._coded

    def positions(self, clue: Clue) -> PositionNFA:
        try:
            return PositionNFA(*self.source(clue))
        except thompson.error as error:
            raise self._refusal(clue, error) from None

    def dfa(self, clue: Clue) -> DFA:
        if clue not in self._dfas:
            try:
                self._dfas[clue] = minimal_dfa(*self.source(clue))
            except thompson.error as error:
                raise self._refusal(clue, error) from None
        return self._dfas[clue]

    def exact(self, clue: Clue) -> Chain | Narrow:
        solver = self._solvers.get(clue)
        if solver is None:
            if isinstance(clue, str):
                solver = chain_of(self.positions(clue)) or Sweep(*self.source(clue)).masks
            else:
                pieces = pattern_pieces(clue, self.codes)
                solver = joined([self._pieces.get(each) or self._compile(each) for each in pieces])
            self._solvers[clue] = solver
        return solver

    def _compile(self, piece: str) -> Chain:
        """The same few pieces make up all of a puzzle's clues, so each is compiled once."""
        chain = chain_of(PositionNFA(piece, self._coded))
        assert chain is not None
        self._pieces[piece] = chain
        return chain

    def by_overlap(self, clue: Clue, poll: Poll) -> Narrow:
        if isinstance(clue, str):
            raise PuzzleError(
                "overlap needs blocks to slide; for pattern clues use the method line"
            )
        return partial(self._overlap, clue, poll)

    def _overlap(self, clue: tuple[Block, ...], poll: Poll, cells: list[int]) -> list[int] | None:
        known = {1 << symbol: code for symbol, code in enumerate(self._coded)}
        line = overlap(
            clue, "".join(known.get(cell, UNKNOWN_CELL) for cell in cells), self.codes, poll
        )
        if line is None:
            return None
        masks = {code: mask for mask, code in known.items()}
        return [masks.get(code, cell) for code, cell in zip(line, cells, strict=True)]

    def _refusal(self, clue: Clue, error: Exception) -> PuzzleError:
        return PuzzleError(f"{self.puzzle.line_name(self.puzzle.clues.index(clue))}: {error}")
