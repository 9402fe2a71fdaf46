"""The choices for a set. `ManyPatterns` and `ManyStrings` answer the same questions.

patterns.py     any patterns, through their union
strings.py      many fixed strings, through their trie
alternation.py  the strategy that finds the matches of any patterns from left to right
"""

from thompson.engines.strategy.sets.alternation import BUDGETED, needs_budget, union_strategy
from thompson.engines.strategy.sets.patterns import ManyPatterns, UnionOfPatterns
from thompson.engines.strategy.sets.strings import (
    ManyStrings,
    many_strings,
    strings_of,
    too_many_to_parse,
)

__all__ = [
    "BUDGETED",
    "ManyPatterns",
    "ManyStrings",
    "UnionOfPatterns",
    "many_strings",
    "needs_budget",
    "strings_of",
    "too_many_to_parse",
    "union_strategy",
]
