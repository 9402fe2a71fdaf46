"""Placing the groups of a match whose span is known. ../groups.py makes the plan."""

from __future__ import annotations

from typing import Any

import cython
from cython import bint, cast, p_Py_ssize_t, pointer, sizeof
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.thompson.columns.kernels.attempts import following_start, previous_start
from cython.cimports.thompson.columns.kernels.groups import (
    FORWARD,
    FROM_END,
    SAVE_PLACE,
    UNTIL,
    GroupMove,
)
from cython.cimports.thompson.engines.machinery import Block
from cython.cimports.thompson.syntax.charset import CharSet, has_bit

MOVE_KINDS = FORWARD, UNTIL, FROM_END, SAVE_PLACE


class GroupPlacer:
    def __init__(self, moves: list[Any], is_utf8: bint) -> None:
        self.is_utf8 = is_utf8
        self.count = len(moves)
        self.memory = Block()
        self.moves = cast(pointer[GroupMove], self.memory.zeroed(len(moves) * sizeof(GroupMove)))
        for number, (kind, argument) in enumerate(moves):
            self.moves[number].kind = kind
            if kind == UNTIL:
                self.moves[number].delimiter = cast(CharSet, argument).members.mask
            else:
                self.moves[number].amount = argument

    def place(self, spans: p_Py_ssize_t, row: pointer[uint8_t]) -> cython.void:
        """The first span is the match's. It reads each byte of that at most twice."""
        at = spans[0]
        for number in range(self.count):
            move = self.moves + number
            if move.kind == SAVE_PLACE:
                spans[move.amount] = at
            elif move.kind == UNTIL:
                while at < spans[1] and not has_bit(move.delimiter.low, row[at]):
                    at += 1
            elif not self.is_utf8:
                at = at + move.amount if move.kind == FORWARD else spans[1] - move.amount
            elif move.kind == FORWARD:
                for _ in range(move.amount):
                    at = following_start(row, at)
            else:
                at = spans[1]
                for _ in range(move.amount):
                    at = previous_start(row, at)
