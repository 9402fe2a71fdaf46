"""Local search over whole placements, by Elser's relaxed reflect-reflect iteration (RRR).

A point gives each cell a score for each symbol. Each row takes the placement with the best score,
which is one more weighted sweep of its chain. Each column does the same for the point's mirror
image in those. The point then moves by their difference, so it rests only at a solution. Cells that
stay in dispute gain weight. It can find a solution, but never shows that there is none.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, cast, double, p_double, p_int
from cython.cimports.nonogram.line.arena import Arena
from cython.cimports.nonogram.methods.logic.board import Board


class Reflections:
    """Every line must be a chain."""

    def __init__(self, board: Board) -> None:
        arena: Arena = Arena()
        self.arena, self.board, self.cells = arena, board, board.height * board.width
        longest: Py_ssize_t = max(board.height, board.width) + 1
        self.point = cast(p_double, arena.zeroed(8 * 2 * self.cells * board.symbols))
        self.barred = self.point + self.cells * board.symbols
        self.weights = cast(p_double, arena.zeroed(8 * self.cells))
        self.sums = cast(p_double, arena.zeroed(8 * longest * (board.symbols + 1)))
        self.best = self.sums + longest * board.symbols
        self.came_from = cast(p_int, arena.zeroed(4 * longest * (2 * longest + 1)))
        self.by_rows = cast(p_int, arena.zeroed(4 * (self.cells + longest)))
        self.placed = self.by_rows + self.cells

    def start(
        self, symbols: list[int], random: Any, pace: double, leak: double, learning: double
    ) -> None:
        """Begin near a grid; -1 is no hint. The point moves at `pace`, and `leak`s to the rows."""
        self.pace, self.leak, self.learning = pace, leak, learning
        for cell in range(self.cells):
            self.weights[cell] = 1
            for symbol in range(self.board.symbols):
                i = cell * self.board.symbols + symbol
                self.point[i] = 0.6 * (symbol == symbols[cell]) + 0.4 * random()
                self.barred[i] = 0 if self.board.allows(cell, symbol) else -1e6

    def run(self, rounds: cython.int) -> list[int] | None:
        """Each cell's symbol in a solution, if one turns up."""
        with cython.nogil:
            for _ in range(rounds):
                self.step()
                self.board.spend(self.cells)
                if not self.disputed:
                    break
        return None if self.disputed else [self.by_rows[cell] for cell in range(self.cells)]

    def step(self) -> cython.void:
        height, width, symbols = self.board.height, self.board.width, self.board.symbols
        for row in range(height):
            self.place(row)
            for column in range(width):
                self.by_rows[row * width + column] = self.placed[column]
        self.disputed = 0
        for column in range(width):
            self.place(height + column)
            for row in range(height):
                cell = row * width + column
                point, mine, theirs = (
                    self.point + cell * symbols,
                    self.by_rows[cell],
                    self.placed[row],
                )
                for symbol in range(symbols):
                    point[symbol] = (
                        point[symbol] * (1 - self.leak) + 1e-30
                    )  # never a slow subnormal
                point[mine] += self.leak - self.pace
                point[theirs] += self.pace
                self.disputed += mine != theirs
                self.weights[cell] += self.learning * (
                    1 + 30 * (mine != theirs) - self.weights[cell]
                )

    def score(self, number: cython.int) -> cython.void:
        symbols, height = self.board.symbols, self.board.height
        length: Py_ssize_t = self.board.lines[number].length
        is_row: cython.bint = number < height
        first: Py_ssize_t = number * length if is_row else number - height
        step: Py_ssize_t = 1 if is_row else self.board.width
        cell: Py_ssize_t
        for symbol in range(symbols):
            sums = self.sums + symbol * (length + 1)
            total: double = 0
            sums[0] = 0
            for at in range(length):
                cell = first + at * step
                value: double = self.point[cell * symbols + symbol]
                if not is_row:
                    value = 2 * cast(cython.int, self.by_rows[cell] == symbol) - value
                total += self.weights[cell] * value + self.barred[cell * symbols + symbol]
                sums[at + 1] = total

    def place(self, number: cython.int) -> cython.void:
        """Fill `placed` with the best placement. `best[d]` ends d cells past the earliest place."""
        self.score(number)
        line, best = self.board.lines + number, self.best
        band: cython.int = line.length - line.shortest + 1
        at: cython.int = 0
        d: cython.int
        for d in range(band):
            best[d] = -1e30 if d else 0
        for i in range(line.size):
            link, came_from = line.links + i, self.came_from + i * band
            sums = self.sums + link.symbol * (line.length + 1) + at
            ends = sums + link.count
            if link.repeats:
                most: double = -1e31
                start: cython.int = 0
                for d in range(band):
                    value = best[d] - sums[d]
                    start = d if value > most else start
                    most = max(value, most)
                    best[d], came_from[d] = most + ends[d], start
            else:
                for d in range(band):
                    best[d] += ends[d] - sums[d]
            at += link.count
        d = band - 1
        for i in range(line.size - 1, -1, -1):
            link, end = line.links + i, at + d
            at -= link.count
            d = self.came_from[i * band + d] if link.repeats else d
            for cell in range(at + d, end):
                self.placed[cell] = link.symbol
