"""Belief propagation. Rows and columns tell each other how likely each cell's symbols are.

A line's message comes from a weighted forward × backward sweep of its chain: the weight of all the
placements that put a symbol in a cell, given what the crossing lines believe of the other cells.
Beliefs only order the search; nothing is ever concluded from them.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, cast, double, p_double, pointer, sizeof
from cython.cimports.libc.math import pow
from cython.cimports.libc.stdlib import qsort
from cython.cimports.nonogram.line.arena import Arena, lowest_bit
from cython.cimports.nonogram.methods.auto.sweeps.beliefs import Choice
from cython.cimports.nonogram.methods.logic.board import Board

_LEAST_WEIGHT = cython.declare(double, 1e-290)  # of a line that counts; a long one's can underflow
_NEVER_ZERO = cython.declare(double, 1e-300)
# Floors, so that a belief can always come back.
_LEAST_BIAS = cython.declare(double, 1e-9)
_LEAST_MESSAGE = cython.declare(double, 1e-7)
_OTHER_BIAS = cython.declare(double, 0.01)  # of a symbol that an adopted solution does not have


class Beliefs:
    def __init__(self, board: Board) -> None:
        arena: Arena = Arena()
        self.arena = arena
        self.board = board
        self.cells = board.height * board.width
        longest: Py_ssize_t = max(board.height, board.width) + 1
        links: Py_ssize_t = board.most_links
        self.messages = cast(
            p_double, arena.zeroed(3 * self.cells * board.symbols * sizeof(double))
        )
        self.bias = self.messages + 2 * self.cells * board.symbols
        self.weights = cast(p_double, arena.zeroed(longest * board.symbols * sizeof(double)))
        self.shares = cast(p_double, arena.zeroed(longest * board.symbols * sizeof(double)))
        self.forward = cast(p_double, arena.zeroed(longest * (2 * links + 1) * sizeof(double)))
        self.backward = cast(p_double, arena.zeroed(longest * sizeof(double)))
        self.choices = cast(pointer[Choice], arena.zeroed(self.cells * sizeof(Choice)))
        self.reset()

    def reset(self) -> None:
        for i in range(3 * self.cells * self.board.symbols):
            self.messages[i] = 1.0 / self.board.symbols

    def exchange(self, rounds: cython.int, damping: double = 0.5) -> None:
        """Let each open line speak, `rounds` times. `damping` of its last message stays."""
        with cython.nogil:
            for _ in range(rounds):
                for number in range(self.board.line_count):
                    line = self.board.lines + number
                    speaks: cython.bint = line.links != cython.NULL and self.board.is_open_line(
                        number
                    )
                    if speaks and self.weigh(number) > _LEAST_WEIGHT:
                        self.send(number, damping)
                    self.board.spend(line.size * line.length // 4 + 1)

    def reinforce(self, strength: double) -> None:
        """Bias each cell towards what it believes. Raised slowly, this makes the beliefs decide."""
        symbols = self.board.symbols
        for cell in range(self.cells):
            if not self.board.is_open(cell):
                continue
            most: double = 0
            for symbol in range(symbols):
                self.shares[symbol] = self.belief(cell, symbol) * self.board.allows(cell, symbol)
                most = max(most, self.shares[symbol])
            total: double = 0
            for symbol in range(symbols):
                ratio = self.shares[symbol] / most
                self.shares[symbol] = 1 if ratio == 1 else pow(ratio, strength)
                total += self.shares[symbol]
            for symbol in range(symbols):
                self.bias[cell * symbols + symbol] = self.shares[symbol] / total + _LEAST_BIAS

    def belief(self, cell: cython.int, symbol: cython.int) -> double:
        i = cast(Py_ssize_t, cell) * self.board.symbols + symbol
        return self.messages[i] * self.messages[i + self.cells * self.board.symbols] * self.bias[i]

    def choose(self, cell: cython.int) -> Choice:
        choice = cython.declare(Choice)
        choice.cell = cell
        choice.symbol = 0
        most: double = -1
        total: double = 0
        for symbol in range(self.board.symbols):
            if self.board.allows(cell, symbol):
                weight = self.belief(cell, symbol)
                total += weight
                if weight > most:
                    choice.symbol = symbol
                    most = weight
        choice.doubt = (total - most) / total
        return choice

    def likeliest(self, cell: cython.int) -> int:
        """The allowed symbol that is believed most."""
        return self.choose(cell).symbol

    def adopt(self, symbols: list[int]) -> None:
        """Believe in one grid, so that a search looks near it first."""
        self.reset()
        for cell in range(self.cells):
            for symbol in range(self.board.symbols):
                self.bias[cell * self.board.symbols + symbol] = (
                    1 if symbol == symbols[cell] else _OTHER_BIAS
                )

    def dive(self) -> bool:
        """Fill the board from the surest cell on, never looking back. False at a dead end."""
        board = self.board
        count: Py_ssize_t = 0
        for cell in range(self.cells):
            if board.is_open(cell):
                self.choices[count] = self.choose(cell)
                count += 1
        qsort(self.choices, count, sizeof(Choice), _surest_first)
        for i in range(count):
            cell = self.choices[i].cell
            while board.is_open(cell):
                mark = board.trail_size
                symbol = self.choose(cell).symbol
                board.assign(cell, symbol)
                if not board.settle():
                    board.undo(mark)
                    board.exclude(cell, symbol)
                    if not board.settle():
                        return False
        return True

    def link_ends(self, number: cython.int) -> list[int]:
        """For each link of a line, the median of how far past its earliest place it ends."""
        line = self.board.lines + number
        band = line.length - line.shortest + 1
        total = self.weigh(number)
        ends = []
        for i in range(line.size):
            chances = self.forward + (2 * i + 2) * band
            below: double = chances[0]
            shift: cython.int = 0
            while 2 * below < total and shift < band - 1:
                shift += 1
                below += chances[shift]
            ends.append(shift)
        return ends

    def weigh(self, number: cython.int) -> double:
        """Fill `shares` with the weight of the placements through each (symbol, cell).

        A link ends at most `band - 1` cells past its earliest place, so a row of the sweep is that
        wide. Each link has two rows in `forward`: before and after its optional cells. The second
        is left holding the weight of the placements in which the link ends at each place.
        """
        line = self.board.lines + number
        symbols = self.board.symbols
        length: Py_ssize_t = line.length
        band: Py_ssize_t = length - line.shortest + 1
        is_row: cython.bint = number < self.board.height
        first: Py_ssize_t = (number * length if is_row else number - self.board.height) * symbols
        step: Py_ssize_t = symbols if is_row else symbols * self.board.width
        heard = self.messages + first + (self.cells * symbols if is_row else 0)
        for symbol in range(symbols):
            allowed = self.board.bits + number * self.board.span + symbol * self.board.stride
            for at in range(length):
                bit: cython.int = allowed[at >> 6] >> (at & 63) & 1
                weight: double = heard[at * step + symbol] * self.bias[first + at * step + symbol]
                self.weights[symbol * length + at] = bit * weight * symbols * symbols
                self.shares[symbol * length + at] = 0
        row = self.forward
        after = self.backward
        for d in range(band):
            row[d] = d == 0
            after[d] = d == band - 1
        at = 0
        for i in range(line.size):
            link = line.links + i
            weights = self.weights + link.symbol * length + at
            for d in range(band):
                weight = row[d]
                for cell in range(link.count):
                    weight *= weights[d + cell]
                row[band + d] = row[2 * band + d] = weight
            row += 2 * band
            if link.repeats:
                weight = row[0]
                for d in range(1, band):
                    weight = row[d] + weight * weights[link.count + d - 1]
                    row[d] = weight
            at += link.count
        total = row[band - 1]
        for i in range(line.size - 1, -1, -1):
            link = line.links + i
            at -= link.count
            weights = self.weights + link.symbol * length + at
            shares = self.shares + link.symbol * length + at
            onward: double = 0  # the weight of taking one more cell, and all that follows
            for d in range(band - 1, -1, -1):
                ending: double = after[d]
                if link.repeats and d < band - 1:
                    onward *= weights[link.count + d]
                    shares[link.count + d] += row[d] * onward
                    onward += ending
                else:
                    onward = ending
                row[d] *= ending
                weight = onward
                through = row[d - band] * onward
                for cell in range(link.count):
                    weight *= weights[d + cell]
                    shares[d + cell] += through
                after[d] = weight
            row -= 2 * band
        return total

    def send(self, number: cython.int, damping: double) -> cython.void:
        """Tell the crossing lines what `weigh` found, less what they said themselves."""
        symbols = self.board.symbols
        length = self.board.lines[number].length
        is_row: cython.bint = number < self.board.height
        first: Py_ssize_t = number * length if is_row else self.cells + number - self.board.height
        step: Py_ssize_t = 1 if is_row else self.board.width
        for word in range(self.board.stride):
            cells = self.board.open_cells(number, word)
            while cells:
                at = 64 * word + lowest_bit(cells)
                cells &= cells - 1
                total: double = 1e-300
                for symbol in range(symbols):
                    i = symbol * length + at
                    self.shares[i] /= self.weights[i] + _NEVER_ZERO
                    total += self.shares[i]
                message = self.messages + (first + at * step) * symbols
                for symbol in range(symbols):
                    new = self.shares[symbol * length + at] / total + _LEAST_MESSAGE
                    message[symbol] = damping * message[symbol] + (1 - damping) * new


def _surest_first(one: cython.p_const_void, other: cython.p_const_void) -> cython.int:
    first, second = cast(pointer[Choice], one), cast(pointer[Choice], other)
    if first.doubt != second.doubt:
        return -1 if first.doubt < second.doubt else 1
    return first.cell - second.cell
