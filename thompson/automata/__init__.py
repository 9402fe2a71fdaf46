"""Questions about all the texts that a pattern matches in full: how many, which, and where.

The examples assume `import thompson` and `from thompson.automata import *`.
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
