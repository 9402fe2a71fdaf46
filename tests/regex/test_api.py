"""The interface of `re`, beyond what CPython's own tests cover."""

import array
import copy
import ctypes
import gc
import mmap
import pickle
import random
import re
import signal
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

import thompson
from tests.regex.engines import VARIANTS, forced, observe
from tests.systems import alarm


def test_every_public_name_of_re_is_there():
    assert set(re.__all__) - {"template"} <= set(thompson.__all__)
    assert thompson.compile(re.compile("a", re.I)) == thompson.compile("a", thompson.I)
    assert thompson.Pattern[str].__args__ == thompson.Match[str].__args__ == (str,)


def test_match():
    ours, theirs = (
        e.compile(r"(?P<a>x)(y)?((?P<b>z))").search("-xz-", 1, 3) for e in (thompson, re)
    )
    for name in ("pos", "endpos", "lastindex", "lastgroup", "regs", "string"):
        assert getattr(ours, name) == getattr(theirs, name)
    assert ours.groupdict() == theirs.groupdict()
    assert ours.groups("-") == theirs.groups("-")
    assert ours.group(0, "b", 2) == theirs.group(0, "b", 2)
    assert ours.expand(r"\g<b>\2\1") == "zx"
    assert repr(ours) == "<thompson.Match object; span=(1, 3), match='xz'>"
    assert copy.deepcopy(ours) is ours
    for wrong in (5, -1, "c", 2**80):
        with pytest.raises(IndexError):
            ours[wrong]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_count_and_flags_by_position_or_by_name():
    assert (
        thompson.sub("a", "-", "AAA", 2, re.I)
        == thompson.sub("a", "-", "AAA", count=2, flags=re.I)
        == "--A"
    )
    assert thompson.split("a", "1A2A3", 1, flags=re.I) == ["1", "2A3"]
    with pytest.raises(TypeError, match="multiple values for argument 'count'"):
        thompson.subn("a", "-", "a", 1, count=1)


def test_a_pickle_from_the_first_release_loads():
    stored = b"cthompson\ncompile\np0\n(V(a+)\np1\nI34\ntp2\nRp3\n."
    pattern = thompson.compile("(a+)", re.I)
    assert pickle.dumps(pattern, 0) == stored
    assert pickle.loads(stored) == pattern


def test_errors_survive_pickling():
    error = pickle.loads(pickle.dumps(pytest.raises(re.error, thompson.compile, r"(a+)\1").value))
    assert (type(error), error.pos) == (thompson.UnsupportedError, 4)


def test_the_cache_is_bounded():
    first = weakref.ref(thompson.compile("kept for a while"))
    assert first() is thompson.compile("kept for a while")
    for number in range(600):
        thompson.compile(str(number))
    assert first() is None


def test_a_cycle_through_a_match_is_collected():
    class Text(str):
        pass

    text = Text("ab")
    text.found = thompson.match("(a)", text), thompson.finditer("a", text)
    alive = weakref.ref(text)
    del text
    gc.collect()
    assert alive() is None


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview, lambda b: array.array("H", b)])
def test_buffers(kind):
    def results(engine):
        pattern, data = engine.compile(rb"(\w)(\d)?"), kind(b"a1 b\xff\x00")
        return pattern.findall(data), pattern.split(data), pattern.sub(lambda m: m[1] * 2, data)

    assert results(thompson) == results(re)


@pytest.mark.parametrize("letters", ["ab\0", "aé\0", "aя\0", "a😀\0", b"ab\0"])
@pytest.mark.parametrize("longest", [3, 9, 40])
def test_a_long_findall_tells_apart_texts_that_are_much_alike(letters, longest):
    rng = random.Random(longest)
    alphabet = [letters[i : i + 1] for i in range(len(letters))]
    source, space = ("[^ ]*", " ") if isinstance(letters, str) else (b"[^ ]*", b" ")
    plain = alphabet[0] * longest
    places = range(longest)
    words = [plain[:i] + each + plain[j:] for i in places for j in places[i:] for each in alphabet]
    text = space.join(rng.choices(words, k=12_000))
    found = thompson.findall(source, text)
    assert found == re.findall(source, text)
    assert len(set(map(id, found))) < 12_000


def test_groups_are_those_of_the_buffer_as_it_was():
    data = bytearray(b"aab")
    found = thompson.match(b"(a+)(b)", data)
    data[:] = b"xyz"
    assert found.span(1) == (0, 2)


@pytest.mark.skipif(sys.platform != "linux", reason="needs mprotect")
@pytest.mark.parametrize("variant", VARIANTS)
def test_nothing_is_read_beyond_a_page(variant):
    page = mmap.PAGESIZE
    memory = mmap.mmap(-1, 3 * page)
    memory[page : 2 * page] = (b"xy z" * page)[: page - 3] + b"abc"
    start = ctypes.addressof(ctypes.c_char.from_buffer(memory))
    for guard in (start, start + 2 * page):
        assert ctypes.CDLL(None).mprotect(ctypes.c_void_p(guard), ctypes.c_size_t(page), 0) == 0
    for source in (b"abc", b"abcd", b"(?i)abc|yab|zq", rb"[^q]*", rb"\b\w+c$", rb"(?<=.b)c(?!..)"):
        ours, theirs = forced(variant, source), re.compile(source)
        for size in [*range(70), page]:
            for first in (page, 2 * page - size):
                view = memoryview(memory)[first : first + size]
                assert observe(ours, view) == observe(theirs, view)


