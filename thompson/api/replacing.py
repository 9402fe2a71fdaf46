"""`sub`, for a pattern and for a set."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint, cast, pointer
from cython.cimports.cpython.time import monotonic
from cython.cimports.thompson.api.match import match_for, member_match, new_match
from cython.cimports.thompson.api.matches import next_match
from cython.cimports.thompson.api.output import Output, template_parts
from cython.cimports.thompson.engines.machinery import Input, piece
from cython.cimports.thompson.engines.strategy import Scan, Strategy

from thompson.engines.machinery import deadline_after, seconds_until


def replacement_of(repl: Any, tree: Any) -> object:
    """For `replace_all`: the parts of a template, or else a function or a `ByMember`."""
    return repl if callable(repl) or type(repl) is ByMember else template_parts(repl, tree)


class ByMember:
    """What replaces the matches of a set."""

    replacements: Any
    rules: Any
    is_one_for_all: bool

    def add_to(
        self,
        output: Output,
        whole: Strategy,
        string: object,
        input: pointer[Input],
        scan: pointer[Scan],
    ) -> cython.int:
        index: object = scan.answer.slots[2 * whole.groups]
        repl = self.replacements if self.is_one_for_all else self.replacements[index]
        if _is_plain_text(repl):
            return output.add(repl)
        pattern, strategy = self.rules._member_and_strategy(index)
        if not callable(repl):
            return output.expand(template_parts(repl, strategy.tree), input, address(scan.answer))
        found = new_match(None, whole, string, input, scan)
        return _add_result(output, repl, member_match(found, pattern, strategy), scan)


class SetWithSub:
    """The part of `Set` that is compiled, since on a log's lines a Python frame costs as much as
    the search."""

    _sources: list[Any]
    _whole: Any  # their alternation, once it has been needed
    if TYPE_CHECKING:  # `Set` has it

        def _alternation(self, deadline: float = 0) -> Any: ...

    def sub(self, replacements: Any, string: Any, count: Any = 0, *, timeout: Any = None) -> Any:
        """Replace the matches of `finditer`, or only the first `count`, and return the new text.

        `replacements` is a template or a function for all the patterns, or a list of one for each.
        """
        repl = replacements if _is_plain_text(replacements) else _by_member(self, replacements)
        if self._whole is not None and timeout is None:
            return self._whole.sub(repl, string, count)
        if not self._sources:
            return string
        deadline = deadline_after(timeout)
        return self._alternation(deadline).sub(repl, string, count, timeout=seconds_until(deadline))


@cython.cfunc
def _by_member(rules: SetWithSub, replacements: Any) -> object:
    by_member: ByMember = ByMember.__new__(ByMember)
    by_member.is_one_for_all = isinstance(replacements, (str, bytes)) or callable(replacements)
    members = len(rules._sources)
    if not by_member.is_one_for_all and len(replacements) != members:
        raise ValueError(f"expected one replacement, or a list of {members}: one for each pattern")
    by_member.replacements = replacements
    by_member.rules = rules
    return by_member


@cython.cfunc
def _is_plain_text(repl: Any) -> bint:
    if type(repl) is str:
        return "\\" not in cast(str, repl)
    return type(repl) is bytes and b"\\" not in repl


@cython.cfunc
def _add_result(output: Output, function: Any, match: object, scan: pointer[Scan]) -> cython.int:
    """The timeout of the process is for searching, so the function's time does not count."""
    started = monotonic() if scan.meter.has_process_timeout else 0
    text = function(match)
    if started:
        scan.meter.deadline += monotonic() - started
    return 0 if text is None else output.add(text)


def replace_all(
    pattern: object,
    strategy: Strategy,
    replacement: Any,
    string: object,
    input: pointer[Input],
    scan: pointer[Scan],
    count: cython.p_Py_ssize_t,
) -> object:
    """`count` comes in as the most replacements to make, and goes out as the number made."""
    parts: tuple[Any, ...] | None = None
    groups: bint = type(replacement) is ByMember
    if type(replacement) is tuple:
        parts = replacement
        for part in parts:
            groups |= type(part) is int and part > 0
    answer = address(scan.answer)
    output: Output | None = None
    done: Py_ssize_t = 0
    most = count[0]
    count[0] = 0
    while (most == 0 or count[0] < most) and next_match(strategy, input, scan, groups, count[0]):
        if output is None:
            output = Output(isinstance(string, str))
        output.copy(input, done, answer.start)
        if parts is not None:
            output.expand(parts, input, answer)
        elif type(replacement) is ByMember:
            cast(ByMember, replacement).add_to(output, strategy, string, input, scan)
        else:
            _add_result(
                output, replacement, match_for(pattern, strategy, string, input, scan), scan
            )
        done = answer.end
        count[0] += 1
    if output is None:
        return piece(string, 0, input.end)
    output.copy(input, done, input.end)
    return output.result()
