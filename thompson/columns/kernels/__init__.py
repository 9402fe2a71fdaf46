"""The loops over a column. They take it a *batch* of rows at a time, in three steps.

rows.py          what the steps share: a batch, and its rows as inputs. Start here.
list_rows.py     1. reading a batch from a list
arrow_rows.py       or from Arrow's buffers
finders.py       2. finding its matches, as numbers, without the GIL; and those of a set
selecting.py        those of one pattern, by its prefilter or by the next four files
starts.py           marking where a match may start
strides.py          a quick attempt there, on the marker's bitmaps
attempts.py         the DFA's attempt, if that fails
groups.py           placing the groups of what they find
list_writers.py  3. writing them as Python objects
arrow_writers.py    or into the growing buffers of builders.py
"""

from thompson.columns.kernels.arrow_rows import LAYOUTS, ArrowRows
from thompson.columns.kernels.arrow_writers import ARROW_WRITERS
from thompson.columns.kernels.builders import WINDOW_BYTES, set_largest_narrow
from thompson.columns.kernels.finders import MemberFinder
from thompson.columns.kernels.groups import MOVE_KINDS, GroupPlacer
from thompson.columns.kernels.list_rows import ListRows
from thompson.columns.kernels.list_writers import ListWriter
from thompson.columns.kernels.selecting import MatchFinder
from thompson.columns.kernels.starts import STEP_KINDS, StartMarker
from thompson.columns.kernels.strides import Strider

__all__ = [
    "ARROW_WRITERS",
    "LAYOUTS",
    "MOVE_KINDS",
    "STEP_KINDS",
    "WINDOW_BYTES",
    "ArrowRows",
    "GroupPlacer",
    "ListRows",
    "ListWriter",
    "MatchFinder",
    "MemberFinder",
    "StartMarker",
    "Strider",
    "set_largest_narrow",
]
