"""Counting arguments, for uniqueness proofs whose case analysis is exponential.

Give each (cell, symbol) a price that its row earns and its column pays. In any solution, the lines'
earnings add up to zero. If even the best that the lines can earn falls below zero once a cell takes
some symbol, the cell cannot take it. That holds for any prices: it is a Lagrangian bound.

Good prices make a known solution the best choice of every line. They are sought as a perceptron
would: find the placement that tempts a line most, by a best-path sweep, and price it out.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, double, p_double, p_int
from cython.cimports.nonogram.line.arena import Arena
from cython.cimports.nonogram.methods.logic.board import Board

_FORBIDDEN = cython.declare(double, -1e30)


class Prices:
    first: int
    step: int

    def __init__(self, board: Board, solution: list[int]) -> None:
        self.arena, self.board = Arena(), board
        longest: Py_ssize_t = max(board.height, board.width) + 1
        links: Py_ssize_t = board.most_links
        self.solution = cast(p_int, self.arena.zeroed(4 * len(solution)))
        for cell in range(len(solution)):
            self.solution[cell] = solution[cell]
        self.prices = cast(p_double, self.arena.zeroed(8 * len(solution) * board.symbols))
        self.regrets = cast(p_double, self.arena.zeroed(8 * len(solution) * board.symbols))
        self.gains = cast(p_double, self.arena.zeroed(8 * longest * board.symbols))
        self.through = cast(p_double, self.arena.zeroed(8 * longest * board.symbols))
        self.best = cast(p_double, self.arena.zeroed(8 * longest * (links + 1)))
        self.rest = cast(p_double, self.arena.zeroed(8 * longest))
        self.rival = cast(p_int, self.arena.zeroed(4 * longest))

    def narrow(self) -> bool:
        """Adjust the prices, and take from the board what they rule out. False if that is nothing.

        First a bonus for each differing cell drives the prices apart. Then, without it, they settle
        where nothing tempts any line. Every line must be a chain.
        """
        self.adjust(50, 1000, 2)
        self.adjust(200, 0, 1.9)
        return self.prune()

    def adjust(self, rounds: cython.int, bonus: double, overshoot: double) -> cython.void:
        with cython.nogil:
            for _ in range(rounds):
                for number in range(self.board.line_count):
                    if self.board.is_open_line(number):
                        line = self.board.lines + number
                        self.price_out(number, bonus, overshoot)
                        self.board.spend(line.size * line.length // 4)

    def prune(self) -> bint:
        board = self.board
        options: Py_ssize_t = board.height * board.width * board.symbols
        surplus: double = 0.5  # far more than rounding can hide
        for i in range(options):
            self.regrets[i] = 0
            if abs(self.prices[i]) > 1e7:
                return False
        for number in range(board.line_count):
            most = self.sweep_forward(number, 0)
            self.sweep_backward(number)
            surplus += most
            length = board.lines[number].length
            for symbol in range(board.symbols):
                for at in range(length):
                    i = (self.first + at * self.step) * board.symbols + symbol
                    self.regrets[i] += most - self.through[symbol * length + at]
        before = board.trail_size
        for i in range(options):
            if self.regrets[i] > surplus:
                board.exclude(i // board.symbols, i % board.symbols)
        return board.trail_size > before

    def price_out(self, number: cython.int, bonus: double, overshoot: double) -> cython.void:
        temptation = self.sweep_forward(number, bonus)
        if temptation < 0.001:
            return
        self.trace_rival(number)
        symbols, length = self.board.symbols, self.board.lines[number].length
        differing: cython.int = 0
        for at in range(length):
            differing += self.rival[at] != self.solution[self.first + at * self.step]
        # Going about twice as far as needed converges much faster.
        change: double = overshoot * temptation / (2 * max(differing, 1))
        change = change if number < self.board.height else -change
        for at in range(length):
            cell = self.first + at * self.step
            if self.rival[at] != self.solution[cell]:
                self.prices[cell * symbols + self.rival[at]] -= change
                self.prices[cell * symbols + self.solution[cell]] += change

    def sweep_forward(self, number: cython.int, bonus: double) -> double:
        """Fill `gains` and `best`, and return the greatest gain of any placement."""
        line, symbols = self.board.lines + number, self.board.symbols
        is_row: bint = number < self.board.height
        self.first = number * line.length if is_row else number - self.board.height
        self.step = 1 if is_row else self.board.width
        sign: double = 1 if is_row else -1
        for symbol in range(symbols):
            allowed = self.board.bits + number * self.board.span + symbol * self.board.stride
            for at in range(line.length):
                cell = self.first + at * self.step
                own, prices = self.solution[cell], self.prices + cell * symbols
                gain: double = sign * (prices[symbol] - prices[own]) + bonus * (symbol != own)
                is_allowed: bint = allowed[at >> 6] >> (at & 63) & 1
                self.gains[symbol * line.length + at] = gain if is_allowed else _FORBIDDEN
        band: Py_ssize_t = line.length - line.shortest + 1
        row = self.best
        for d in range(band):
            row[d] = _FORBIDDEN if d else 0
        at = 0
        for i in range(line.size):
            link = line.links + i
            gains = self.gains + link.symbol * line.length + at
            total: double = _FORBIDDEN
            for d in range(band):
                exact = row[d]
                for cell in range(link.count):
                    exact += gains[d + cell]
                total = (
                    max(exact, total + gains[link.count + d - 1]) if link.repeats and d else exact
                )
                row[band + d] = total
            row += band
            at += link.count
        return row[band - 1]

    def trace_rival(self, number: cython.int) -> cython.void:
        """Read the best placement off `best`."""
        line = self.board.lines + number
        band: Py_ssize_t = line.length - line.shortest + 1
        d, at = band - 1, line.shortest
        for i in range(line.size - 1, -1, -1):
            link, row = line.links + i, self.best + (i + 1) * band
            gains = self.gains + link.symbol * line.length
            while link.repeats and d > 0 and row[d] == row[d - 1] + gains[at + d - 1]:
                d -= 1
                self.rival[at + d] = link.symbol
            for _ in range(link.count):
                at -= 1
                self.rival[at + d] = link.symbol

    def sweep_backward(self, number: cython.int) -> cython.void:
        """Fill `through`."""
        line, rest = self.board.lines + number, self.rest
        band: Py_ssize_t = line.length - line.shortest + 1
        for i in range(self.board.symbols * line.length):
            self.through[i] = _FORBIDDEN
        for d in range(band):
            rest[d] = 0 if d == band - 1 else _FORBIDDEN
        at = line.shortest
        for i in range(line.size - 1, -1, -1):
            link, row = line.links + i, self.best + (i + 1) * band
            at -= link.count
            gains = self.gains + link.symbol * line.length + at
            through = self.through + link.symbol * line.length + at
            onward: double = _FORBIDDEN
            for d in range(band - 1, -1, -1):
                if link.repeats and d < band - 1:
                    onward += gains[link.count + d]
                    through[link.count + d] = max(through[link.count + d], row[d] + onward)
                    onward = max(onward, rest[d])
                else:
                    onward = rest[d]
                rest[d] = onward
                for cell in range(link.count):
                    rest[d] += gains[d + cell]
                for cell in range(link.count):
                    through[d + cell] = max(through[d + cell], row[d - band] + rest[d])
