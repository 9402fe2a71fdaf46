"""Questions about all the texts that a pattern matches in full: how many, which, and where.

The examples assume `import thompson` and `from thompson.automata import *`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from thompson.automata.comparison import Comparison, compare
    from thompson.automata.dfa import DFA, determinize, minimal_dfa
    from thompson.automata.loose import LooseSweep
    from thompson.automata.positions import PositionNFA
    from thompson.automata.sweep import Sweep
else:
    # These are imported on first use, since a partial match needs only the places.
    _HOMES = {
        "Comparison": "comparison",
        "compare": "comparison",
        "DFA": "dfa",
        "determinize": "dfa",
        "minimal_dfa": "dfa",
        "LooseSweep": "loose",
        "PositionNFA": "positions",
        "Sweep": "sweep",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'thompson.automata' has no attribute {name!r}")
        return getattr(import_module(f"thompson.automata.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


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
