"""`thompson.columns`, against `re` on each row."""

import re
import signal
import threading
from random import Random

import pyarrow
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.bounds import STATES_OVERDRAFT, Bounds
from tests.regex.engines import counting
from tests.systems import alarm
from thompson import columns
from thompson.columns.kernels import set_largest_narrow

BATCH = 1024  # rows
STRINGS = [pyarrow.string(), pyarrow.large_string(), pyarrow.string_view()]
BINARIES = [pyarrow.binary(), pyarrow.large_binary(), pyarrow.binary_view()]
LAYOUTS = ["list", "offsets", "large", "views", "dictionary"]


def laid_out(rows, layout, is_text=True):
    if layout == "list":
        return list(rows)
    types = STRINGS if is_text else BINARIES
    if layout == "dictionary":
        return pyarrow.array(rows, types[0]).dictionary_encode()
    return pyarrow.array(rows, types[LAYOUTS.index(layout) - 1])


def as_in_re(result):
    if isinstance(result, (pyarrow.Array, pyarrow.ChunkedArray)):
        result.validate(full=True)
        result = result.to_pylist()
    if isinstance(result, dict):
        return tuple(result.values())
    return list(map(as_in_re, result)) if isinstance(result, list) else result


def calls(pattern, most=0):
    """For each function: its call on a column, and the same on one row."""
    template = r"<\g<0>|\1é>" if pattern.groups else r"\g<0>-"
    template = template if isinstance(pattern.pattern, str) else template.encode()

    def containing(mode):
        return (
            lambda *given, **rest: columns.contains(*given, mode, **rest),
            lambda row: getattr(pattern, mode)(row) is not None,
        )

    yield from map(containing, ["search", "match", "fullmatch"])
    yield columns.count, lambda row: len(pattern.findall(row))
    yield columns.extract, lambda row: (found := pattern.search(row)) and found.groups()
    yield columns.findall, pattern.findall
    yield (
        lambda *given, **rest: columns.split(*given, maxsplit=most, **rest),
        lambda row: pattern.split(row, most),
    )
    yield (
        lambda source, column, **rest: columns.sub(source, template, column, count=most, **rest),
        lambda row: pattern.sub(template, row, most),
    )


def check(source, rows, column, oracle=re, most=0, **options):
    for on_column, on_row in calls(oracle.compile(source, options.get("flags", 0)), most):
        answers = {row: None if row is None else on_row(row) for row in set(rows)}
        assert as_in_re(on_column(source, column, **options)) == [answers[row] for row in rows]


letters = st.sampled_from(["ab", "abc \n1", "abc \n1éÿ", "ab \n1Яяk\u212a", "abя😀٣"])
some_rows = letters.flatmap(lambda x: st.lists(st.none() | st.text(x, max_size=16), max_size=12))


@st.composite
def cut_up(draw, rows, is_text=True):
    """The rows as a column, which may be a slice, or chunks of slices."""
    layout = draw(st.sampled_from(LAYOUTS))
    if layout == "list":
        return list(rows)
    beside = ["aя"] if is_text else [b"a"]
    before = draw(st.integers(0, 9))
    whole = laid_out(beside * before + rows + beside, layout, is_text)[before:-1]
    cut = draw(st.none() | st.integers(0, len(rows)))
    return whole if cut is None else pyarrow.chunked_array([whole[:cut], whole[cut:]])


@given(grammar.re_is_right, some_rows, st.data(), st.integers(1, 3), st.integers(-1, 2))
def test_each_row_has_the_answer_of_re(source, rows, data, threads, most):
    rows = [row and row[:7] for row in rows]  # so that `re` does not hang
    check(source, rows, data.draw(cut_up(rows)), most=most, threads=threads)


@given(grammar.everything | grammar.recalling_anything, some_rows, st.data())
def test_any_pattern_that_we_take(source, rows, data):
    try:
        thompson.compile(source, thompson.BACKREFS)
    except thompson.error:
        assume(False)
    check(source, rows, data.draw(cut_up(rows)), thompson, flags=thompson.BACKREFS)


