"""What all the engines stand on.

engine.py    the one signature of the engines, and that of the prefilters. Start here.
input.py     a text, and the question that is asked of it
meter.py     the steps spent on it, with the budget and the deadline
vectors.py   reading many characters at once, through simd.h and portable.h
program.py   the NFA as C instructions; lowering.py writes them, and analysis.py annotates them
alphabet.py  the classes of characters that are the columns of a DFA's table
lookback.py  how far before its start an attempt can read
pool.py      what each thread has built
stats.py     counters, by which the tests hold the engines to linear time
block.py     C memory
"""

from thompson.engines.machinery.meter import (
    deadline_after,
    get_process_timeout,
    seconds_until,
    set_process_timeout,
)
from thompson.engines.machinery.program import program_of, unfolded_program
from thompson.engines.machinery.stats import start_counting, stop_counting
from thompson.engines.machinery.vectors import forgo_vectors

__all__ = [
    "deadline_after",
    "forgo_vectors",
    "get_process_timeout",
    "program_of",
    "seconds_until",
    "set_process_timeout",
    "start_counting",
    "stop_counting",
    "unfolded_program",
]
