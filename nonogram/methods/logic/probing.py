"""Try each symbol in each open cell, and keep what all the branches agree on.

A probe's result depends only on the lines that it solved, so it is not repeated until one of those
has changed.
"""

from __future__ import annotations

from collections.abc import Callable

import cython
from cython import Py_ssize_t, bint, cast, longlong, p_ulonglong, pointer, sizeof, ulonglong
from cython.cimports.libc.math import log
from cython.cimports.nonogram.line.arena import Arena, lowest_bit
from cython.cimports.nonogram.methods.logic.board import Board, Change
from cython.cimports.nonogram.methods.logic.probing import Probe


class Prober:
    # Told a cell that taught something, and each (symbol, failing line) that it ruled out.
    on_probe: Callable[[int, list[tuple[int, int]]], object] | None
    changed: list[int]
    count: int
    sure: int
    tracing: bool

    def __init__(self, board: Board) -> None:
        arena: Arena = Arena()
        self.arena = arena
        self.board = board
        self.clock = 1
        words: Py_ssize_t = board.line_count * board.span
        self.probes = cast(pointer[Probe], arena.zeroed(board.height * board.width * sizeof(Probe)))
        self.seen = cast(p_ulonglong, arena.zeroed(16 * words))
        self.gone = self.seen + words
        self.failures = cast(cython.p_int, arena.zeroed(2 * board.symbols * sizeof(cython.int)))
        self.common = cast(pointer[Change], arena.zeroed(words * sizeof(Change)))

    def run(self, limit: longlong = 2**62) -> bool:
        """Probe until nothing follows or `board.solves` passes `limit`. False if none fits."""
        self.tracing = self.on_probe is not None
        try:
            with cython.nogil:
                consistent = self.sweep(limit)
        except BaseException:
            self.board.undo(self.sure)  # a probe's assumption must not pass for a fact
            raise
        return consistent == 1

    def best_cell(self) -> int:
        """The open cell whose branches all get furthest."""
        best: cython.int = -1
        best_score: cython.double = -1
        for cell in range(self.board.height * self.board.width):
            if self.board.is_open(cell):
                probe = self.probes + cell
                score = probe.least + 1.85 * log(1 + probe.most - probe.least)
                if score > best_score:
                    best = cell
                    best_score = score
        return best

    def ranked_cells(self) -> list[int]:
        """The open cells, those on which the most depends first."""
        scores = []
        for cell in range(self.board.height * self.board.width):
            if self.board.is_open(cell):
                scores.append(
                    (-cast(longlong, self.probes[cell].least) * self.probes[cell].most, cell)
                )
        return [pair[1] for pair in sorted(scores)]

    def notice_changes(self) -> cython.void:
        self.clock += 1
        for i in range(self.board.line_count * self.board.span):
            if self.seen[i] != self.board.bits[i]:
                self.seen[i] = self.board.bits[i]
                self.changed[i // self.board.span & 255] = self.clock

    def is_fresh(self, probe: pointer[Probe]) -> bint:
        for word in range(4):
            lines = probe.lines[word]
            while lines:
                if self.changed[64 * word + lowest_bit(lines)] > probe.time:
                    return False
                lines &= lines - 1
        return probe.time > 0

    def sweep(self, limit: longlong) -> cython.int:
        progress: bint = True
        self.notice_changes()
        while progress:
            progress = False
            for cell in range(self.board.height * self.board.width):
                if self.board.is_open(cell) and not self.is_fresh(self.probes + cell):
                    before = self.sure = self.board.trail_size
                    if not self.probe(cell):
                        return 0
                    if self.board.trail_size > before:
                        self.notice_changes()
                        progress = True
                    if self.board.solves > limit:
                        return 1
        return 1

    def probe(self, cell: cython.int) -> cython.int:
        probe = self.probes + cell
        mark = self.board.trail_size
        trail = self.board.trail
        bits = self.board.bits
        probe.time = self.clock
        probe.least = 2**30
        probe.most = 0
        for word in range(4):
            probe.lines[word] = 0
        self.count += 1
        shared: Py_ssize_t = -1  # entries of `common`; -1 until a branch survives
        failures = self.failures
        failed: cython.int = 0
        for symbol in range(self.board.symbols):
            if not self.board.allows(cell, symbol):
                continue
            self.board.removed = 0
            self.board.assign(cell, symbol)
            if self.board.settle():
                probe.least = min(probe.least, self.board.removed)
                probe.most = max(probe.most, self.board.removed)
                for i in range(mark, self.board.trail_size):
                    probe.lines[trail[i].line >> 6 & 3] |= cast(ulonglong, 1) << (
                        trail[i].line & 63
                    )
                if shared < 0:
                    shared = self.collect(mark)
                else:
                    for i in range(shared):
                        self.common[i].removed &= ~bits[self.common[i].index]
            else:
                failures[2 * failed] = symbol
                failures[2 * failed + 1] = self.board.conflict
                failed += 1
            self.board.undo(mark)
        if shared < 0:
            probe.time = probe.least = 0  # it has no score, and must be made again after an undo
            return 0
        # What is left of each row is a union of settled rows, so only the columns are queued.
        for i in range(shared):
            change = self.common + i
            if change.removed:
                offset = change.index - change.line * self.board.span
                stride = self.board.stride
                self.board.remove(change.line, offset // stride, offset % stride, change.removed)
        if self.tracing and self.board.trail_size > mark:
            with cython.gil:
                self.tell(cell, failures, failed)
        return self.board.settle()

    def collect(self, mark: Py_ssize_t) -> Py_ssize_t:
        """List what the rows have lost since `mark`, one entry for each word."""
        count: Py_ssize_t = 0
        for i in range(mark, self.board.trail_size):
            change = self.board.trail + i
            if change.line < self.board.height:
                if not self.gone[change.index]:
                    self.common[count] = change[0]
                    count += 1
                self.gone[change.index] |= change.removed
        for i in range(count):
            self.common[i].removed = self.gone[self.common[i].index]
            self.gone[self.common[i].index] = 0
        return count

    def tell(self, cell: cython.int, failures: cython.p_int, count: cython.int) -> cython.void:
        cast(object, self.on_probe)(
            cell, [(failures[2 * i], failures[2 * i + 1]) for i in range(count)]
        )
