"""The best sieve of each kind for some columns, with the chance that a position passes it.

A *probe* is a column that a sieve tests. sieve.h says how each kind tests it.
"""

from __future__ import annotations

import cython
from cython import address, cast, cfunc, double, p_double, pointer, sizeof, ulonglong
from cython.cimports.libc.string import memcmp, memcpy, memset
from cython.cimports.thompson.engines.machinery import NIBBLES, SIEVE_BUCKETS, Sieve
from cython.cimports.thompson.engines.prefilter.columns import BUCKETS, Columns, Offsets, only
from cython.cimports.thompson.engines.prefilter.frequencies import Frequencies, share_of
from cython.cimports.thompson.engines.prefilter.sieves import (
    ALL_BITS,
    LONGEST_RUN,
    NEIGHBOUR_PENALTY,
    NIBBLE_BITS,
    Compare,
    Nibbles,
)
from cython.cimports.thompson.syntax.charset import WORD_BITS, Mask, lowest_bit, unite

# The chance that a character is of the same set as the one before it, over and above its share.
_LIKE_FOLLOWS_LIKE = cython.declare(double, 0.15)


class SieveMaker:
    columns: Columns
    frequencies: pointer[Frequencies]
    nibbles: pointer[pointer[Nibbles]]
    chances: pointer[p_double]

    def read_columns(self) -> cython.void:
        """After they have been filled. The halves of the bytes are all that a sieve tests."""
        for offset in range(self.columns.width):
            for bucket in range(self.columns.bucket_count):
                seen = address(self.columns.by_bucket[bucket][offset].bytes)
                self.nibbles[offset][bucket] = _nibbles_of(seen)

    def make_run(self, sieve: pointer[Sieve]) -> double:
        """Test that the first few columns are a run of one set."""
        members = self.columns.chars[0]
        share: double = share_of(self.frequencies, address(members))
        best: double = 1
        for width in range(2, min(self.columns.width, LONGEST_RUN) + 1):
            narrower = members
            unite(address(members), address(self.columns.chars[width - 1]))
            if memcmp(address(members), address(narrower), sizeof(Mask)):
                share = share_of(self.frequencies, address(members))
            goes_on: double = _LIKE_FOLLOWS_LIKE + (1 - _LIKE_FOLLOWS_LIKE) * share
            chance: double = share * goes_on ** (width - 1)
            if chance < best:
                best = chance
                sieve.width = width
                sieve.wide[0] = members.wide != 0
                memcpy(sieve.sets[0], members.low, sizeof(members.low))
        return best

    def rate_columns(self, test: cython.int) -> cython.void:
        """Fill `chances`. A compare knows no buckets, so it has only the first."""
        buckets = self.columns.bucket_count if test == SIEVE_BUCKETS else 1
        for offset in range(self.columns.width):
            chances = self.chances[offset]
            memset(chances, 0, BUCKETS * sizeof(double))
            for bucket in range(buckets):
                if self.columns.too_common & only(offset):
                    chances[bucket] = 1
                elif test == SIEVE_BUCKETS:
                    chances[bucket] = self.chance_of_nibbles(self.nibbles[offset][bucket])
                else:
                    chances[bucket] = self.chance_of_compare(self.compare_for(offset))

    def make_probes(self, sieve: pointer[Sieve]) -> double:
        """After `rate_columns`, choose each probe as the best after those before it."""
        passing = cython.declare(double[BUCKETS])  # type: ignore  # the probes so far
        for bucket in range(BUCKETS):
            passing[bucket] = 1
        chosen: Offsets = 0
        best: double = 1
        for probe in range(sieve.probes):
            beside_chosen = chosen << 1 | chosen >> 1
            for offset in range(self.columns.width):
                chance: double = 0
                for bucket in range(BUCKETS):
                    chance += passing[bucket] * self.chances[offset][bucket]
                if beside_chosen & only(offset):
                    chance *= NEIGHBOUR_PENALTY
                if chance < best and not chosen & only(offset):
                    best = chance
                    sieve.offsets[probe] = offset
            offset = sieve.offsets[probe]
            is_repeated: cython.bint = chosen & only(offset) != 0  # no other column is of use
            chosen |= only(offset)
            sieve.width = max(sieve.width, offset + 1)
            self.write_probe(sieve, probe)
            if not is_repeated:
                for bucket in range(BUCKETS):
                    passing[bucket] *= self.chances[offset][bucket]
        return best

    def write_probe(self, sieve: pointer[Sieve], probe: cython.int) -> cython.void:
        offset = sieve.offsets[probe]
        if self.columns.too_common & only(offset):  # of no use, so it lets everything through
            sieve.value[probe] = sieve.fold[probe] = ALL_BITS
            memset(sieve.low[probe], ALL_BITS, NIBBLES)
            memset(sieve.high[probe], ALL_BITS, NIBBLES)
        elif sieve.test == SIEVE_BUCKETS:
            for bucket in range(self.columns.bucket_count):
                nibbles = self.nibbles[offset][bucket]
                for nibble in range(NIBBLES):
                    sieve.low[probe][nibble] |= (nibbles.low >> nibble & 1) << bucket
                    sieve.high[probe][nibble] |= (nibbles.high >> nibble & 1) << bucket
        else:
            compare = self.compare_for(offset)
            sieve.value[probe] = compare.value
            sieve.fold[probe] = compare.fold

    def compare_for(self, offset: cython.int) -> Compare:
        """It ignores the bits in which the column's bytes differ, as upper and lower case do."""
        in_all: cython.int = ALL_BITS
        in_any: cython.int = 0
        for bucket in range(self.columns.bucket_count):
            lows: cython.uint = self.nibbles[offset][bucket].low
            highs: cython.uint = self.nibbles[offset][bucket].high
            while lows:  # pair each half with one of the others, so that all of them are seen
                byte = lowest_bit(highs) << NIBBLE_BITS | lowest_bit(lows)
                in_all &= byte
                in_any |= byte
                if highs & (highs - 1):
                    highs &= highs - 1
                else:
                    lows &= lows - 1
        return Compare(value=in_any, fold=in_any & ~in_all)

    def chance_of_compare(self, compare: Compare) -> double:
        chance: double = self.frequencies.of_low_byte[compare.value]
        missing = compare.fold
        while missing:  # each subset of the ignored bits
            chance += self.frequencies.of_low_byte[compare.value ^ missing]
            missing = (missing - 1) & compare.fold
        return chance

    def chance_of_nibbles(self, nibbles: Nibbles) -> double:
        """Any of the low halves passes with any of the high halves."""
        chance: double = 0
        highs: cython.uint = nibbles.high
        while highs:
            lows: cython.uint = nibbles.low
            while lows:
                byte = lowest_bit(highs) << NIBBLE_BITS | lowest_bit(lows)
                chance += self.frequencies.of_low_byte[byte]
                lows &= lows - 1
            highs &= highs - 1
        return chance


@cfunc
@cython.exceptval(check=False)
def _nibbles_of(seen: pointer[Mask]) -> Nibbles:
    nibbles = Nibbles(low=0, high=0)
    for high in range(NIBBLES):
        first = high * NIBBLES
        word: ulonglong = seen.low[first // WORD_BITS]
        lows = cast(cython.ushort, word >> first % WORD_BITS)
        nibbles.low |= lows
        nibbles.high |= (lows != 0) << high
    return nibbles