SETS = [
    "a",
    "b",
    " ",
    "я",
    ".",
    r"\w",
    r"\W",
    r"\d",
    r"\s",
    r"\S",
    "[ab]",
    "[^a]",
    "[яЯ]",
    "(?i:k)",
]
part = st.one_of(
    st.builds(
        "{}{}".format,
        st.sampled_from(SETS),
        st.sampled_from(["", "", "", "+", "+", "*", "?", "{2}", "{1,3}", "{7}", "+?"]),
    ),
    st.sampled_from(grammar.ANCHORS + ["(?m:^)", "(?m:$)"]),
)
parts = st.lists(part, min_size=1, max_size=3).map("".join)
wrapped = st.builds(
    str.format,
    st.sampled_from(["{0}", "({0})", "({0}){1}", "(?:{0}|{1})", "(?:{0})?"]),
    parts,
    parts,
)
# Such patterns as people use on columns, which the marks and the placing of groups are made for.
usual = st.lists(wrapped, min_size=1, max_size=3).map("".join)


@given(
    usual | grammar.regular, some_rows, st.sampled_from(LAYOUTS[:4]), st.booleans(), st.randoms()
)
def test_the_ways_that_later_batches_take(source, few, layout, is_mostly_ascii, random):
    few += ["ab a1", "aab", "b aaaaaaaab"] * (9 if is_mostly_ascii else 1)
    few = [
        row if not is_mostly_ascii or not row or n < 2 else ascii(row) for n, row in enumerate(few)
    ]
    rows = Random(random.random()).choices(few, k=BATCH + 300)
    check(source, rows, laid_out(rows, layout), thompson)


