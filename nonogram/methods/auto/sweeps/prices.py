"""Counting arguments, for uniqueness proofs whose case analysis is exponential.

Give each (cell, symbol) a price that its row earns and its column pays. In any solution, the lines'
earnings add up to zero. If even the best that the lines can earn falls below zero once a cell takes
some symbol, the cell cannot take it. That holds for any prices: it is a Lagrangian bound.

Good prices make a known solution the best choice of every line. They are sought as a perceptron
would: find the placement that tempts a line most, by a best-path sweep, and price it out.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, double, p_double, p_int, pointer, sizeof
from cython.cimports.nonogram.line.arena import Arena
from cython.cimports.nonogram.methods.auto.sweeps.placement import UNREACHABLE, Placer, band_of
from cython.cimports.nonogram.methods.auto.sweeps.prices import (
    ENTRIES_PER_WORK,
    SETTLING_ROUNDS,
    SPREADING_ROUNDS,
)
from cython.cimports.nonogram.methods.logic.board import Board, Line

_BONUS = cython.declare(double, 1000)  # for each differing cell, which sets the prices' scale
# A symbol that the board has ruled out costs this much. Being finite only loosens the bound.
_PENALTY = cython.declare(double, 1e7)
_MOST_PRICE = cython.declare(double, 1e7)  # up to here, rounding stays far below the margin
_MARGIN = cython.declare(double, 0.5)
_LEAST_TEMPTATION = cython.declare(double, 0.001)
# Moving the prices about twice as far as is needed converges much faster.
_SPREADING_OVERSHOOT = cython.declare(double, 2)
_SETTLING_OVERSHOOT = cython.declare(double, 1.9)


class Prices:
    first: int
    step: int

    def __init__(self, board: Board, solution: list[int]) -> None:
        self.arena = Arena()
        self.board = board
        self.placer = Placer(board)
        self.solution = cast(p_int, self.arena.zeroed(len(solution) * sizeof(cython.int)))
        for cell in range(len(solution)):
            self.solution[cell] = solution[cell]
        table_size: Py_ssize_t = len(solution) * board.symbols * sizeof(double)
        self.prices = cast(p_double, self.arena.zeroed(table_size))
        self.regrets = cast(p_double, self.arena.zeroed(table_size))
        longest = self.placer.stride
        self.through = cast(p_double, self.arena.zeroed(longest * board.symbols * sizeof(double)))
        self.rest = cast(p_double, self.arena.zeroed(longest * sizeof(double)))
        self.rival = cast(p_int, self.arena.zeroed(longest * sizeof(cython.int)))

    def narrow(self) -> bool:
        """Adjust the prices, and take from the board what they rule out. False if that is nothing.

        First a bonus for each differing cell drives the prices apart. Then, without it, they settle
        where nothing tempts any line. Every line must be a chain.
        """
        self.adjust(SPREADING_ROUNDS, _BONUS, _SPREADING_OVERSHOOT)
        self.adjust(SETTLING_ROUNDS, 0, _SETTLING_OVERSHOOT)
        return self.prune()

    def adjust(self, rounds: cython.int, bonus: double, overshoot: double) -> cython.void:
        with cython.nogil:
            for _ in range(rounds):
                for number in range(self.board.line_count):
                    if self.board.is_open_line(number):
                        line = self.board.lines + number
                        self.price_out(number, bonus, overshoot)
                        self.board.spend(line.size * line.length // ENTRIES_PER_WORK)

    def prune(self) -> bint:
        board = self.board
        options: Py_ssize_t = board.height * board.width * board.symbols
        surplus: double = _MARGIN
        for i in range(options):
            self.regrets[i] = 0
            if abs(self.prices[i]) > _MOST_PRICE:
                return False
        for number in range(board.line_count):
            line = board.lines + number
            all_blank = self.score(number, 0)
            most = self.placer.sweep(line)
            self.sweep_backward(line)
            surplus += all_blank + most
            for symbol in range(board.symbols):
                for at in range(line.length):
                    i = (self.first + at * self.step) * board.symbols + symbol
                    self.regrets[i] += most - self.through[symbol * line.length + at]
        before = board.trail_size
        for i in range(options):
            if self.regrets[i] > surplus:
                board.exclude(i // board.symbols, i % board.symbols)
        return board.trail_size > before

    def price_out(self, number: cython.int, bonus: double, overshoot: double) -> cython.void:
        line = self.board.lines + number
        temptation = self.score(number, bonus)
        temptation += self.placer.sweep(line)
        if temptation < _LEAST_TEMPTATION:
            return
        self.placer.trace(line, self.rival, 1)
        differing: cython.int = 0
        for at in range(line.length):
            differing += self.rival[at] != self.solution[self.first + at * self.step]
        change: double = overshoot * temptation / (2 * max(differing, 1))
        change = change if number < self.board.height else -change
        for at in range(line.length):
            cell = self.first + at * self.step
            if self.rival[at] != self.solution[cell]:
                self.prices[cell * self.board.symbols + self.rival[at]] -= change
                self.prices[cell * self.board.symbols + self.solution[cell]] += change

    def score(self, number: cython.int, bonus: double) -> double:
        """Take a line in hand, and fill the placer's sums. Gives the gain of an all-blank line."""
        length = self.board.lines[number].length
        is_row: bint = number < self.board.height
        self.first = number * length if is_row else number - self.board.height
        self.step = 1 if is_row else self.board.width
        all_blank: double = 0
        for symbol in range(1, self.board.symbols):
            sums = self.placer.sums + symbol * self.placer.stride
            total: double = 0
            all_blank = 0
            for at in range(length):
                blank = self.gain(number, at, 0, bonus)
                all_blank += blank
                total += self.gain(number, at, symbol, bonus) - blank
                sums[at + 1] = total
        return all_blank

    def gain(self, number: cython.int, at: Py_ssize_t, symbol: cython.int, bonus: double) -> double:
        """What the line in hand earns by a symbol, over what it does by the known solution's."""
        allowed = self.board.bits + number * self.board.span + symbol * self.board.stride
        if not allowed[at >> 6] >> (at & 63) & 1:
            return -_PENALTY
        cell = self.first + at * self.step
        own = self.solution[cell]
        prices = self.prices + cell * self.board.symbols
        earned = prices[symbol] - prices[own]
        return (earned if number < self.board.height else -earned) + bonus * (symbol != own)

    def sweep_backward(self, line: pointer[Line]) -> cython.void:
        """Fill `through`, after the placer's sweep."""
        rest = self.rest
        band = band_of(line)
        for i in range(self.board.symbols * line.length):
            self.through[i] = UNREACHABLE
        for d in range(band):
            rest[d] = 0 if d == band - 1 else UNREACHABLE
        at = line.shortest
        for i in range(line.size - 1, -1, -1):
            link = line.links + i
            before = self.placer.best + i * band
            row = before + band
            at -= link.count
            starts = self.placer.sums + link.symbol * self.placer.stride + at
            ends = starts + link.count
            through = self.through + link.symbol * line.length + at
            onward: double = UNREACHABLE  # the best score from the end of its least count on
            for d in range(band - 1, -1, -1):
                if link.repeats and d < band - 1:
                    onward += ends[d + 1] - ends[d]
                    through[link.count + d] = max(through[link.count + d], row[d] + onward)
                    onward = max(onward, rest[d])
                else:
                    onward = rest[d]
                rest[d] = onward + ends[d] - starts[d]
                for cell in range(link.count):
                    through[d + cell] = max(through[d + cell], before[d] + rest[d])
