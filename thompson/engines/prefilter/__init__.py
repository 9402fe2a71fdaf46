"""The prefilters, which skip the text where no match can start.

What: a vector scan for a *factor*, a stretch of text that every match contains. It may be a prefix,
an inner literal or a suffix. From a hit, a walk back over the part of the pattern before the factor
bounds where the match can start.
When: before the attempts of a search, once their cost would have paid for planning it.
Cost: linear for one search, since it never walks back past its last position.

Each way of skipping pays. Without it, a job of the benchmarks `race` and `floor` takes this many
times as long: the sieve of equal bytes 2, of buckets 18, of a run 6; the pair 2, the period 6, and
the gap filter 3.

factor.py       the search for a factor, and for a pattern that is a literal. Start here.
prefix.py       the walk back
characters.py   the filters that need no factor: a first character, a pair, a period
gaps.py         the filter for a pattern with a gap of varying length
required.py     the pattern as a sequence of *elements*, each of which every match passes through
columns.py      a factor as *columns*: the characters that can stand at each of its offsets
frequencies.py  how common each character is
sieves.py       a *sieve* for some columns: the vector test of sieve.h that lets least through
planning.py     the choice among all factors and sieves
set_filter.py   the filter for a set, which looks for factors of all its members at once
set_factors.py  the choice of those factors
"""

from thompson.engines.prefilter.set_factors import required_literals

__all__ = ["required_literals"]
