"""The grid as bit boards, and propagation over a queue of changed lines.

Every line has a bit board for each symbol, so a cell is stored twice: in its row and in its column.
Bits are only ever removed. The trail records each removal, and `undo` puts them back.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
from cython import Py_ssize_t, bint, cast, longlong, p_int, p_ulonglong, pointer, sizeof, ulonglong
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.nonogram.line.arena import Arena, lowest_bit
from cython.cimports.nonogram.line.chain import Chain
from cython.cimports.nonogram.line.exact import scratch_words, slide, solve_chain
from cython.cimports.nonogram.methods.logic.board import Change, Line


class Board:
    """`solvers` has a chain or a function for each line. `poll` is called often, and may raise."""

    on_line: Callable[[int], object] | None  # told each line that has just been narrowed
    by_overlap: bool  # only compare each chain's leftmost and rightmost placement
    conflict: int  # the line that last failed
    solves: int
    most_links: int  # in any line's chain
    head: int
    queued: int
    patience: int
    removed: int  # symbols taken from cells, since the last probe began
    scratch: Any
    tracing: bool
    trail_size: int

    def __init__(
        self,
        height: cython.int,
        width: cython.int,
        symbols: cython.int,
        solvers: list[Any],
        poll: Callable[[], object],
    ) -> None:
        self.height = height
        self.width = width
        self.symbols = symbols
        self.solvers = list(solvers)
        self.poll = poll
        self.line_count = height + width
        self.stride = max(height, width) // 64 + 1
        self.span = symbols * self.stride
        arena: Arena = Arena()
        self.arena = arena
        self.lines = cast(pointer[Line], arena.zeroed(self.line_count * sizeof(Line)))
        self.bits = cast(p_ulonglong, arena.zeroed(8 * self.span * (self.line_count + 1)))
        self.possible = self.bits + self.span * self.line_count
        self.queue = cast(p_int, arena.zeroed(self.line_count * sizeof(cython.int)))
        changes: Py_ssize_t = cast(Py_ssize_t, 2) * height * width * symbols
        self.trail = cast(pointer[Change], arena.zeroed(changes * sizeof(Change)))
        for number in range(self.line_count):
            line = self.lines + number
            line.length = width if number < height else height
            if isinstance(solvers[number], Chain):
                self.set_chain(number, solvers[number])
            for i in range(self.span):
                cells = min(max(line.length - 64 * (i % self.stride), 0), 64)
                if cells:
                    self.bits[number * self.span + i] = ~cast(ulonglong, 0) >> (64 - cells)
            self.enqueue(number)

    def set_chain(self, number: cython.int, chain: Chain) -> None:
        """Give a line this clue, and queue it. What the board has decided stays."""
        line = self.lines + number
        self.solvers[number] = chain
        line.links = chain.items
        line.size = chain.size
        line.shortest = chain.shortest
        if chain.size > self.most_links or not self.scratch:
            words: Py_ssize_t = scratch_words(chain, max(self.height, self.width))
            self.most_links = chain.size
            self.scratch = cast(p_ulonglong, self.arena.zeroed(8 * words))
        self.enqueue(number)

    def allows(self, cell: cython.int, symbol: cython.int) -> bint:
        row, column = cell // self.width, cell % self.width
        return (
            self.bits[row * self.span + symbol * self.stride + (column >> 6)] >> (column & 63) & 1
        )

    def open_cells(self, line: cython.int, word: cython.int) -> ulonglong:
        """The cells, in one word of a line, that allow more than one symbol."""
        once: ulonglong = 0
        twice: ulonglong = 0
        for symbol in range(self.symbols):
            cells = self.bits[line * self.span + symbol * self.stride + word]
            twice |= once & cells
            once |= cells
        return twice

    def is_open(self, cell: cython.int) -> bint:
        row, column = cell // self.width, cell % self.width
        return self.open_cells(row, column >> 6) >> (column & 63) & 1 == 1

    def is_open_line(self, line: cython.int) -> bint:
        cells: ulonglong = 0
        for word in range(self.stride):
            cells |= self.open_cells(line, word)
        return cells != 0

    def first_open(self) -> cython.int:
        """The first cell that is not decided, or -1."""
        for row in range(self.height):
            for word in range(self.stride):
                if self.open_cells(row, word):
                    return row * self.width + 64 * word + lowest_bit(self.open_cells(row, word))
        return -1

    def remove(
        self, line: cython.int, symbol: cython.int, word: cython.int, cells: ulonglong
    ) -> cython.void:
        """Take a symbol from some cells of a line, and queue the lines that cross them."""
        self.clear_bits(line, line * self.span + symbol * self.stride + word, cells)
        is_row: bint = line < self.height
        place: cython.int = line if is_row else line - self.height
        first: cython.int = 64 * word + (self.height if is_row else 0)
        offset: cython.int = symbol * self.stride + (place >> 6)
        while cells:
            crossing = first + lowest_bit(cells)
            self.clear_bits(
                crossing, crossing * self.span + offset, cast(ulonglong, 1) << (place & 63)
            )
            self.enqueue(crossing)
            self.removed += 1
            cells &= cells - 1

    def exclude(self, cell: cython.int, symbol: cython.int) -> cython.void:
        if self.allows(cell, symbol):
            row, column = cell // self.width, cell % self.width
            self.remove(row, symbol, column >> 6, cast(ulonglong, 1) << (column & 63))
            self.enqueue(row)

    def assign(self, cell: cython.int, symbol: cython.int) -> cython.void:
        for other in range(self.symbols):
            if other != symbol:
                self.exclude(cell, other)

    def assign_outside(self, symbols: list[int], rows: set[int], columns: set[int]) -> None:
        """Give each cell its symbol, but for those where these rows and columns cross."""
        for row in range(self.height):
            is_spared: bint = row in rows
            for column in range(self.width):
                if not (is_spared and column in columns):
                    self.assign(row * self.width + column, symbols[row * self.width + column])

    def undo(self, mark: Py_ssize_t) -> cython.void:
        """Go back to when `trail_size` was `mark`, which must have been a settled board."""
        while self.trail_size > mark:
            self.trail_size -= 1
            self.bits[self.trail[self.trail_size].index] |= self.trail[self.trail_size].removed
        while self.queued:
            self.dequeue()

    def spend(self, work: longlong) -> cython.int:
        self.patience -= work
        if self.patience < 0:
            self.patience = 500_000  # a few milliseconds
            with cython.gil:
                self.poll()
        return 0

    def settle(self) -> cython.int:
        """Solve queued lines until none is left (1) or one has no placement (0)."""
        while self.queued:
            number = self.dequeue()
            line = self.lines + number
            allowed = self.bits + number * self.span
            self.solves += 1
            self.spend(line.size * self.stride + self.span)
            memset(self.possible, 0, 8 * self.span)
            fits: bint
            if self.by_overlap:
                fits = self.solve_by_overlap(line, allowed)
            elif line.links:
                fits = solve_chain(
                    line.links,
                    line.size,
                    line.length,
                    self.stride,
                    allowed,
                    self.possible,
                    self.scratch,
                )
            else:
                with cython.gil:
                    fits = self.solve_by_function(number)
            if not fits:
                self.conflict = number
                return 0
            before = self.trail_size
            for symbol in range(self.symbols):
                for word in range(self.stride):
                    i = symbol * self.stride + word
                    if allowed[i] & ~self.possible[i]:
                        self.remove(number, symbol, word, allowed[i] & ~self.possible[i])
            if self.tracing and self.trail_size > before:
                with cython.gil:
                    cast(object, self.on_line)(number)
        return 1

    def propagate(self) -> bool:
        """Draw every conclusion that single lines allow. False on a contradiction."""
        self.tracing = self.on_line is not None
        try:
            with cython.nogil:
                settled = self.settle()
        finally:
            self.tracing = False
        return settled == 1

    def options(self, cell: cython.int) -> list[int]:
        """The symbols that a cell still allows."""
        return [symbol for symbol in range(self.symbols) if self.allows(cell, symbol)]

    def masks(self, line: cython.int) -> list[int]:
        """For each cell of a line, the symbols that it allows, one bit each."""
        masks: list[Any] = [0] * self.lines[line].length
        for i in range(self.span):
            cells = self.bits[line * self.span + i]
            bit = cast(object, 1) << i // self.stride
            while cells:
                masks[64 * (i % self.stride) + lowest_bit(cells)] |= bit
                cells &= cells - 1
        return masks

    def rows(self, alphabet: str) -> list[str]:
        """The grid as text, with `?` for an open cell."""
        symbols = list(alphabet)
        rows = []
        for row in range(self.height):
            text = ["?"] * self.width
            for i in range(self.span):
                word = i % self.stride
                cells = self.bits[row * self.span + i] & ~self.open_cells(row, word)
                while cells:
                    text[64 * word + lowest_bit(cells)] = symbols[i // self.stride]
                    cells &= cells - 1
            rows.append("".join(text))
        return rows

    def clear_bits(self, line: cython.int, index: cython.int, cells: ulonglong) -> cython.void:
        change = self.trail + self.trail_size
        change.index = index
        change.line = line
        change.removed = cells
        self.trail_size += 1
        self.bits[index] &= ~cells

    def solve_by_overlap(self, line: pointer[Line], allowed: p_ulonglong) -> bint:
        """A cell that a link covers in both placements can have no other symbol."""
        bounds = slide(
            line.links, line.size, line.length, self.stride, allowed, self.possible, self.scratch
        )
        if not bounds:
            return False
        memcpy(self.possible, allowed, 8 * self.span)
        for i in range(line.size):
            at = bounds[2 * i + 1]
            end = bounds[2 * i + 2]
            while at < end:
                count: cython.int = min(end - at, 64 - (at & 63))
                cells: ulonglong = ~cast(ulonglong, 0) >> (64 - count) << (at & 63)
                for symbol in range(self.symbols):
                    if symbol != line.links[i].symbol:
                        self.possible[symbol * self.stride + (at >> 6)] &= ~cells
                at += count
        return True

    def enqueue(self, line: cython.int) -> cython.void:
        if not self.lines[line].queued:
            self.lines[line].queued = True
            tail = self.head + self.queued
            self.queue[tail if tail < self.line_count else tail - self.line_count] = line
            self.queued += 1

    def dequeue(self) -> cython.int:
        line = self.queue[self.head]
        self.head = self.head + 1 if self.head + 1 < self.line_count else 0
        self.queued -= 1
        self.lines[line].queued = False
        return line

    def solve_by_function(self, line: cython.int) -> bint:
        self.poll()
        masks = self.solvers[line](self.masks(line))
        if masks is None:
            return False
        for at in range(self.lines[line].length):
            mask = masks[at]
            while mask:
                symbol: cython.int = mask.bit_length() - 1
                self.possible[symbol * self.stride + (at >> 6)] |= cast(ulonglong, 1) << (at & 63)
                mask ^= cast(object, 1) << symbol
        return True
