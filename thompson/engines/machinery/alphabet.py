"""Equivalence classes of characters: two share one if no set in the pattern tells them apart.

Code points under 256 are classified at once. Any other is classified when a text first shows it,
so a Unicode class costs nothing until it is used.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_uchar, p_ushort, pointer, sizeof
from cython.cimports.libc.limits import CHAR_BIT
from cython.cimports.libc.string import memcmp, memcpy, memset
from cython.cimports.thompson.engines.machinery.alphabet import (
    DIRECTORY_SIZE,
    EDGE,
    FIRST_CLASS,
    MOST_CLASSES,
    NARROW_PAGE,
    PAGE_SIZE,
    UNSEEN,
    CharClass,
    paged_class,
)
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.engine import GAVE_UP, NO_MEMORY
from cython.cimports.thompson.engines.machinery.input import NARROW, Input
from cython.cimports.thompson.engines.machinery.invariant import invariant
from cython.cimports.thompson.engines.machinery.meter import Meter
from cython.cimports.thompson.syntax.charset import Members, contains, has_bit

from thompson.syntax.charset import CharSet


class Alphabet:
    narrow: p_ushort
    directory: p_ushort
    pages: p_ushort
    page_count: int

    def __init__(self, charsets: list[CharSet]) -> None:
        self.charsets = charsets
        self.set_count = len(charsets)
        self.set_memory = Block()
        self.page_memory = Block()
        self.signatures = Block()
        memory = self.set_memory.zeroed(self.set_count * sizeof(cython.p_void))
        self.sets = cast(pointer[pointer[Members]], memory)
        scratch = Block()
        self.count = 1
        for i in range(self.set_count):
            self.sets[i] = address(cast(CharSet, charsets[i]).members)
            # Split every class in two by this set, and number the halves afresh, from 1.
            halves = cast(p_ushort, scratch.zeroed(2 * NARROW * sizeof(CharClass)))
            self.count = 0
            for code in range(NARROW):
                half = halves + 2 * self.narrow[code] + has_bit(self.sets[i].mask.low, code)
                if not half[0]:
                    self.count += 1
                    half[0] = self.count
                self.narrow[code] = half[0] - 1
        for code in range(NARROW):
            self.narrow[code] += FIRST_CLASS
        self.narrow_count = self.count = self.count + FIRST_CLASS

    def prepare_for(self, input: pointer[Input], meter: pointer[Meter]) -> bint:
        """Make the first pages if the text is wide. False if there is no memory."""
        if input.kind == 1 or self.page_count > NARROW_PAGE:
            return True
        while self.page_count <= NARROW_PAGE:
            if not self.add_page():
                return False
        memset(self.directory, 0, DIRECTORY_SIZE * sizeof(cython.ushort))
        memcpy(self.pages + NARROW_PAGE * PAGE_SIZE, self.narrow, sizeof(self.narrow))
        self.directory[0] = NARROW_PAGE
        return True

    def class_of(self, code: cython.int) -> cython.int:
        """It may be a new class. Negative if there can be none."""
        if code < NARROW:
            return EDGE if code < 0 else self.narrow[code]
        invariant(self.page_count > NARROW_PAGE, b"the alphabet is prepared for a wide text")
        known: cython.int = paged_class(self.pages, self.directory, code)
        return known if known != UNSEEN else self.classify_wide(code)

    def classify_wide(self, code: cython.int) -> cython.int:
        size: Py_ssize_t = self.set_count // CHAR_BIT + 1
        known = self.count - self.narrow_count
        if not self.signatures.reserve((known + 1) * size):
            return NO_MEMORY
        signatures = cast(p_uchar, self.signatures.data)
        own = signatures + known * size  # it stays there if it is new
        memset(own, 0, size)
        for i in range(self.set_count):
            own[i // CHAR_BIT] |= contains(self.sets[i], code) << (i % CHAR_BIT)
        found: cython.int = 0
        while memcmp(signatures + found * size, own, size):
            found += 1
        char_class = self.narrow_count + found
        if char_class == MOST_CLASSES:
            return GAVE_UP
        page: cython.int = code // PAGE_SIZE
        if not self.directory[page]:
            if not self.add_page():
                return NO_MEMORY
            self.directory[page] = self.page_count - 1
        self.pages[self.directory[page] * PAGE_SIZE + code % PAGE_SIZE] = char_class
        self.count += found == known
        return char_class

    def add_page(self) -> bint:
        entries: Py_ssize_t = DIRECTORY_SIZE + PAGE_SIZE * (self.page_count + 1)
        if not self.page_memory.reserve(entries * sizeof(CharClass)):
            return False
        self.directory = cast(p_ushort, self.page_memory.data)
        self.pages = self.directory + DIRECTORY_SIZE
        memset(self.pages + PAGE_SIZE * self.page_count, UNSEEN, PAGE_SIZE * sizeof(CharClass))
        self.page_count += 1
        return True
