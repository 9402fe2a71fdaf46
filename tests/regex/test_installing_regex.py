"""`install(regex=True)` and `run --regex`."""

import os
import pickle
import subprocess
import sys
import warnings

import pytest
import regex
from regex import search as imported_early

import thompson
from tests.regex import regex_suite
from tests.regex.test_regex_dialect import follows_this_release
from tests.shared import ROOT
from thompson.api.regex.objects import RegexPattern

IS_OURS = "import regex; print(hasattr(regex.compile('a'), 'linear'))"
RECURSIVE = r"\((?:[^()]|(?R))*\)"


@pytest.fixture
def installed():
    thompson.install(regex=True)
    yield
    thompson.uninstall()


def python(*words, **variables):
    command = [sys.executable, *words]
    done = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | variables, cwd=ROOT
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


def reasons(source):
    return [each for each in thompson.unprotected() if each.pattern == source]


def test_functions_imported_earlier_search_with_thompson(installed):
    found = imported_early(r"(a|aa)+b|(\w)+", "a" * 100)
    assert found.captures(2) == ["a"] * 100 and type(found.re) is RegexPattern
    assert isinstance(found, regex.Match) and isinstance(found.re, regex.Pattern)
    assert regex.compile(found.re) is found.re


def test_without_the_option_regex_is_untouched():
    thompson.install()
    try:
        assert type(regex.compile("untouched")) is regex.Pattern
    finally:
        thompson.uninstall()


def test_a_later_install_keeps_the_option_unless_it_says_otherwise(installed):
    thompson.install()
    assert type(regex.compile("a")) is RegexPattern
    thompson.install(regex=False)
    assert type(regex.compile("a")) is regex.Pattern


def test_a_refused_pattern_stays_on_regex_and_is_listed(installed):
    with pytest.warns(RuntimeWarning, match="left to regex.*recursion"):
        assert regex.findall(RECURSIVE, "(a(b))") == ["(a(b))"]
    assert [(each.file, "recursion" in each.reason) for each in reasons(RECURSIVE)] == [
        (__file__, True)
    ]


def test_a_refused_pattern_is_an_instance_of_the_type_of_any_other(installed):
    kinds = type(regex.compile("")), type(regex.match("", ""))
    with pytest.warns(RuntimeWarning):
        found = regex.match(RECURSIVE + "?", "()")
    assert isinstance(found.re, kinds[0]) and isinstance(found, kinds[1])
    assert not isinstance(found, kinds[0])
    thompson.uninstall()
    assert not isinstance(found.re, kinds[0])


def test_a_refused_call_is_made_by_regex(installed):
    with pytest.warns(RuntimeWarning, match="partial match with a backreference"):
        assert regex.fullmatch(r"(\w+)=\1", "ab=a", partial=True).partial
        assert regex.fullmatch(r"(\w+)=\1", "ab=x", partial=True) is None


def test_a_pattern_from_before_is_listed():
    early = {"in": (regex.compile("from (before)+", cache_pattern=False),)}
    thompson.install(regex=True)
    try:
        (listed,) = reasons(early["in"][0].pattern)
        assert "before install" in listed.reason
    finally:
        thompson.uninstall()


def test_errors_are_those_of_regex(installed):
    with pytest.raises(regex.error, match="missing \\) at position 2"):
        regex.compile("(a")
    for template in (r"\2", r"\q"):
        with pytest.raises(regex.error):
            regex.sub("(a)", template, "a")
    assert regex.sub("(a)", r"\2", "b") == "b"


def test_pickles_are_those_of_regex_and_load_as_ours(installed):
    stored = pickle.dumps(regex.compile(r"(?<n>\L<w>)+", regex.I, w=["ab"]))
    loaded = pickle.loads(stored)
    assert type(loaded) is RegexPattern and loaded.match("abAB").captures("n") == ["ab", "AB"]
    thompson.uninstall()
    assert b"thompson" not in stored and type(pickle.loads(stored)) is regex.Pattern


def test_a_pickle_that_has_lost_its_first_flags_stays_on_regex(installed):
    stored = pickle.dumps(regex.compile("late(?i)b"))
    with pytest.warns(RuntimeWarning, match="has not kept the flags"):
        assert pickle.loads(stored).findall("LATEB lateB") == ["lateB"]


def test_the_scanner(installed):
    scanner = regex.Scanner([(r"(a|aa)+b", "run"), (r"\w", lambda _, token: token)])
    assert scanner.scan("ab" + "a" * 60 + "!") == (["run", *"a" * 60], "!")


@follows_this_release
def test_the_suite_of_regex_passes_whole(installed):
    with warnings.catch_warnings(action="ignore"):
        outcomes = regex_suite.outcomes(regex)
    failed = [each.source for each in outcomes if each.kind != regex_suite.PASSED]
    assert [source for source in failed if "PATTERN_CLASS" not in source] == []


def test_an_unknown_regex_is_left_alone(monkeypatch):
    monkeypatch.setattr(regex._main, "_compile", lambda *arguments: None)
    try:
        with pytest.warns(RuntimeWarning, match="does not know how it compiles"):
            thompson.install(regex=True)
        assert regex.compile("a") is None
    finally:
        thompson.uninstall()


def test_run_and_its_children():
    child = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {IS_OURS!r}])"
    assert python("-m", "thompson", "run", "--regex", "--timeout=5", "-c", IS_OURS) == "True"
    assert python("-m", "thompson", "run", "--regex", "-c", child) == "True"
    assert python("-m", "thompson", "run", "-c", IS_OURS) == "False"
    assert python("-c", IS_OURS, THOMPSON_INSTALL="1", THOMPSON_REGEX="1") == "True"


def test_regex_is_imported_only_by_the_program_and_keeps_its_loader():
    program = (
        "import sys; print('regex' in sys.modules); import regex; print(type(regex.__loader__))"
    )
    assert python("-m", "thompson", "run", "--regex", "-c", program) == python("-c", program)


def test_the_time_limit_and_the_budget_hold():
    hard = r"(.+)(.+)(.+)\3\2\1\b\B", "a" * 2000
    try:
        thompson.install(budget=10**6, regex=True)
        with pytest.raises(thompson.BudgetError):
            regex.search(*hard)
        thompson.install(budget=float("inf"), timeout=0.01)
        with pytest.raises(TimeoutError):
            regex.search(*hard)
    finally:
        thompson.uninstall()
