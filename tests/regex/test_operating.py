"""What an operator sees and limits under `install`, and what happens where it cannot be trusted."""

import os
import re
import subprocess
import sys
import time

import pytest

import thompson
from tests.systems import needs_posix
from thompson.api.unprotected import MOST_FOR_ONE_LINE

ENDLESS = r"(.+)(.+)(.+)\3\2\1\b\B"


@pytest.fixture(autouse=True)
def uninstalled():
    yield
    thompson.uninstall()


def python(code, *lead, **variables):
    command = [sys.executable, *lead, "-c", code]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | variables)
    return done.returncode, done.stdout, done.stderr


def listed(*sources):
    return {each.pattern: each for each in thompson.unprotected() if each.pattern in sources}


LONG = "ab " * 3_000_000
LONG_CALLS = {
    "backreference": lambda: re.search(ENDLESS, "a" * 2000),
    "buffer": lambda: re.search(ENDLESS.encode(), bytearray(b"a" * 2000)),
    "linear": lambda: re.search(r"(?:\w+\s?)*(?<!b )$x", LONG),
    "many short searches": lambda: re.findall(r"\w", LONG),
    "iterator": lambda: sum(1 for _ in re.finditer(r"\w", LONG)),
    "sub": lambda: re.sub(r"\w", lambda _: "", LONG),
    "scanner": lambda: re.Scanner([(r"\w+| ", None)]).scan(LONG),
    "our own": lambda: thompson.split(r"\b", LONG),
    "set": lambda: thompson.Set([r"[ab ]{9}\d"]).matches(LONG * 9),
    "set with a budget": lambda: thompson.Set(["x", ENDLESS], thompson.BACKREFS).sub("", LONG),
    "stream": lambda: thompson.compile(r"\w").stream().feed(LONG),
}


@pytest.mark.parametrize("call", LONG_CALLS)
def test_the_timeout_holds_for_every_call(call):
    thompson.install(budget=float("inf"), timeout=1e-4)
    with pytest.raises(TimeoutError, match=r"--timeout SECONDS .* is now 0\.0001"):
        LONG_CALLS[call]()


@pytest.mark.parametrize("source", [b"needle", b"[ab ]+", rb"\w+@", rb"(?s)(.*)\d", b"[xy]"])
def test_a_scan_that_keeps_the_gil_raises_and_gives_no_short_answer(source):
    buffer = bytearray(b"ab " * 50_000_000)
    pattern = thompson.compile(source)
    pattern.search(buffer, 0, 1_000_000)  # so that nothing is left to build
    thompson.install(timeout=1e-9)
    with pytest.raises(TimeoutError):
        for _ in range(50):  # Windows counts processor time in ticks of 16 ms
            found = pattern.search(buffer)
            assert found is None or found.end() == len(buffer)


def test_errors_name_the_pattern():
    thompson.install(timeout=0.01)
    with pytest.raises(TimeoutError, match=re.escape(repr(ENDLESS))):
        re.search(ENDLESS, "a" * 2000)
    thompson.install(budget=1000, timeout=float("inf"))
    with pytest.raises(thompson.BudgetError, match=re.escape(repr(ENDLESS))) as caught:
        re.search(ENDLESS, "a" * 2000)
    assert caught.value.pattern == ENDLESS


def test_a_short_call_never_times_out_and_a_timeout_of_its_own_wins():
    thompson.install(timeout=1e-9)
    assert re.findall(r"(\w+)=(\d)", "a=1 b=2") == [("a", "1"), ("b", "2")]
    assert len(re.compile("b").findall(LONG[:300_000], timeout=100)) == 100_000
    thompson.uninstall()
    assert len(thompson.findall("b", LONG[:300_000])) == 100_000


def test_a_later_install_keeps_the_timeout():
    thompson.install(timeout=0.01)
    thompson.install(budget=float("inf"))
    with pytest.raises(TimeoutError) as caught:
        re.search(ENDLESS, "a" * 2000)
    assert caught.value.pattern == ENDLESS


@needs_posix("a fine clock of processor time")
def test_the_members_of_a_set_share_the_timeout():
    rules = thompson.Set([rf"(\w+) \1!|{number}x" for number in range(300)], thompson.BACKREFS)
    thompson.install(timeout=1e-4)
    with pytest.raises(TimeoutError):
        rules.matches("ab cd! " * 30)


@needs_posix("signals from a timer")
def test_waiting_does_not_count():
    code = """
import re, signal, time
signal.signal(signal.SIGALRM, lambda *_: time.sleep(1.1))
text, pattern = "ab " * 500_000, re.compile("b")
signal.setitimer(signal.ITIMER_REAL, 0.003)
print(len(pattern.findall(text)))
"""
    assert python(code, THOMPSON_INSTALL="1", THOMPSON_TIMEOUT="1") == (0, "500000\n", "")


def test_our_warnings_are_no_errors():
    code = "import re; print(re.match(b'(?L)a', b'a')[0], re.compile('a').linear)"
    status, printed, said = python(code, "-Werror", THOMPSON_INSTALL="1", THOMPSON_TIMEOUT="1s")
    assert (status, printed) == (0, "b'a' True\n")
    assert "THOMPSON_TIMEOUT is ignored" in said and "is left to re" in said


