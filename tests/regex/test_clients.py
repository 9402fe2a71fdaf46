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

# The tests of CPython 3.11 to 3.13 that fail under `install`, and why.
EXCUSED = {
    "test_other_escapes": r"it expects \z and \X to be mistakes",
    "test_template_function_and_flag_is_deprecated": "the flag TEMPLATE is ignored in silence",
    "test_look_behind_overflow": "it expects a very long lookbehind to be a mistake",
}


def report_of(suite, *lead):
    command = [sys.executable, *lead, "-m", "tests.regex.cpython_suite", suite]
    return json.loads(subprocess.check_output(command, cwd=ROOT))


@pytest.mark.slow
@pytest.mark.skipif(not importlib.util.find_spec("test.test_re"), reason="no CPython test suite")
@pytest.mark.parametrize("suite", ["test_re", "test_typing"])
def test_cpythons_own_tests(suite):
    theirs, ours = report_of(suite), report_of(suite, "-m", "thompson", "run")
    excused = EXCUSED | theirs["failed"]
    assert {name: why for name, why in ours["failed"].items() if name not in excused} == {}
    assert ours["ran"] == theirs["ran"] > 130


@pytest.mark.slow
def test_real_patterns_agree_with_re():
    verdicts = tally(real_patterns()[::4])
    assert verdicts["agree"] > 2000
    assert verdicts["differ"] == verdicts["refused"] == 0


@pytest.mark.parametrize(
    ("language", "path"),
    [
        ("python", Path(argparse.__file__)),
        ("c", ROOT / "thompson/engines/machinery/simd.h"),
        ("javascript", ROOT / "nonogram/views/playing.js"),
        ("toml", ROOT / "pyproject.toml"),
    ],
)
def test_pygments_gives_the_same_tokens(language, path):
    theirs, text = get_lexer_by_name(language), path.read_text("utf-8")
    ours, refused = lexer_on(thompson, type(theirs))
    assert refused == 0
    assert list(ours.get_tokens(text)) == list(theirs.get_tokens(text))