@given(usual, some_rows, st.data())
def test_bytes(source, few, data):
    rows = [row and row.encode() for row in few]
    rows = [b"" if row == "" else row for row in rows] * (BATCH // max(len(few), 1) + 9)
    check(source.encode(), rows, data.draw(cut_up(rows, False)), thompson)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("source", [r"(\w+)@(\w+)", r"\s+", r"(?<=x{3})y|^$", r"(a|ab)*c", "я+$"])
def test_long_rows_among_short_ones(source, layout):
    rows = ["a@b", "x" * 40_000 + "y я", None, "", "ab " * 11_000 + "@c", "я@я " * 9000, "xxxy"] * 2
    check(source, rows, laid_out(rows, layout), thompson)


@given(
    st.lists(grammar.everything, max_size=6),
    some_rows,
    st.data(),
    st.sampled_from(["search", "match", "fullmatch"]),
)
def test_first(sources, rows, data, mode):
    rules = thompson.Set(sources)
    firsts = [None if row is None else rules.first(row, mode) for row in rows]
    found = columns.first(rules, data.draw(cut_up(rows)), mode, threads=2)
    assert as_in_re(found) == [first and first[0] for first in firsts]


@pytest.mark.parametrize("words", [300, 30_000])
def test_first_of_many_fixed_strings(words):
    rules = thompson.Set([f"word{number:05}" for number in range(words)])
    rows = ["я word00299 word00007", "word", None]
    assert as_in_re(columns.first(rules, pyarrow.array(rows))) == [7, None, None]


def test_first_when_the_dfa_needs_too_many_states():
    sources, random = [r"a[ab]{20}c", r"b[ab]{19}d", "aaaaaaaaaaaaa"], Random(0)
    rows = ["".join(random.choices("ab", k=400)) + random.choice("cd") for _ in range(300)]
    expected = [next((i for i, x in enumerate(sources) if re.search(x, row)), None) for row in rows]
    with counting() as counts:
        assert columns.first(sources, pyarrow.array(rows)).to_pylist() == expected
    assert counts["dfa_gave_up"]


def test_the_kind_and_the_type_of_a_result():
    for kind, large in zip(STRINGS, [False, True, True], strict=True):
        column = pyarrow.array(["a1", None], kind)
        assert columns.sub("a", "", column, threads=2).type == kind
        assert isinstance(columns.count("a", column, threads=2), pyarrow.Int64Array)
        assert isinstance(columns.count("a", pyarrow.chunked_array([column])), pyarrow.ChunkedArray)
        assert pyarrow.types.is_large_list(columns.split("a", column).type) == large
        assert columns.extract(r"(?P<x>a)(\d)", column)[0].as_py() == {"x": "a", "2": "1"}
    assert columns.contains("a", iter(("a", "b"))) == [True, False]
    assert columns.contains("a", pyarrow.nulls(2)).to_pylist() == [None, None]
    assert columns.count(b"a", [bytearray(b"aa"), memoryview(b"a")]) == [2, 1]
    assert columns.count(b"a", pyarrow.array([b"aa"], pyarrow.binary(2))).to_pylist() == [2]


def test_anything_with_the_capsule_interface():
    class Foreign:
        def __init__(self, name):
            source = pyarrow.array(["a", "b"])
            source = pyarrow.chunked_array([source]) if "stream" in name else source
            setattr(self, name, getattr(source, name))

    for name in ("__arrow_c_array__", "__arrow_c_stream__"):
        assert columns.contains("a", Foreign(name)).to_pylist() == [True, False]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_result_that_outgrows_its_offsets_gets_the_large_type(threads):
    rows = ["a" * 60, "", None, "b"]
    set_largest_narrow(50)
    try:
        assert columns.sub("a", "aa", pyarrow.array(rows), threads=threads).type == STRINGS[1]
        check("(a)(a)?", rows, pyarrow.array(rows), threads=threads)
    finally:
        set_largest_narrow(2**31 - 1)


def unchecked(rows, layout):
    return laid_out(rows, layout, is_text=False).view(STRINGS[LAYOUTS.index(layout) - 1])


@pytest.mark.parametrize("layout", LAYOUTS[1:4])
@given(st.lists(st.sampled_from([*b"a\x80\x8f\x90\x9f\xa0\xbf\xc0\xc2\xe0\xe1\xed\xf0\xf4\xf5"])))
def test_invalid_utf8_is_what_python_takes_for_it(layout, codes):
    for padding in range(0, 70, 23):
        odd = b"a" * padding + bytes(codes[:5])
        column = unchecked([b"a", odd, bytes(codes[5:])], layout)
        wrong = [row for row, x in enumerate([b"", odd, bytes(codes[5:])]) if not is_utf8(x)]
        if not wrong:
            assert columns.count("(?s).", column)[1].as_py() == len(odd.decode())
            continue
        with pytest.raises(UnicodeDecodeError, match=f"in row {wrong[0]}$"):
            columns.contains("never", column)


def is_utf8(data):
    return data.decode(errors="ignore").encode() == data


def test_what_lies_under_a_null_or_in_an_unused_value_does_not_matter():
    _, offsets, data = pyarrow.array([b"a", b"\xffa", "яa".encode()]).buffers()
    column = pyarrow.Array.from_buffers(STRINGS[0], 3, [pyarrow.py_buffer(b"\5"), offsets, data])
    check("(a)", ["a", None, "яa"], column)
    values = unchecked([b"a", b"\xff"], "offsets")
    check("a", ["a", "a"], pyarrow.DictionaryArray.from_arrays([0, 0], values))
    with pytest.raises(UnicodeDecodeError, match="row 2"):
        columns.count("a", pyarrow.DictionaryArray.from_arrays([0, 0, 1], values))


def test_offsets_and_views_that_point_outside():
    offsets = pyarrow.array([0, 1, 99, 2], pyarrow.int32()).buffers()[1]
    views = pyarrow.array([1, 97, 0, 0, 20, 0, 0, 5], pyarrow.int32()).buffers()[1]
    for kind, count, places in [(STRINGS[0], 3, offsets), (STRINGS[2], 2, views)]:
        buffers = [None, places, pyarrow.py_buffer(bytes(20))]
        with pytest.raises(ValueError, match="row 1: .* outside"):
            columns.count("a", pyarrow.Array.from_buffers(kind, count, buffers))


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_budget_error_names_the_first_row_that_has_one(layout, threads):
    rows = ["b"] * 2000 + ["a" * 2000] + ["b"] * 999 + ["a" * 2001]
    with pytest.raises(thompson.BudgetError, match="^row 2000: .*pattern"):
        columns.contains(
            r"(.+)(.+)(.+)\3\2\1\b\B",
            laid_out(rows, layout),
            flags=thompson.BACKREFS,
            threads=threads,
        )


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (
            lambda: columns.count("a", ["a"] * 2000 + [1.5], threads=2),
            TypeError,
            "row 2000: .*float",
        ),
        (lambda: columns.count(b"a", ["a"]), TypeError, "row 0: expected bytes"),
        (lambda: columns.count("a", pyarrow.array([None, 1])), TypeError, "row 1: .*int64"),
        (
            lambda: columns.count("a", pyarrow.array([b"a"])),
            TypeError,
            "strings, not one of binary",
        ),
        (lambda: columns.first({"a", "b"}, []), TypeError, "not a set"),
        (lambda: columns.count("a", "text"), TypeError, "expected a column"),
        (lambda: columns.count("a", [], threads=0), ValueError, "at least 1"),
        (lambda: columns.contains("a", [], "find"), ValueError, "mode must be"),
        (lambda: columns.sub("a", len, []), TypeError, "template"),
        (lambda: columns.sub("a", b"b", []), TypeError, "both be strings"),
        (lambda: columns.sub("a", r"\1", []), re.error, "invalid group reference"),
        (lambda: columns.count("a", ["a"], timeout=0), TimeoutError, "timeout"),
    ],
    ids=range(12),
)
def test_mistakes(call, error, message):
    with pytest.raises(error, match=message):
        call()


