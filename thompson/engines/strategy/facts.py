"""What is known of a pattern before any search. It never changes, so threads share it."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, double, longlong, pointer
from cython.cimports.thompson.engines.machinery import (
    Input,
    Program,
    char_at,
    has_one_start,
    may_go_on,
)
from cython.cimports.thompson.engines.strategy.budget import budget_rate
from cython.cimports.thompson.engines.strategy.config import Config
from cython.cimports.thompson.syntax.charset import has_any_narrow

from thompson.engines.machinery import program_of, unfolded_program
from thompson.errors import UnsupportedError
from thompson.nfa.unfold import MOST_COPIES, surely_unfolds
from thompson.syntax.atoms import is_anchored
from thompson.syntax.tree import Tree


class Facts:
    unfolded: Program

    def __init__(
        self,
        tree: Tree,
        backrefs: bint,
        config: Config,
        deadline: double,
        least_budget_rate: longlong,
    ) -> None:
        self.tree = tree
        self.config = config
        self.program = program_of(tree)
        self.linear = not self.program.recalls or self.unfolds(backrefs, deadline)
        self.budget_rate = max(budget_rate(self.program), least_budget_rate)
        self.shortest, self.longest = tree.root.shortest, tree.root.longest
        self.anchored = is_anchored(tree.root)
        self.needs_wide = self.shortest > 0 and not has_any_narrow(
            address(self.program.insts.first)
        )
        self.may_use_dfa = config.use_dfa and self.linear and self.program.regular
        is_single_run: bint = self.program.single_run.chars != cython.NULL and not self.anchored
        self.is_single_run = config.use_single_run and is_single_run
        is_plain: bint = self.program.regular and not self.program.recalls
        is_only_chars: bint = self.shortest == self.longest == self.program.count - 1
        self.has_first_path = config.use_first_path and is_plain and not is_only_chars

    def unfolds(self, backrefs: bint, deadline: double) -> bint:
        """Whether what it recalls can be made regular. If not, it needs `backrefs`."""
        if not self.config.use_unfolding:
            return False
        # Unfolding lets other threads run. They must not find a buffer locked by a search.
        may_wait: bint = isinstance(self.tree.pattern, str)
        try:
            if not may_wait or not surely_unfolds(self.tree, self.program.count):
                self.unfolded = unfolded_program(self.tree, MOST_COPIES, deadline)
        except UnsupportedError as refusal:
            if backrefs:
                return False
            advice = "so linear time is not certain; give the flag BACKREFS to allow the reference"
            message = f"{refusal.msg}, {advice}"
            raise UnsupportedError(message, self.tree.pattern, refusal.pos) from None
        return True

    def exclude(self, input: pointer[Input]) -> bint:
        """True if it is clear at a glance that the input has no match."""
        start = input.starts.first
        if not input.open_end:
            if input.end - start < self.shortest or (self.needs_wide and input.kind == 1):
                return True
        if self.anchored or has_one_start(input):
            return not may_go_on(self.program.insts, char_at(input, start))
        return False

    def last_start(self, input: pointer[Input]) -> Py_ssize_t:
        if self.anchored or has_one_start(input):
            return input.starts.first
        return min(input.starts.last, input.end if input.open_end else input.end - self.shortest)
