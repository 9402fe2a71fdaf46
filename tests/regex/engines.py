"""Every engine behind one interface, and what the tests compare."""

import thompson
from thompson.api.pattern import new_pattern
from thompson.engines.strategy import ENGINES, Strategy

VARIANTS = {
    **{engine: {"engine": engine} for engine in ENGINES},
    "portable": {"engine": "eager", "vector": False},
    "tiny-cache": {"engine": "seeking-dfa", "cache_size": 1500},
}


def forced(variant, pattern, flags=0):
    return new_pattern(Strategy(thompson.parse(pattern, flags), True, **VARIANTS[variant]))


def observe(pattern, text, *window):
    found = [*pattern.finditer(text, *window)]
    found += [pattern.match(text, *window), pattern.fullmatch(text, *window)]
    return [match and (match.regs, match.lastindex) for match in found]


def nfa_of(pattern, flags=0):
    return thompson.build_nfa(thompson.to_postfix(thompson.parse(pattern, flags)))


def by_reference(nfa, text):
    paths = [thompson.simulate(nfa, text, mode) for mode in ("search", "match", "fullmatch")]
    return [path and tuple(path.spans(nfa)) for path in paths]


def by_engine(pattern, text):
    found = [pattern.search(text), pattern.match(text), pattern.fullmatch(text)]
    return [match and match.regs for match in found]