def endless(layout):
    """Far more work than a test has time for."""
    rows = ["ab" * 2000] * 1000
    many = pyarrow.chunked_array([laid_out(rows, "views")] * 10_000)
    return rows * 10_000 if layout == "list" else many


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("layout", ["list", "views"])
@pytest.mark.parametrize("source", ["a", r"(?=a.*c)a|b"])
def test_a_timeout_and_ctrl_c_end_it(source, layout, threads):
    column = endless(layout)
    before = threading.active_count()
    with pytest.raises(TimeoutError):
        columns.count(source, column, threads=threads, timeout=0.2)
    with alarm(0.2, signal.default_int_handler), pytest.raises(KeyboardInterrupt):
        columns.count(source, column, threads=threads)
    assert threading.active_count() <= before + 1  # on Windows the alarm has one


@pytest.mark.parametrize("layout", LAYOUTS[:4])
@pytest.mark.parametrize(
    "source", ["a*b|a", r"(a|aa)+\b\B", r"(a*)*b", r"(?=.*я)a", r".*x", r"(a+)a\d?$", r"a{1,99}я"]
)
@pytest.mark.parametrize("row", ["a" * 30, "a" * 3000, "a" * 50_000, "a" * 3000 + "я", ""], ids=len)
def test_time_is_linear(source, row, layout):
    rows = [row] * min(100_000 // (len(row) + 1), 3 * BATCH)
    column, bounds = laid_out(rows, layout), Bounds(source)
    for call, _ in calls(thompson.compile(source)):
        with counting(STATES_OVERDRAFT + len(rows) * bounds.call(len(row))) as counts:
            call(source, column)
        assert (
            len(rows)
            <= counts["steps"]
            < STATES_OVERDRAFT + len(rows) * bounds.budget(len(row)) * 9
        )


def test_most_rows_are_never_searched_and_a_dictionarys_values_only_once():
    rows = ["some words of no interest, in a row"] * 20_000 + ["an error 7"]
    with counting() as counts:
        assert columns.extract(r"\w+ (error) \d", pyarrow.array(rows)).null_count == 20_000
    assert counts["steps"] < 12 * len(rows)
    encoded = laid_out(rows, "dictionary")
    with counting() as counts:
        found = columns.count(r"\w+", pyarrow.chunked_array([encoded, encoded[5:]]))
    assert counts["row_steps"] < 100 and found.to_pylist()[-2:] == [8, 3]