@pytest.mark.slow
def test_threads_share_a_pattern():
    source, rng = r"(\w+)\s(я|[ab]*a[ab]{9})\b(?<!b)", random.Random(0)
    texts = [
        "".join(rng.choices("ab я", (9, 9, 1, i % 2), k=150_000)) + "x" * 10**6 for i in range(8)
    ]
    ours = thompson.compile(source)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(ours.findall, texts))
    assert found == [re.findall(source, text.rstrip("x") + "x") for text in texts]


def test_a_pattern_can_be_used_inside_its_own_callback():
    pattern = thompson.compile(r"\((\w+) (.*)\)")

    def nested(found):
        return f"{found[1]}[{pattern.sub(nested, found[2])}]{found[1]}"

    assert pattern.sub(nested, "(a (b (c d)))") == "a[b[c[d]c]b]a"


@pytest.mark.parametrize(
    ("source", "unit", "matches"),
    [
        (r"(a+)+b", "a", 0),
        (r".*[^A-Z]|[A-Z]", "A", 1),
        (r"(?=(a+)+b)", "a", 0),
        (r"(?>a+)b|(a)", "a", 1),
        (r"(?=(a*))a(?<=^a*)", "a", 1),
    ],
)
def test_hostile_texts_give_the_right_answer(source, unit, matches):
    assert sum(1 for _ in thompson.finditer(source, unit * 300_000)) == matches * 300_000


@pytest.mark.parametrize("source", ["(?:(a)|(ab)|(b))*", "(?:(a)|(ab)|(b))*(?!..)"])
def test_groups_of_a_match_too_long_for_the_backtracker(source):
    found = thompson.match(source, "ab" * 600_000)
    assert found.regs == ((0, 1_200_000), (1_199_998, 1_199_999), (-1, -1), (1_199_999, 1_200_000))


@pytest.mark.parametrize("variant", ["auto", "dfa", "backtrack", "backward"])
def test_a_signal_stops_a_search_and_the_pattern_still_works(variant):
    pattern = forced(variant, rb"(?:[ab]b?)*a(?:[ab]b?){200}\b\B")
    text = random.Random(0).randbytes(20_000_000).translate(b"ab" * 128)
    results = []
    with pytest.raises(KeyboardInterrupt), alarm(0.05, signal.default_int_handler):
        # No bytecode runs between the search and the append, so a signal that only took
        # effect after the search would leave its result here.
        results.extend(map(pattern.search, [text]))
    assert results == []
    assert pattern.search(text[:300]) is None


def test_scanner():
    lexicon = [(r"(\d)+", lambda _, text: int(text)), (r"(?i:x)|(y)", "name"), (r"\s+", None)]
    assert thompson.Scanner(lexicon).scan("12 X y?") == ([12, "name", "name"], "?")


@pytest.mark.parametrize(
    "phrases",
    [["a"], ["a+", " ", "(b)c" if sys.version_info < (3, 15) else "bc", "d"], [*"abcd efghijk"]],
    ids=len,
)
def test_a_scanners_match_names_its_phrase(phrases):
    def results(engine):
        def action(scanner, _):
            return scanner.match.lastindex, scanner.match.regs, scanner.match.lastgroup

        scanner = engine.Scanner([(phrase, action) for phrase in phrases])
        found = scanner.scanner.finditer("aa bcd")
        return scanner.scan("aa bcd"), [match.lastindex for match in found]

    assert results(thompson) == results(re)


def test_a_phrase_keeps_its_own_groups():
    def action(scanner, _):
        return scanner.match.lastindex, scanner.match[1], scanner.match["value"]

    lexicon = [(r"'(?P<value>.*?)'", action), (r"(0x)(?P<value>\d+)(u)?(l)?(l)?", action)]
    assert thompson.Scanner(lexicon).scan("'a'0x12") == ([(1, "a", "a"), (2, "0x", "12")], "")


def test_import_loads_no_view_and_no_solver():
    code = "import sys, thompson; print({'rich', 'pysat', 'nonogram'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_newer_spellings():
    assert thompson.findall(r"a\z", "a\na") == ["a"] and not thompson.search(r"a\z", "a\n")
    assert thompson.prefixmatch("a", "ab") and not thompson.compile("b").prefixmatch("ab")
    assert bool(thompson.match(r"\B", "")) == bool(re.match(r"\B", ""))


def test_a_match_that_is_kept_never_changes():
    found = thompson.finditer(r"(\w)(x)?(y)?(z)?(\d)", "a1 b2 c3 d4 e5 f6")
    kept = [match for number, match in enumerate(found) if number % 3 == 0]
    assert [(match[0], match[5]) for match in kept] == [("a1", "1"), ("d4", "4")]
