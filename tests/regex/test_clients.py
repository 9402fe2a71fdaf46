"""Other people's tests and programs, run on thompson."""

import argparse
import importlib.util
import json
import subprocess
import sys
from pathlib import Path

import pytest
from pygments.lexers import get_lexer_by_name

import thompson
from tests.benchmarks.agreement import tally
from tests.regex.lexers import lexer_on
from tests.regex.real_patterns import real_patterns
from tests.shared import ROOT

# The tests of CPython 3.11 to 3.13 that fail, by reason.
EXCUSED = {
    "backreference": """
        test_bug_16688 test_bug_34294 test_bug_gh91616 test_ignore_case test_lookahead
        test_lookbehind test_match_repr test_re_benchmarks test_re_groupref test_symbolic_groups""",
    "conditional": """
        test_bug_3629 test_inline_flags test_re_groupref_exists test_re_groupref_exists_errors
        test_re_groupref_exists_validation_bug test_re_groupref_overflow
        test_symbolic_groups_errors""",
    "locale": """
        test_flags test_locale test_locale_caching test_locale_compiled test_locale_flag
        test_re_tests test_special_escapes""",
    "size limit": "test_look_behind_overflow test_repeat_minmax_overflow",
    "CPython internals": "test_template_function_and_flag_is_deprecated",
}


@pytest.mark.skipif(not importlib.util.find_spec("test.test_re"), reason="no CPython test suite")
def test_cpython_test_re():
    command = [sys.executable, "-m", "tests.regex.cpython_suite"]
    report = json.loads(subprocess.check_output(command, cwd=ROOT))
    excused = " ".join(EXCUSED.values()).split()
    assert {name: why for name, why in report["failed"].items() if name not in excused} == {}
    assert report["ran"] > 130
    assert len(report["failed"]) <= 30


def test_real_patterns_agree_with_re():
    verdicts = tally(real_patterns()[::4])
    assert verdicts["agree"] > 2000
    assert verdicts["differ"] == 0


@pytest.mark.parametrize(
    ("language", "path"),
    [
        ("python", Path(argparse.__file__)),
        ("c", ROOT / "thompson/engines/machinery/simd.h"),
        ("javascript", ROOT / "nonogram/views/player.html"),
        ("toml", ROOT / "pyproject.toml"),
    ],
)
def test_pygments_gives_the_same_tokens(language, path):
    theirs, text = get_lexer_by_name(language), path.read_text("utf-8")
    ours, refused = lexer_on(thompson, type(theirs))
    assert refused == 0
    assert list(ours.get_tokens(text)) == list(theirs.get_tokens(text))
