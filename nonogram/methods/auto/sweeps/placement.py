"""The placement of a line's chain with the best score, by a max-plus sweep.

Every score counts from that of symbol 0, the blank, which therefore costs no work.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, cast, double, p_double, p_int, pointer, sizeof
from cython.cimports.nonogram.line.arena import Arena
from cython.cimports.nonogram.methods.auto.sweeps.placement import band_of
from cython.cimports.nonogram.methods.logic.board import Board, Line

UNREACHABLE = cython.declare(double, -1e30)


class Placer:
    """The caller fills `sums` for a line, and then sweeps it."""

    def __init__(self, board: Board) -> None:
        self.arena = Arena()
        self.stride = max(board.height, board.width) + 1
        row_size: Py_ssize_t = self.stride * sizeof(double)
        self.sums = cast(p_double, self.arena.zeroed(row_size * board.symbols))
        self.best = cast(p_double, self.arena.zeroed(row_size * (board.most_links + 1)))

    def sweep(self, line: pointer[Line]) -> double:
        """Fill `best`, and give the best score."""
        band = band_of(line)
        row = self.best
        for d in range(band):
            row[d] = UNREACHABLE if d else 0
        at: Py_ssize_t = 0
        link = line.links
        last = line.links + line.size
        while link < last:
            starts = self.sums + link.symbol * self.stride + at
            ends = starts + link.count
            before = row
            row += band
            most: double = 2 * UNREACHABLE
            if link.repeats:
                for d in range(band):
                    most = max(before[d] - starts[d], most)
                    row[d] = most + ends[d]
            elif link + 1 < last and link[1].repeats and not link[1].symbol:
                # A block and its gap are nearly all the work, so they share a pass.
                for d in range(band):
                    score = before[d] - starts[d] + ends[d]
                    most = max(score, most)
                    row[d] = score
                    row[band + d] = most
                at += link.count
                link += 1
                row += band
            else:
                for d in range(band):
                    row[d] = before[d] - starts[d] + ends[d]
            at += link.count
            link += 1
        return row[band - 1]

    def trace(self, line: pointer[Line], placed: p_int, step: Py_ssize_t) -> cython.void:
        """After `sweep`, write each cell's symbol in the best placement, `step` apart."""
        band = band_of(line)
        for cell in range(line.length):
            placed[cell * step] = 0
        row = self.best + line.size * band
        at: Py_ssize_t = line.shortest
        d = band - 1
        for i in range(line.size - 1, -1, -1):
            link = line.links + i
            before = row - band
            end = at + d
            at -= link.count
            if link.repeats and link.symbol:
                starts = self.sums + link.symbol * self.stride + at
                score = row[d]
                while d > 0 and before[d] - starts[d] + starts[end - at] != score:
                    d -= 1
            elif link.repeats:
                while d > 0 and row[d - 1] == row[d]:
                    d -= 1
            if link.symbol:
                for cell in range(at + d, end):
                    placed[cell * step] = link.symbol
            row = before
