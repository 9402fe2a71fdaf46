"""What every engine and every prefilter looks like. Neither needs the interpreter to search."""

from __future__ import annotations

from typing import Any

import cython
from cython import pointer
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.engine import STOPPED, Answer, FilterNotes, Passage
from cython.cimports.thompson.engines.machinery.input import Input, Starts
from cython.cimports.thompson.engines.machinery.meter import Meter


class Engine:
    """It holds a program, and whatever one thread has built for that. `str` says what it is."""

    counter: Any

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        """Look for the first match at `starts`, which are among the input's own.

        It tries the first of them, and as many more as suits it. engine.pxd lists the reports.
        """
        return STOPPED


class Prefilter:
    """It skips text in which no match can start. `str` says how."""

    def next_candidates(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> Starts:
        """The first of `starts` that it cannot rule out, and any more to try in the same go.

        If it finds none, `first` still says how far it has ruled them out.
        """
        return starts


class History:
    passages: pointer[Passage]
    count: int

    def __init__(self) -> None:
        self.memory = Block()

    def add(self, slot: cython.Py_ssize_t, at: cython.Py_ssize_t) -> cython.bint:
        """False if there is no memory."""
        if not self.memory.reserve((self.count + 1) * cython.sizeof(Passage)):
            return False
        self.passages = cython.cast(pointer[Passage], self.memory.data)
        self.passages[self.count] = Passage(slot=slot, at=at)
        self.count += 1
        return True
