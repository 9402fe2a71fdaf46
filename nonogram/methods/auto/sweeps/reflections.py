"""Local search over whole placements, by Elser's relaxed reflect-reflect iteration (RRR).

A point gives each cell a score for each symbol. Each row takes the placement with the best score,
which is one more weighted sweep of its chain. Each column does the same for the point's mirror
image in those. The point then moves by their difference, so it rests only at a solution. Cells that
stay in dispute gain weight. It can find a solution, but never shows that there is none.

Lines in a drawing seldom just end. For a while, cells can be pulled towards leaving fewer loose
ends, which steers the search to the drawing itself where clues alone lose the way.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, cast, double, p_double, p_int, sizeof
from cython.cimports.nonogram.line.arena import Arena
from cython.cimports.nonogram.methods.auto.sweeps.placement import Placer
from cython.cimports.nonogram.methods.auto.sweeps.reflections import CENTRE, PATCH_CELLS, PATCHES
from cython.cimports.nonogram.methods.logic.board import Board

_NOISE = cython.declare(double, 0.6)  # the spread of the first scores
_BARRED = cython.declare(double, 1e6)  # more than any placement can make up
_DISPUTE_WEIGHT = cython.declare(cython.int, 60)  # more, towards which a cell in dispute moves
_PULL_KEPT = cython.declare(double, 0.4)  # from one round to the next
_TINY = cython.declare(double, 1e-30)  # added so that nothing decays into a slow subnormal


class Reflections:
    """Every line must be a chain."""

    is_end: list[int]  # by patch

    def __init__(self, board: Board) -> None:
        arena: Arena = Arena()
        self.arena = arena
        self.board = board
        self.cells = board.height * board.width
        self.placer = Placer(board)
        self.point = cast(p_double, arena.zeroed(2 * self.cells * board.symbols * sizeof(double)))
        self.barred = self.point + self.cells * board.symbols
        self.weights = cast(p_double, arena.zeroed(2 * self.cells * sizeof(double)))
        self.pulls = self.weights + self.cells
        self.proposed = cast(p_int, arena.zeroed(2 * self.cells * sizeof(cython.int)))
        self.answered = self.proposed + self.cells
        for patch in range(PATCHES):
            self.is_end[patch] = _is_loose_end(patch)

    def start(self, random: Any, rows_lead: cython.bint) -> None:
        """Begin from noise. Many puzzles yield to only one of the two leads."""
        board = self.board
        self.rows_lead = rows_lead
        for cell in range(self.cells):
            self.weights[cell] = 1
            self.pulls[cell] = 0
            for symbol in range(1, board.symbols):
                i = symbol * self.cells + cell
                self.point[i] = _NOISE * (cast(double, random()) - 0.5)
                self.barred[i] = _BARRED * (board.allows(cell, symbol) - board.allows(cell, 0))

    def run(
        self, rounds: cython.int, pace: double, leak: double, learning: double, pull: double
    ) -> list[int] | None:
        """Each cell's symbol in a solution, if one turns up.

        The point moves at `pace` and `leak`s towards the answers; weights follow at `learning`.
        A loose end costs `pull`.
        """
        disputed: cython.int = 1
        lead: cython.int = 0 if self.rows_lead else self.board.height
        lines = self.board.line_count
        with cython.nogil:
            for _ in range(rounds):
                for number in range(lead, lead + lines):
                    self.place(number % lines)
                disputed = self.move(pace, leak, learning)
                if pull:
                    self.join_ends(pull)
                self.board.spend(self.cells)
                if not disputed:
                    break
        return None if disputed else [self.proposed[cell] for cell in range(self.cells)]

    def move(self, pace: double, leak: double, learning: double) -> cython.int:
        """Gives the number of cells in dispute."""
        proposed = self.proposed
        answered = self.answered
        weights = self.weights
        for symbol in range(1, self.board.symbols):
            point = self.point + symbol * self.cells
            for cell in range(self.cells):
                mine, theirs = _score_in(proposed[cell], symbol), _score_in(answered[cell], symbol)
                kept = point[cell] * (1 - leak) + _TINY
                point[cell] = kept + (leak + pace) * theirs - pace * mine
        disputed: cython.int = 0
        for cell in range(self.cells):
            differs: cython.int = proposed[cell] != answered[cell]
            weights[cell] += learning * (1 + _DISPUTE_WEIGHT * differs - weights[cell])
            disputed += differs
        return disputed

    def join_ends(self, pull: double) -> cython.void:
        """Pull each cell by the number of loose ends that filling it would remove."""
        width = self.board.width
        pulls = self.pulls
        inks = self.answered
        for cell in range(self.cells):
            pulls[cell] = _PULL_KEPT * pulls[cell] + _TINY
        for row in range(1, self.board.height - 1):
            patch: cython.int = 0
            for column in range(width):
                for near in range(row - 1, row + 2):
                    is_filled: cython.int = inks[near * width + column] > 0
                    patch = patch >> 1 | is_filled << PATCH_CELLS - 1
                if column < 2:
                    continue
                centre = pulls + row * width + column - 1
                centre[0] -= pull * self.is_end[patch | CENTRE]
                if patch & CENTRE:
                    for at in range(PATCH_CELLS):
                        bit: cython.int = 1 << at & ~CENTRE
                        ends = self.is_end[patch & ~bit] - self.is_end[patch | bit]
                        centre[(at % 3 - 1) * width + at // 3 - 1] += pull * ends

    def score(
        self, first: Py_ssize_t, step: Py_ssize_t, length: Py_ssize_t, leads: cython.bint
    ) -> cython.void:
        weights = self.weights
        pulls = self.pulls
        proposed = self.proposed
        for symbol in range(1, self.board.symbols):
            point = self.point + symbol * self.cells
            barred = self.barred + symbol * self.cells
            sums = self.placer.sums + symbol * self.placer.stride
            total: double = 0
            for at in range(length):
                cell = first + at * step
                mirrored = 2 * _score_in(proposed[cell], symbol) - point[cell]
                value = point[cell] if leads else mirrored
                total += weights[cell] * value + barred[cell] + pulls[cell]
                sums[at + 1] = total

    def place(self, number: cython.int) -> cython.void:
        """Write a line's best placement."""
        line = self.board.lines + number
        is_row: cython.bint = number < self.board.height
        first: Py_ssize_t = number * line.length if is_row else number - self.board.height
        step: Py_ssize_t = 1 if is_row else self.board.width
        leads: cython.bint = is_row == self.rows_lead
        self.score(first, step, line.length, leads)
        self.placer.sweep(line)
        self.placer.trace(line, (self.proposed if leads else self.answered) + first, step)


def _score_in(chosen: cython.int, symbol: cython.int) -> cython.int:
    """A symbol's score in a cell that holds `chosen`."""
    score: cython.int = cast(cython.int, chosen == symbol) - cast(cython.int, chosen == 0)
    return score


def _is_loose_end(patch: cython.int) -> bool:
    """Whether a cell's filled neighbours, if any, are at most three that lie together.

    A patch has a bit for each of 3 × 3 cells, column by column, so the cell's own is CENTRE.
    """
    ring = [patch >> cast(cython.int, at) & 1 for at in (0, 1, 2, 5, 8, 7, 6, 3)]
    return sum(ring) <= 3 and sum([ring[i] > ring[i - 1] for i in range(8)]) <= 1
