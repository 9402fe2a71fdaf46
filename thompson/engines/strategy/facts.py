"""What is known of a pattern before any search. Threads share it."""

from __future__ import annotations

import cython
from cython import address, bint, cfunc, double, pointer
from cython.cimports.thompson.engines.machinery import SEARCH, Program, Scan, char_at, may_go_on
from cython.cimports.thompson.engines.strategy.budget import budget_rate
from cython.cimports.thompson.engines.strategy.config import Config
from cython.cimports.thompson.syntax.charset import has_any_narrow

from thompson.engines.machinery import program_of, unfolded_program
from thompson.errors import MAX_STATES, UnsupportedError
from thompson.syntax.atoms import TEXT_START
from thompson.syntax.tree import Atomic, Group, Node, Sequence, Tree


class Facts:
    unfolded: Program

    def __init__(self, tree: Tree, backrefs: bint, config: Config, deadline: double) -> None:
        self.tree = tree
        self.config = config
        self.program = program_of(tree)
        self.linear = not self.program.recalls or self.unfolds(backrefs, deadline)
        self.budget_rate = budget_rate(self.program)
        self.shortest, self.longest = tree.root.shortest, tree.root.longest
        self.anchored = _is_anchored(tree.root)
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
        from thompson.nfa.unfold import MOST_COPIES, surely_unfolds

        if not self.config.use_unfolding:
            return False
        try:
            if not surely_unfolds(self.tree, self.program.count):
                self.unfolded = unfolded_program(self.tree, MOST_COPIES, deadline)
        except UnsupportedError as refusal:
            if backrefs:
                return False
            advice = "so linear time is not certain; give the flag BACKREFS to allow the reference"
            message = f"{refusal.msg}, {advice}"
            raise UnsupportedError(message, self.tree.pattern, refusal.pos) from None
        return True

    def linear_program(self, deadline: double) -> Program:
        """The program for the DFA and the backward pass, which cannot recall a group."""
        if not self.program.recalls:
            return self.program
        if self.unfolded is None:
            self.unfolded = unfolded_program(self.tree, MAX_STATES, deadline)
        return self.unfolded

    def rule_out(self, scan: pointer[Scan]) -> bint:
        """True if it is clear at a glance that the scan has no match."""
        if not scan.open_end:
            if scan.end - scan.start < self.shortest or (self.needs_wide and scan.kind == 1):
                return True
        if self.anchored or scan.call != SEARCH:
            return not may_go_on(self.program.insts, char_at(scan, scan.start))
        return False


@cfunc
def _is_anchored(node: Node) -> bint:
    while isinstance(node, (Sequence, Group, Atomic)) and node.children:
        node = node.children[0]
    return node is TEXT_START
