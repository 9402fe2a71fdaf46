"""Automata for the full matches of a pattern: sweeps, DFAs, counting and comparison.

Each takes a pattern's text, a compiled pattern or an NFA.
"""

from thompson.automata.comparison import Comparison, compare
from thompson.automata.dfa import DFA, determinize, minimal_dfa
from thompson.automata.loose import LooseSweep
from thompson.automata.positions import PositionNFA
from thompson.automata.sweep import Sweep

__all__ = [
    "DFA",
    "Comparison",
    "LooseSweep",
    "PositionNFA",
    "Sweep",
    "compare",
    "determinize",
    "minimal_dfa",
]
