"""The edges of the guarantee: streams that keep their text, partial matches, refusals, many groups.

usage: python -m tests.benchmarks.edges [PART...]
"""

import gc
import re
import time
from contextlib import suppress
from functools import partial
from itertools import product

import thompson
from tests.benchmarks.timing import code, header, in_new_process, in_turns, row, run_parts, seconds
from tests.regex.many_groups import FAMILIES, NESTED_FAMILIES

PASSWORD = r"(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[^\w\s]).{8,64}"
GROUPS = 400  # `re` recurses on nested groups, and cannot compile many more


def streams():
    header("16,000 pieces", "each", "in one piece, ms", "in pieces, ms", "growth")
    for source, first, piece in (
        (r"(?<=ERROR.*)\d+", "", "abc def 12 "),
        (r"(?<=ERROR.*)\d+", "", "abc def 12\n"),
        (r"(?<=ba{1,100000})", "b", "a" * 11),
    ):
        pattern = thompson.compile(source)
        pieces = [first, *[piece] * 16_000]
        whole, short, long = in_turns(
            *(
                lambda p=pattern, each=each: sum(1 for _ in p.stream().scan(each))
                for each in (["".join(pieces)], pieces, pieces + pieces[1:] * 9)
            )
        )
        times = f"{whole * 1e3:.0f}", f"{short * 1e3:.0f}", f"{long / short:.1f}"
        row(code(source), f"`{piece!r}`", *times)


def partial_matches():
    header("`partial=True`", "on 600,000 characters of", "without it, ms", "time with it ÷ without")
    for source, call, unit in (
        (r"\b\w+@\w+\b", "search", "ab "),
        (r"(?<!\d)\d{4}-\d\d(?!\d)", "search", "12 x"),
        (r"(?:\w+\s)*\bend\b", "match", "ab "),
        (r"(?<=ERROR.*)\d\d\b", "search", "ab 1"),
        (PASSWORD, "fullmatch", "ab "),
        (r"\b\w+@\w+\b", "search", "a"),
    ):
        find = partial(getattr(thompson.compile(source), call), unit * (600_000 // len(unit)))
        without, with_it = in_turns(find, partial(find, partial=True))
        row(code(source), f"`{unit!r}`", f"{without * 1e3:.3f}", f"{with_it / without:.1f}")
    program = f"""
import thompson
from tests.benchmarks.timing import seconds
print(seconds(lambda: thompson.fullmatch({PASSWORD!r}, "a", partial=True), 1))
"""
    took = float(in_new_process(program))
    print(f"\nthe password rule's first keystroke, in a new process: {took * 1e3:.0f} ms")


def first_calls():
    header("a new set of 10,000", "to make it, s", "slowest first call with 5 ms, ms")
    text = "some words, and 12 numbers " * 1000
    calls = [
        lambda rules: rules.matches(text, timeout=0.005),
        lambda rules: rules.first(text, timeout=0.005),
        lambda rules: [*rules.finditer(text, timeout=0.005)],
        lambda rules: [*rules.finditer(text, timeout=0.005, overlapped=True)],
    ]
    for member, longest in product([r"w{}\d+x", r"w{}(?=\d\d)", "word{}"], [False, True]):
        sources = [member.format(n) for n in range(10_000)]
        making, slowest = 0, 0
        for call in calls:
            started = time.perf_counter()
            rules = thompson.Set(sources, longest=longest)
            making = max(making, time.perf_counter() - started)
            gc.collect()  # so that the set's own objects are not collected during the call
            started = time.perf_counter()
            with suppress(TimeoutError):
                call(rules)
            slowest = max(slowest, time.perf_counter() - started)
        name = code(member.format(1)) + ", longest" * longest
        row(name, f"{making:.2f}", f"{slowest * 1e3:.0f}")


def refused(make, argument):
    with suppress(thompson.UnsupportedError):
        make(argument)
        raise AssertionError(f"{argument!r:.60} was accepted")


def refusals():
    header("refused", "seconds")
    for count, source in (
        (200, "(?:ab){400000}"),
        (2, "(?:ab){400000}"),
        (5000, "(?:ab){300}"),
        (150, "(?:" * 150 + "a*" + ")*" * 150),
    ):
        took = seconds(partial(refused, thompson.Set, [source] * count), 1)
        row(f"a set of {count:,} copies of {code(f'{source:.24}')}", f"{took:.2f}")
    for source in (
        r"([a-z]{2})(?:ab){100000}\1",
        r"(?:([a-z]{2})\1){50000}",
        r"([a-z]{2})(?=(?:a|bc){50000})\1",
        r"([a-f])(?:ab){400000}\1",
        r"(\d)(\d)(?:ab){100000}\2\1",
        r"([a-z])([a-z])([a-z])([a-z])\4\3\2\1(?:ab){100000}",
    ):
        row(code(source), f"{seconds(partial(refused, thompson.compile, source), 1):.2f}")


def _compiling(engine, source):
    engine.purge()
    engine.compile(source)


def many_groups():
    header(f"compiling {GROUPS}", "`re`, s", "thompson, s", "growth", "MB")
    for name, make in (FAMILIES | NESTED_FAMILIES).items():
        theirs, short, long = in_turns(
            partial(_compiling, re, make(GROUPS)),
            partial(_compiling, thompson, make(GROUPS // 10)),
            partial(_compiling, thompson, make(GROUPS)),
        )
        program = f"""
import thompson
thompson.compile({make(2)!r})
before = held()
thompson.compile({make(GROUPS)!r})
print(f"{{peak() - before:.0f}}")
"""
        times = f"{theirs:.3f}", f"{long:.3f}", f"{long / short:.1f}"
        row(name, *times, in_new_process(program))


if __name__ == "__main__":
    run_parts(streams, partial_matches, first_calls, refusals, many_groups)
