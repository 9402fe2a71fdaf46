r"""The one place that chooses between the engines.

search.py      a whole search: the forward engines, the fallback, the groups. Start here.
searcher.py    the same for many texts in a row, without the GIL
forward.py     the forward engines in turn: a shortcut, or else a prefilter and attempts
budget.py      the linear-time guarantee alone, with its argument
policy.py      speed alone: the mode, and the rules that change it
turns.py       references on a hard text: the backtracker with and without a memo, in turns
facts.py       what is known of a pattern, and never changes
cache.py       what one thread has built for it: engines and prefilters
scan.py        what the searches in one text share
describing.py  what a search runs, in words
config.pxd     each constant, with its unit and the benchmark that set it
sets/          the choices for a set, in plain Python. They lead to the next three files.
members.py     which members of a set occur: their filter, then the DFA of their union
split.py       a set whose members cannot all share one search
fixed.py       a set of many fixed strings
lexicon.py     the phrases of a `Scanner`, with their groups numbered as in `re`
keeping.py     a pattern with `\K`
continuing.py  a pattern with `\G`
"""

from thompson.engines.strategy.config import Config
from thompson.engines.strategy.continuing import ContinuingStrategy
from thompson.engines.strategy.describing import describe
from thompson.engines.strategy.fixed import FixedStrategy
from thompson.engines.strategy.keeping import KeepingStrategy
from thompson.engines.strategy.lexicon import LexiconStrategy
from thompson.engines.strategy.members import MemberSearch, has_time_for
from thompson.engines.strategy.search import CoreStrategy, Strategy
from thompson.engines.strategy.split import SplitStrategy

__all__ = [
    "Config",
    "ContinuingStrategy",
    "CoreStrategy",
    "FixedStrategy",
    "KeepingStrategy",
    "LexiconStrategy",
    "MemberSearch",
    "SplitStrategy",
    "Strategy",
    "describe",
    "has_time_for",
]
