"""The exact line solver for chains: the forward × backward sweep, all cells at once.

`thompson.automata.Sweep` keeps a bit for each state and steps through the cells. This kernel keeps
a bit for each cell and steps through the links, which is far fewer steps. Bit p of a position set
means "after p cells". A line is one bit board for each symbol: the cells where it may still stand.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, Py_ssize_t, bint, cast, p_int, p_ulonglong, pointer, ulonglong
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.nonogram.line.arena import Arena, lowest_bit
from cython.cimports.nonogram.line.chain import Chain, Link


def scratch_words(chain: Chain, length: cython.int) -> Py_ssize_t:
    return (3 * chain.size + 4) * (length // 64 + 1) + chain.size + 1


def solve_chain(
    links: pointer[Link],
    size: cython.int,
    length: cython.int,
    stride: cython.int,
    allowed: p_ulonglong,
    possible: p_ulonglong,
    scratch: p_ulonglong,
) -> bint:
    """Add to `possible` the cells that each symbol takes in some placement. False if none fits."""
    if length >= 64:
        return _solve_long(links, size, length, stride, allowed, possible, scratch, NULL)
    reached: ulonglong = 1
    for i in range(size):
        link = links + i
        cells: ulonglong = allowed[link.symbol * stride]
        if link.count:
            if link.count > length:
                return False
            starts: ulonglong = cells
            done: cython.int = 1
            while done < link.count:
                starts &= starts >> min(done, link.count - done)
                done *= 2
            scratch[2 * i] = reached & starts
            reached = (reached & starts) << link.count
        if link.repeats:  # the carry of an addition runs to the end of each run of cells
            reached |= ((reached & cells) + cells) ^ cells
            scratch[2 * i + 1] = reached
    alive: ulonglong = reached & cast(ulonglong, 1) << length
    if not alive:
        return False
    for i in range(size - 1, -1, -1):
        link = links + i
        taken: ulonglong = 0
        if link.repeats:
            cells = allowed[link.symbol * stride] & scratch[2 * i + 1]
            alive = _spread_down(alive, cells)
            taken = alive >> 1 & cells
        if link.count:
            starts = alive = alive >> link.count & scratch[2 * i]
            done = 1
            while done < link.count:
                starts |= starts << min(done, link.count - done)
                done *= 2
            taken |= starts
        possible[link.symbol * stride] |= taken
    return True


def _spread_down(seeds: ulonglong, cells: ulonglong) -> ulonglong:
    """Add each position from which a run of `cells` leads up to a seed."""
    seeds |= seeds >> 1 & cells
    cells &= cells >> 1
    seeds |= seeds >> 2 & cells
    cells &= cells >> 2
    seeds |= seeds >> 4 & cells
    cells &= cells >> 4
    seeds |= seeds >> 8 & cells
    cells &= cells >> 8
    if cells:
        seeds |= seeds >> 16 & cells
        seeds |= seeds >> 32 & cells & cells >> 16
    return seeds


def _shifted(bits: p_ulonglong, words: cython.int, word: cython.int, by: cython.int) -> ulonglong:
    """One word of the set moved down by `by` positions, or up if that is negative."""
    word = word + (by >> 6)
    by = by & 63
    low: ulonglong = bits[word] if 0 <= word < words else 0
    high: ulonglong = bits[word + 1] if by and 0 <= word + 1 < words else 0
    return low >> by | high << (-by & 63)


def _solve_long(
    links: pointer[Link],
    size: cython.int,
    length: cython.int,
    stride: cython.int,
    allowed: p_ulonglong,
    possible: p_ulonglong,
    scratch: p_ulonglong,
    bounds: p_int,
) -> bint:
    """The same steps on sets of several words. Any `bounds` get those of `slide`."""
    words: cython.int = length // 64 + 1
    reached = scratch + 2 * size * words
    memset(reached, 0, 8 * words)
    reached[0] = 1
    carry: ulonglong
    for i in range(size):
        link = links + i
        starts = scratch + 2 * i * words
        cells = allowed + link.symbol * stride
        if bounds:
            memcpy(reached + (i + 1) * words, reached, 8 * words)
        if link.count:
            memcpy(starts, cells, 8 * words)
            done: cython.int = 1
            while done < link.count:
                for w in range(words):
                    starts[w] &= _shifted(starts, words, w, min(done, link.count - done))
                done *= 2
            for w in range(words):
                starts[w] &= reached[w]
            for w in range(words):
                reached[w] = _shifted(starts, words, w, -link.count)
        if link.repeats:
            carry = 0
            for w in range(words):
                seeds: ulonglong = reached[w] | carry
                reached[w] = seeds | ((seeds & cells[w]) + cells[w]) ^ cells[w]
                starts[words + w] = reached[w] & cells[w]
                carry = starts[words + w] >> 63
    alive = reached
    alive[words - 1] &= cast(ulonglong, 1) << (length & 63)
    if not alive[words - 1]:
        return False
    memset(alive, 0, 8 * (words - 1))
    for i in range(size - 1, -1, -1):
        link = links + i
        starts = scratch + 2 * i * words
        taken = possible + link.symbol * stride
        if link.repeats:
            carry = 0
            for w in range(words - 1, -1, -1):
                usable: ulonglong = starts[words + w]
                alive[w] = _spread_down(alive[w] | carry & usable, usable)
                taken[w] |= (alive[w] >> 1 | carry) & usable
                carry = alive[w] << 63
        if link.count:
            for w in range(words):
                starts[w] &= _shifted(alive, words, w, link.count)
            memcpy(alive, starts, 8 * words)
            done = 1
            while done < link.count:
                for w in range(words - 1, -1, -1):
                    starts[w] |= _shifted(starts, words, w, -min(done, link.count - done))
                done *= 2
            for w in range(words):
                taken[w] |= starts[w]
        if bounds:
            bounds[2 * i] = -1
            for w in range(words):
                alive[w] &= reached[(i + 1) * words + w]
                if alive[w] and bounds[2 * i] < 0:
                    bounds[2 * i] = 64 * w + lowest_bit(alive[w])
                if alive[w]:
                    bounds[2 * i + 1] = 64 * w + _highest_bit(alive[w])
    return True


def _highest_bit(bits: ulonglong) -> cython.int:
    below = _spread_down(bits, ~cast(ulonglong, 0))
    return lowest_bit(below ^ below >> 1)


def slide(
    links: pointer[Link],
    size: cython.int,
    length: cython.int,
    stride: cython.int,
    allowed: p_ulonglong,
    spare: p_ulonglong,
    scratch: p_ulonglong,
) -> p_int:
    """Where link i starts in the leftmost placement, at 2i, and in the rightmost; else NULL.

    The leftmost policy enters each state as early as it can, so its path is the lowest of the
    positions that the sweep leaves at each link.
    """
    bounds = cast(p_int, scratch + (3 * size + 4) * (length // 64 + 1))
    bounds[2 * size] = bounds[2 * size + 1] = length
    if not _solve_long(links, size, length, stride, allowed, spare, scratch, bounds):
        return NULL
    return bounds


def extremes(chain: Chain, cells: str, alphabet: str) -> tuple[str, str] | None:
    """The leftmost and the rightmost placement. A cell outside the alphabet is open."""
    length: cython.int = len(cells)
    words: cython.int = length // 64 + 1
    total: cython.int = words * len(alphabet)
    arena: Arena = Arena()
    allowed = cast(p_ulonglong, arena.zeroed(8 * (2 * total + scratch_words(chain, length))))
    for at in range(length):
        known: cython.int = alphabet.find(cells[at])
        for symbol in range(total // words):
            allowed[symbol * words + (at >> 6)] |= cast(ulonglong, known in (-1, symbol)) << (
                at & 63
            )
    bounds = slide(
        chain.items, chain.size, length, words, allowed, allowed + total, allowed + 2 * total
    )
    if not bounds:
        return None
    left = right = ""
    for i in range(chain.size):
        left += alphabet[chain.items[i].symbol] * (bounds[2 * i + 2] - bounds[2 * i])
        right += alphabet[chain.items[i].symbol] * (bounds[2 * i + 3] - bounds[2 * i + 1])
    return left, right


def solve_boards(
    chain: Chain, length: cython.int, boards: list[Any], times: cython.int = 1
) -> list[int] | None:
    """The kernel by itself, on a bit board for each symbol. A benchmark repeats it `times`."""
    words: cython.int = length // 64 + 1
    total: cython.int = words * len(boards)
    arena: Arena = Arena()
    allowed = cast(p_ulonglong, arena.zeroed(8 * (2 * total + scratch_words(chain, length))))
    possible = allowed + total
    for i in range(total):
        allowed[i] = boards[i // words] >> 64 * (i % words) & 0xFFFFFFFFFFFFFFFF
    for _ in range(times):
        memset(possible, 0, 8 * total)
        if not solve_chain(
            chain.items, chain.size, length, words, allowed, possible, possible + total
        ):
            return None
    result = [0] * len(boards)
    for i in range(total):
        result[i // words] |= cast(object, possible[i]) << 64 * (i % words)
    return result
