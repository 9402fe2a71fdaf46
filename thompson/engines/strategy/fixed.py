"""The alternation of many fixed strings, by their trie alone."""

from __future__ import annotations

import cython
from cython import address, bint, pointer
from cython.cimports.thompson.engines.literals import Trie, TrieSearch
from cython.cimports.thompson.engines.machinery import (
    Input,
    check_limits,
    run_engine,
    start_pacing,
    stop_pacing,
)
from cython.cimports.thompson.engines.strategy.scan import Scan
from cython.cimports.thompson.engines.strategy.search import conclude

from thompson.engines.strategy.search import Strategy
from thompson.syntax.derived import EMPTY
from thompson.syntax.tree import Tree


class FixedStrategy(Strategy):
    def __init__(self, trie: Trie, longest: bint) -> None:
        self.set_tree(Tree(EMPTY, "" if trie.is_text else b"", 0, 1, {}, []))
        self.linear = True
        self.engine = TrieSearch(trie, longest)

    def find(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        meter = address(scan.meter)
        if meter.deadline or meter.is_counted:
            check_limits(meter)
        scan.undecided = input.end + 1
        start_pacing(meter)
        status = run_engine(self.engine, input, meter, input.starts, address(scan.answer))
        stop_pacing(meter)
        return conclude(status, scan)
