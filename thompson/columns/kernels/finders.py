"""Finding the matches in a batch. One finder serves one thread, for one call.

Each row has a budget of its own, as it would have in a loop. So the time is linear in the text and
the number of rows.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import (
    NULL,
    Py_ssize_t,
    address,
    bint,
    cast,
    cfunc,
    double,
    p_int,
    p_void,
    pointer,
    sizeof,
)
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.time import monotonic
from cython.cimports.libc.stdlib import qsort
from cython.cimports.libc.string import memset
from cython.cimports.thompson.columns.kernels.finders import bytes_of
from cython.cimports.thompson.columns.kernels.rows import ROW_STEPS, out_of_memory
from cython.cimports.thompson.engines.dfa import Union
from cython.cimports.thompson.engines.machinery import (
    Block,
    Input,
    Py_None,
    call_of,
    check_limits,
    count_steps,
    give_back,
    list_item,
    open_input,
    set_question,
    stop_pacing,
    take_gil,
    tick,
)
from cython.cimports.thompson.engines.strategy import (
    MemberCache,
    Scan,
    Searcher,
    close_scan,
    make_slots,
    open_scan,
    restart_scan,
)

from thompson.columns.kernels.rows import Rows
from thompson.engines.machinery import seconds_until


class BatchFinder:
    if TYPE_CHECKING:  # the compiler has them from the .pxd
        row: int
        span_size: int
        spans_used: int
        rows: Rows
        scan: Scan
        found: Any
        room_for_spans: Any

    def open(self, rows: Rows, mode: object, groups: cython.int, deadline: double) -> None:
        self.rows = rows
        self.call = call_of(mode)
        self.spans = Block()
        nothing = cython.declare(Input)
        open_input(address(nothing), b"", False, 0, 0)
        open_scan(address(self.scan), address(nothing), deadline)
        make_slots(address(self.scan), groups)

    def __dealloc__(self) -> None:
        if self.scan.answer.slots:
            close_scan(address(self.scan))

    @property
    def row_in_hand(self) -> int:
        """Its number in the column."""
        return self.rows.first + self.row

    def release(self) -> None:
        """Its work is done."""

    def cancel(self) -> None:
        """From another thread: have it raise `TimeoutError` at its next pause."""
        self.scan.meter.has_process_timeout = False
        self.scan.meter.deadline = monotonic()

    def search_batch(self) -> cython.int:
        meter = address(self.scan.meter)
        memset(self.found, 0, self.rows.count * sizeof(Py_ssize_t))
        self.spans_used = 0
        self.search_rows()
        meter.steps += ROW_STEPS * self.rows.count
        count_steps(meter, b"row_steps")
        return self.stop() if tick(meter, 0) or meter.interrupted else 0

    def search_rows(self) -> cython.int:
        return self.search_each(0)

    def search_each(self, first: Py_ssize_t) -> cython.int:
        for row in range(first, self.rows.count):
            if self.scan.meter.interrupted:
                break
            self.search_whole(row)
        return 0

    def search_whole(self, row: Py_ssize_t) -> cython.int:
        return self.search_from(row, 0, False)

    def search_from(self, row: Py_ssize_t, at: Py_ssize_t, may_cut: bint) -> cython.int:
        """No match may start before the byte `at`."""
        if self.rows.is_null[row]:
            return 0
        self.row = row
        input = cython.declare(Input)
        start = self.rows.open(row, at, may_cut, address(input), address(self.scan.meter))
        input.pos = 0
        set_question(address(input), self.call, start, False)
        restart_scan(address(self.scan))
        self.found[row] = self.search_row(address(input))
        return 0

    def search_row(self, input: pointer[Input]) -> Py_ssize_t:
        return 0

    def stop(self) -> cython.int:
        """Raise what has interrupted the meter."""
        take_gil(address(self.scan.meter))
        with cython.gil:
            stop_pacing(address(self.scan.meter))
        return 0


@cython.no_gc_clear  # the search owns the cache
@cython.cclass
class MemberFinder(BatchFinder):
    """For each row, one more than the index of the first member of a set that occurs."""

    search: Any
    searchers: Any
    cache: Any

    def __init__(self, rows: Rows, rules: Any, mode: object, deadline: double) -> None:
        most_groups = max([tree.groups for tree in rules._trees], default=0)
        self.open(rows, mode, most_groups, deadline)
        self.rules = rules
        self.mode = mode
        self.take_search()

    def __dealloc__(self) -> None:
        if self.cache:
            give_back(self.cache)

    def take_search(self) -> cython.int:
        """The set may change its DFA, if one needs too many states."""
        union = self.rules._members.union
        if union is None or union.search is self.search:
            return 0
        if self.cache:
            give_back(self.cache)
            self.cache = NULL
        self.search = union.search
        self.cache = self.search.take_cache()
        self.flags = self.search.flags_for(self.call)
        self.is_doubtful = union.is_doubtful
        self.searchers = [None] * len(self.rules) if union.doubtful else None
        return 0

    def search_row(self, input: pointer[Input]) -> Py_ssize_t:
        if not self.cache:
            return self.ask_the_set()
        meter = address(self.scan.meter)
        dfa = cast(p_void, cast(MemberCache, self.cache).dfa)
        if not cast(Union, dfa).begin(meter):
            return out_of_memory(meter)
        status = cast(Union, dfa).read_all(input, meter, self.flags)
        count_steps(meter, b"union_steps")
        if status < 0:
            return 0 if meter.interrupted else self.ask_the_set()
        members = cast(Union, dfa).found
        count = cast(Union, dfa).found_count
        if count > 1:
            qsort(members, count, sizeof(cython.int), _compare)
        for i in range(count):
            if self.searchers is None or self.occurs(members[i], input):
                return members[i] + 1
        return 0

    def occurs(self, member: cython.int, input: pointer[Input]) -> cython.int:
        if not bytes_of(cast(pointer[PyObject], self.is_doubtful))[member]:
            return 1
        if list_item(cast(pointer[PyObject], self.searchers), member) == Py_None:
            self.add_searcher(member)
        searcher = list_item(cast(pointer[PyObject], self.searchers), member)
        restart_scan(address(self.scan))
        return cast(Searcher, searcher).find(input, address(self.scan), False)

    def add_searcher(self, member: cython.int) -> cython.int:
        take_gil(address(self.scan.meter))
        with cython.gil:
            self.searchers[member] = Searcher(self.rules._member_and_strategy(member)[1])
        return 0

    def ask_the_set(self) -> Py_ssize_t:
        """With a Python object for the row, where no DFA can tell."""
        meter = address(self.scan.meter)
        number: Py_ssize_t
        take_gil(meter)
        with cython.gil:
            check_limits(meter)
            timeout = None if meter.has_process_timeout else seconds_until(meter.deadline)
            first = self.rules.first(self.rows.text_of(self.row), self.mode, timeout=timeout)
            self.take_search()
            number = 0 if first is None else first[0] + 1
        return number


@cfunc
@cython.nogil
@cython.exceptval(check=False)
def _compare(one: cython.p_const_void, other: cython.p_const_void) -> cython.int:
    return cast(p_int, one)[0] - cast(p_int, other)[0]
