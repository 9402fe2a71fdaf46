"""What works on `re` works under `run`: in a signal handler, a thread, a child, or at exit."""

import copy
import gc
import itertools
import pickle
import re
import subprocess
import sys
import threading
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.engines import unless_it_hangs
from tests.systems import needs_posix


def output_of(code, *lead):
    done = subprocess.run([sys.executable, *lead, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def under_run(code):
    return output_of(code, "-m", "thompson", "run")


EVERY_FEATURE = r"""
import copy, gc, re, regex, sys, thompson
early = re.compile(r"(a+)\1")
thompson.install(timeout=100, regex=True)
text = "say 'hello there' \xe9\u03c0\U0001f600 1+1 " * 400
events = []
sys.addaudithook(lambda event, args: event in ("import", "open") and events.append(args[0]))
for name in [name for name in sys.modules if name != "unicodedata"]:  # which `re` imports late
    del sys.modules[name]  # or importing it again would raise no event
for source in [
    r"(['x]).*?\1", r"(\w+) \1", r"(a)?(?(1)b|c)", r"\p{Greek}|\p{Lu}|\X", r"\N{EM DASH}|hello",
    r"(?i)\u03a0|stra\xdfe", r"(?<=\w+ )(?P<w>\w+)(?=')", r"(?:\w+\s?)*!", r"(?>a|b)++c{2,900}",
    r"(?i)([a-c])\1", r"t.{3,9}e.{2,30}1", r"^\s*$", "there", "(", r"\p{No such}",
]:
    for engine in (re, thompson):
        try:
            pattern = engine.compile(source, thompson.BACKREFS)
        except re.error:
            continue
        for _ in range(3):
            pattern.findall(text), pattern.split(text), pattern.sub(r"<\g<0>>", text)
            [found.groupdict() for found in pattern.finditer(text)]
        pattern.fullmatch(text[:7], partial=True), pattern.search(text[:9], partial=True)
        list(pattern.stream().scan([text, text])), hash(pattern), repr(pattern)
for source in r"(?r)(\w)+$", r"(?V1i)[\w--\d]ss\K", r".*?\G[[:alpha:]]\p{nv=1/2}?":
    regex.subf(source, "{0[0]}", text), regex.fullmatch(source, text[:7], partial=True)
    [(found.allspans(), found.lastindex) for found in regex.finditer(source, text)]
regex.findall(r"(?i)(.)\1", text)
early.search(text), re.search(rb"(['x]).*\1", bytearray(b"'a'")), thompson.unprotected()
re.Scanner([(r"\w+", 1), (r"(.)\1", 2)]).scan(text)
for rules in [r"\d+", r"(\w) \1", r"a(?=y)"], [f"word{number}" for number in range(300)]:
    rules = thompson.Set(rules, thompson.BACKREFS)
    rules.matches(text), rules.first(text), rules.sub(r"\g<0>", text)
    list(rules.finditer(text, overlapped=True))
try:
    thompson.search(r"(.+)(.+)(.+)\3\2\1\b\B", "a" * 2000, thompson.BACKREFS, timeout=0.01)
except (TimeoutError, re.error):
    print(events, gc.isenabled())
"""


def test_nothing_is_imported_or_opened_after_the_start():
    assert output_of(EVERY_FEATURE) == "[] True\n"


AT_EXIT = r"""
import os, re, sys
class Last:
    def __del__(self, write=os.write, len=len):
        for pattern in self.patterns:
            write(1, b"%d " % len(pattern.findall("say 'hello there'! " * 2000)))
last = Last()
last.patterns = [re.compile(each) for each in (r"(['x])(?:\w+\s?)*\1!", r"(?i)(\w+) T", r"(\w)\1")]
"""


@pytest.mark.parametrize(
    "holding", ["", "sys.held = sys.modules['__main__']", "sys.last = last", "re.last = last"]
)
def test_a_search_at_exit(holding):
    assert under_run(AT_EXIT + holding) == output_of(AT_EXIT + holding) == "2000 " * 3


FORKING = r"""
import gc, os, re, signal, threading, warnings
warnings.simplefilter("ignore")
def compile_many():
    for number in range(20):
        re.search(r"([a-z]{2}).*?\1|%d" % number, "some text")
threading.Thread(target=compile_many).start()
statuses = set()
for _ in range(20):
    if not (child := os.fork()):
        signal.alarm(20)
        os._exit(not (re.search(r"(\w)\1", "hello") and gc.isenabled()))
    statuses.add(os.waitpid(child, 0)[1])
print(statuses)
"""


@pytest.mark.slow
@needs_posix("fork")
def test_a_child_that_is_forked_while_a_thread_compiles():
    assert under_run(FORKING) == "{0}\n"


def in_threads(*jobs):
    """What they raise."""
    errors = []

    def run(job):
        try:
            job()
        except Exception as error:
            errors.append(error)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    threads = [threading.Thread(target=run, args=[job]) for job in jobs]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    sys.setswitchinterval(interval)
    return errors


@pytest.mark.skipif(not getattr(sys, "_is_gil_enabled", lambda: True)(), reason="re fails too")
@pytest.mark.parametrize("call", ["search", "findall", "split", "sub"])
@pytest.mark.parametrize("source", [rb"\w+\s?[$#] $|\w+\d\w+:", rb"([a-f])(?:\w+\s?)*\1!"])
def test_a_thread_may_resize_a_buffer_that_another_searches(source, call):
    buffer, done, sizes = bytearray(b"boot log line\n" * 10_000), threading.Event(), []

    def resize():
        while not done.wait(1e-4):
            buffer.extend(b"more\n")
            del buffer[:5]
            sizes.append(len(buffer))

    def search():
        try:
            for number in range(5):
                pattern = thompson.compile(source + b"|never %d" % number)
                getattr(pattern, call)(*[rb"\g<0>%d" % number, buffer][call != "sub" :])
                done.wait(1e-3)
        finally:
            done.set()

    gc.disable()  # on 3.11 a collection can run Python code in mid-call, such as Hypothesis's timer
    try:
        assert in_threads(resize, search) == [] and sizes
    finally:
        gc.enable()


@pytest.mark.parametrize("kind", ["pattern", "set", "overlapped"])
def test_threads_that_share_an_iterator_get_each_match_once(kind):
    source = r"\b[a-z]+\d?@\w+\.com|\b\d+\s\w+"
    text = ("lorem ipsum dolor sit amet " * 4000 + "bob@example.com ") * 20
    if kind == "pattern":
        matches = thompson.finditer(source, text)
    else:
        pairs = thompson.Set([source]).finditer(text, overlapped=kind == "overlapped")
        matches = map(lambda pair: pair[1], pairs)  # noqa: C417, since a generator takes one thread
    found = []
    assert in_threads(*[lambda: [found.append(each.span()) for each in matches]] * 4) == []
    assert sorted(found) == [each.span() for each in re.finditer(source, text)]


@pytest.mark.parametrize("copied", [copy.copy, lambda it: itertools.tee(it)[1]])
def test_copies_of_an_iterator(copied):
    def taken(engine):
        first = engine.finditer(r"\d", "1234")
        next(first)
        second = copied(first)
        return [next(each)[0] for each in (second, first, second)]

    assert taken(thompson) == taken(re)


def test_an_iterator_can_be_split_but_not_pickled():
    assert [len(list(each)) for each in itertools.tee(thompson.finditer("a", "aaa"))] == [3, 3]
    with pytest.raises(TypeError, match="cannot pickle"):
        pickle.dumps(thompson.finditer("a", "aaa"))


def tokens(phrases, flags, text):
    lexicon = [(each, lambda _, token, i=i: (i, token)) for i, each in enumerate(phrases)]
    return re.Scanner(lexicon, flags).scan(text)


def installed(work):
    thompson.install()
    try:
        return work()
    finally:
        thompson.uninstall()


@pytest.mark.parametrize("flags", [0, re.U, re.A, re.I, re.I | re.U, re.X | re.S | re.M])
@pytest.mark.parametrize("text", ["café É Ab\n12 ٣ k\u212a", "café É Ab\n12".encode("latin-1")])
@pytest.mark.parametrize(
    "phrases",
    [
        [r"\d+", r"\w+\b", r"\s", r"(?s:.)"],
        ["(?i)ab", "(?s).", "(?m)$\n", "\n"],
        ["(?x) c a # comment", "é", "(?i:k)+", r"(?u:\w)", r"[\s\S]"],
        [rb"\w+", rb"\xe9", rb"\W"],
        ["caf", b"\xe9", r"[^z]"],
    ],
    ids=range(5),
)
def test_a_scanner_reads_its_phrases_as_that_of_re_does(phrases, flags, text):
    if flags & re.U:
        phrases = [each.decode("latin-1") if isinstance(each, bytes) else each for each in phrases]
    assert installed(lambda: tokens(phrases, flags, text)) == tokens(phrases, flags, text)


@given(st.lists(grammar.re_is_right, min_size=1, max_size=3), grammar.texts)
def test_random_scanners(phrases, text):
    phrases = [each for each in phrases if not re.compile(each).groups] + ["(?s:.)"]
    expected = unless_it_hangs(lambda: tokens(phrases, 0, text))
    assert expected in (None, installed(lambda: tokens(phrases, 0, text)))


def test_a_scanner_class_from_before_is_ours_too():
    class Lexer(re.Scanner):
        pass

    lexer = installed(lambda: Lexer([("(?:a+)+b", 1)]))
    assert lexer.scan("a" * 99) == ([], "a" * 99) and isinstance(lexer, re.Scanner)


@pytest.mark.parametrize(
    ("source", "flags"), [("a+", 0), (b"[[a]", re.I), ("(?x) a", re.A), (r"(['x])\1", 0)]
)
def test_our_pattern_equals_that_of_re_under_install(source, flags):
    with warnings.catch_warnings(action="ignore"):
        ours, before = thompson.compile(source, flags), re.compile(source, flags)
        other = thompson.compile(source, flags | re.S)
        during = installed(lambda: re.compile(source, flags))
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = {ours: "found"}
    assert not caught and ours != before
    assert ours == during and during == ours and table[during] == "found"
    assert installed(lambda: (ours == before, before != ours, table[before])) == (1, 0, "found")
    assert during != other != ours
