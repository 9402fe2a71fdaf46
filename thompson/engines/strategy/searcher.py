"""One thread's searches for one pattern in many texts.

`Strategy.find` takes the GIL back after each search. This keeps the meter's pace from one text to
the next, so the GIL is let go once, and is taken again only to build something.
"""

from __future__ import annotations

import cython
from cython import address, bint, cast, pointer
from cython.cimports.thompson.engines.machinery import (
    FOUND,
    NOT_FOUND,
    Input,
    give_back,
    start_pacing,
    take_gil,
)
from cython.cimports.thompson.engines.strategy.cache import Cache
from cython.cimports.thompson.engines.strategy.scan import Scan, drop_notes
from cython.cimports.thompson.engines.strategy.search import search_groups

from thompson.engines.strategy.search import CoreStrategy, search


@cython.no_gc_clear  # the strategy owns the cache
@cython.cclass
class Searcher:
    def __init__(self, strategy: CoreStrategy) -> None:
        self.strategy = strategy
        self.cache = strategy.take_cache()

    def __dealloc__(self) -> None:
        if self.cache:
            give_back(self.cache)

    def find(self, input: pointer[Input], scan: pointer[Scan], wants_groups: bint) -> cython.int:
        """1 if there is a match, else 0. The scan must have room for the groups.

        The answer is void if the meter has been interrupted.
        """
        if self.strategy.facts.exclude(input):
            return NOT_FOUND
        scan.answer.resume = input.starts.first
        scan.answer.has_groups = False
        status = search(cast(Cache, self.cache), input, scan)
        if status < 0:
            status = self.go_on(status, input, scan)
        if status == FOUND and wants_groups and not scan.answer.has_groups:
            status = search_groups(cast(Cache, self.cache), input, scan)
            if status != FOUND:
                return self.go_on_with_groups(status, input, scan)
        return status

    def go_on(self, status: cython.int, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        take_gil(address(scan.meter))
        with cython.gil:
            status = self.strategy.finish(self.cache, status, input, scan)
        start_pacing(address(scan.meter))
        return status

    def go_on_with_groups(
        self, status: cython.int, input: pointer[Input], scan: pointer[Scan]
    ) -> cython.int:
        take_gil(address(scan.meter))
        with cython.gil:
            status = self.strategy.finish_groups(self.cache, status, input, scan)
        start_pacing(address(scan.meter))
        return status


def forget_notes(scan: pointer[Scan]) -> cython.void:
    take_gil(address(scan.meter))
    with cython.gil:
        drop_notes(scan)
