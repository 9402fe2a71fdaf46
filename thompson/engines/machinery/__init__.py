"""What all the engines stand on.

scan.py      one text, the question that is asked of it, and the steps spent on it
vectors.py   reading many characters at once, through simd.h
program.py   the NFA as C instructions; lowering.py writes them, and analysis.py annotates them
lookback.py  how far before its start an attempt can read
stats.py     counters, by which the tests hold the engines to linear time
block.py     C memory
"""

from thompson.engines.machinery.program import program_of, unfolded_program
from thompson.engines.machinery.scan import deadline_after, seconds_until
from thompson.engines.machinery.stats import start_counting, stop_counting

__all__ = [
    "deadline_after",
    "program_of",
    "seconds_until",
    "start_counting",
    "stop_counting",
    "unfolded_program",
]
