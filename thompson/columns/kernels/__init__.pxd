cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy, memset
from thompson.api.output cimport Output
from thompson.engines.dfa cimport StateCache, Union
from thompson.engines.machinery cimport Block, FilterNotes, Input, Meter, Prefilter
from thompson.engines.strategy cimport MemberSearch, Scan, Searcher
from thompson.syntax.charset cimport WORD_BITS, Mask, Word, lowest_bit

include "rows.pxd"
include "starts.pxd"
include "attempts.pxd"
include "strides.pxd"
include "groups.pxd"
include "finders.pxd"
include "selecting.pxd"
include "list_rows.pxd"
include "list_writers.pxd"
include "builders.pxd"
include "arrow_rows.pxd"
include "arrow_writers.pxd"