def test_the_programs_own_time_does_not_count():
    def slow(found):
        if found.start() == 150_000:
            time.sleep(1.1)
        return ""

    thompson.install(timeout=1)
    assert re.sub(r"\w+\s", slow, LONG[:180_000]) == ""
    assert len([slow(found) for found in re.finditer(r"\w+\s", LONG[:180_000])]) == 60_000


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "soon", []], ids=repr)
def test_a_bad_timeout_changes_nothing(timeout):
    with pytest.raises((ValueError, TypeError), match="must be a number of seconds"):
        thompson.install(timeout=timeout)
    assert not isinstance(re.compile("a"), thompson.Pattern)


def test_the_timeout_from_outside():
    slow = f"import re; re.search({ENDLESS!r}, 'a' * 2000)"
    in_child = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {slow!r}])"
    run = "-m", "thompson", "run"
    assert "is now 0.02" in python(in_child, *run, "--budget=inf", "--timeout", "0.02")[2]
    assert "is now 0.03" in python(slow, THOMPSON_INSTALL="1", THOMPSON_TIMEOUT="0.03")[2]
    status, _, said = python("", *run, "--timeout", "0")
    assert status == 2 and "above 0" in said
    status, _, said = python("", THOMPSON_INSTALL="1", THOMPSON_TIMEOUT="1s")
    assert status == 0 and "THOMPSON_TIMEOUT is ignored" in said


def test_unprotected_says_what_where_and_why():
    earlier = re.compile(r"(earlier+)\1"), re.Scanner([("a", 1)]), re.compile(r"(['x])linear\1")
    thompson.install()
    line = sys._getframe().f_lineno
    re.search(r"(once+)\1", "")
    with pytest.warns(RuntimeWarning):
        re.compile(b"local", re.L)
    thompson.compile(r"(ours+)\1", thompson.BACKREFS)
    thompson.Set(["a", r"(member+)\1"], thompson.BACKREFS)
    re.purge()
    lines = {r"(once+)\1": 1, b"local": 3, r"(ours+)\1": 4, r"(member+)\1": 5}
    found = listed(*lines, earlier[0].pattern, earlier[2].pattern, None)
    assert {each: (found[each].file, found[each].line - line) for each in lines} == {
        each: (__file__, later) for each, later in lines.items()
    }
    assert set(found) - set(lines) == {earlier[0].pattern, None}
    assert str(found[earlier[0].pattern]).startswith("unknown place: '(earlier+)")
    assert "budget" in found[r"(once+)\1"].reason and "LOCALE" in found[b"local"].reason


def test_the_list_is_bounded():
    sources = [rf"(bounded.+)\1 {number}" for number in range(600)]
    for source in sources:
        thompson.compile(source, thompson.BACKREFS)
    assert len(listed(*sources)) == MOST_FOR_ONE_LINE


UNTRUSTED = """
import re, sys, thompson
from thompson.api import hooks
{}
thompson.install()
thompson.install()
pattern = re.compile("a(b)")
print(isinstance(pattern, thompson.Pattern), pattern.search("cab").span(1))
print([each.reason for each in thompson.unprotected() if each.pattern == "a(b)"])
"""


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("sys.version_info = (3, 16, 0)", "not tested with Python 3.16"),
        ("hooks.set_attribute(re.Pattern, 'count', len)", "does not know re.Pattern.count"),
        ("hooks.set_attribute(re.Pattern, '__call__', len)", "does not know re.Pattern.__call__"),
    ],
)
def test_an_unknown_re_is_left_alone_with_one_warning(change, reason):
    status, printed, said = python(UNTRUSTED.format(change), "-W", "always")
    assert status == 0 and printed.startswith("False (2, 3)\n") and reason in printed
    assert said.count(reason) == 1 and "Traceback" not in said


UNDOING = """
import re, thompson
def state():
    return [dict(vars(each)) for each in (re.Pattern, re.Match, re.Scanner)], re._compile
before, earlier = state(), re.compile("a")
for _ in range(2):
    thompson.install()
    assert re.search("b", "b") and earlier.linear and state() != before
    thompson.uninstall()
    assert state() == before and {earlier: 1}[re.compile("a")]
thompson.install()
kept = re.compile("a")
thompson.uninstall()
assert kept.linear and kept == earlier and hash(kept) == hash(earlier)
for thing in (re.Pattern, earlier, re.Match, earlier.match("a")):
    assert not any(hasattr(thing, name) for name in ("linear", "stream", "partial"))
del kept
thompson.uninstall()
print(state() == before)
"""


def test_uninstall_leaves_only_what_living_patterns_need():
    assert python(UNDOING) == (0, "True\n", "")


IN_A_SUBINTERPRETER = """
import re
try:
    import _interpreters as interpreters
except ImportError:
    import _xxsubinterpreters as interpreters
other = interpreters.create()
interpreters.run_string(other, "import re; print(re.sub('a+', 'x', 'baa'), flush=True)")
interpreters.destroy(other)
print(re.compile("a").linear)
"""


def test_a_subinterpreter_keeps_its_own_re_and_says_so_in_one_line():
    status, printed, said = python(IN_A_SUBINTERPRETER, THOMPSON_INSTALL="1")
    assert (status, printed) == (0, "bx\nTrue\n")
    assert said.startswith("thompson: this interpreter keeps its own re") and said.count("\n") == 1
