"""Equivalence classes of characters: two share one if no set in the pattern tells them apart.

Code points under 256 are classified at once. Any other is classified when a text first shows it,
so a Unicode class costs nothing until it is used.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_uchar, p_ushort, pointer, sizeof
from cython.cimports.libc.string import memcmp, memcpy, memset
from cython.cimports.thompson.engines.dfa.alphabet import FIRST_CLASS, MOST_CLASSES, PAGES
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import Program
from cython.cimports.thompson.engines.machinery.scan import GAVE_UP, NO_MEMORY
from cython.cimports.thompson.syntax.charset import Members, contains, has_bit

from thompson.syntax.charset import CharSet


class Alphabet:
    narrow: p_ushort
    directory: p_ushort
    pages: p_ushort
    page_count: int

    def __init__(self, program: Program) -> None:
        self.set_block, self.page_block, self.signatures = Block(), Block(), Block()
        self.set_count = len(program.sets)
        memory = self.set_block.zeroed(self.set_count * sizeof(cython.p_void))
        self.sets = cast(pointer[pointer[Members]], memory)
        scratch = Block()
        self.count = 1
        for i in range(self.set_count):
            self.sets[i] = address(cast(CharSet, program.sets[i]).members)
            # Split every class by this set, and number the parts afresh.
            parts = cast(p_ushort, scratch.zeroed(512 * sizeof(cython.ushort)))
            self.count = 0
            for code in range(256):
                part = parts + 2 * self.narrow[code] + has_bit(self.sets[i].mask.low, code)
                if not part[0]:
                    self.count += 1
                    part[0] = self.count
                self.narrow[code] = part[0] - 1
        for code in range(256):
            self.narrow[code] += FIRST_CLASS
        self.narrow_count = self.count = self.count + FIRST_CLASS

    def prepare_wide(self) -> bint:
        """Make the two-level table. Page 0 is all UNSEEN, and page 1 is `narrow`."""
        if not self.page_block.reserve((PAGES + 512) * sizeof(cython.ushort)):
            return False
        memset(self.page_block.data, 0, self.page_block.size)
        self.directory = cast(p_ushort, self.page_block.data)
        self.pages = self.directory + PAGES
        memcpy(self.pages + 256, self.narrow, 256 * sizeof(cython.ushort))
        self.directory[0], self.page_count = 1, 2
        return True

    def classify(self, code: cython.int) -> cython.int:
        """The class of a code point past 255, which may be a new one."""
        size: Py_ssize_t = self.set_count // 8 + 1
        known = self.count - self.narrow_count
        if not self.signatures.reserve((known + 1) * size):
            return NO_MEMORY
        signatures = cast(p_uchar, self.signatures.data)
        own = signatures + known * size
        memset(own, 0, size)
        for i in range(self.set_count):
            own[i >> 3] |= contains(self.sets[i], code) << (i & 7)
        found: cython.int = 0
        while memcmp(signatures + found * size, own, size):
            found += 1
        if self.narrow_count + found == MOST_CLASSES:
            return GAVE_UP
        if not self.directory[code >> 8]:
            entries: Py_ssize_t = PAGES + 256 * (self.page_count + 1)
            if not self.page_block.reserve(entries * sizeof(cython.ushort)):
                return NO_MEMORY
            self.directory = cast(p_ushort, self.page_block.data)
            self.pages = self.directory + PAGES
            memset(self.pages + 256 * self.page_count, 0, 256 * sizeof(cython.ushort))
            self.directory[code >> 8] = self.page_count
            self.page_count += 1
        self.count += found == known
        self.pages[self.directory[code >> 8] * 256 + (code & 255)] = self.narrow_count + found
        return self.narrow_count + found
