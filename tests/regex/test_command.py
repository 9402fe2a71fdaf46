"""The `thompson` command and its views."""

import os
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.regex.engines import nfa_of
from thompson.cli import main

NASTY = "[red]</svg>\x1b[2J<script>"


def test_trace_shows_every_stage_within_80_columns(command):
    status, out, _ = command(main, "trace", "--mode", "fullmatch", "(a|ab)*b?" + "c?" * 30, "abb")
    assert status == 0
    for words in (
        "a a b · | (1) *",
        "[0→0] [1→1] [2→2]",
        "split",
        "dropped",
        "has priority",
        "✓ match",
    ):
        assert words in out
    assert max(map(len, out.splitlines())) <= 80
    assert "\x1b" not in out


def test_text_stays_text(command, tmp_path):
    status, out, _ = command(main, "trace", ".*|[/red]", NASTY)
    assert status == 0 and "\x1b" not in out and "[red]</svg>" in out
    for name in ("trace.svg", "trace.html"):
        assert command(main, "trace", ".*", NASTY, "-o", tmp_path / name)[0] == 0
        saved = (tmp_path / name).read_text("utf-8")
        assert "[red]</svg>" not in saved and 'url("http' not in saved
    assert "</svg>" in "".join(ElementTree.parse(tmp_path / "trace.svg").getroot().itertext())
    assert "<" in ElementTree.fromstring(nfa_of("</svg>\x1b&")._repr_svg_()).itertext()


def test_explain(command):
    status, out, _ = command(main, "explain", "(?P<n>ab)+c")
    assert status == 0
    for words in ("group 1 'n'", "a b · (1) + c ·", "a → 2", "lazy DFA", "tagged DFA"):
        assert words in out
    assert "backward pass" in command(main, "explain", "(?=ab)(?>a)")[1]
    status, out, _ = command(main, "explain", "a{1,2000000}")
    assert status == 0 and "not shown" in out and "one run" in out


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
@pytest.mark.parametrize("flags", [["--dot"], ["--dot", "--dfa"]])
def test_graphviz_reads_the_dot(command, flags):
    graph = command(main, "explain", *flags, r'"\\|[&lt;]')[1]
    picture = subprocess.check_output(["dot", "-Tsvg"], input=graph, text=True)
    assert '"' in list(ElementTree.fromstring(picture).itertext())


def test_compare(command):
    assert command(main, "compare", "a+", "aa*")[0] == 0
    status, out, _ = command(main, "compare", "a*", "a+")
    assert status == 1 and "only the first matches ''" in out


def test_a_syntax_error_has_a_caret(command):
    status, _, err = command(main, "grep", "漢b(c")
    assert status == 2
    assert err.splitlines()[1:] == ["  漢b(c", "     ^"]


def test_grep_colours_reads_standard_input_and_goes_on_after_an_error(command):
    status, out, err = command(main, "grep", "b", "--color", "always", "gone", "-", stdin=b"abc\n")
    assert (status, err) == (2, "thompson: gone: No such file or directory\n")
    assert out.endswith("a\x1b[1;31mb\x1b[mc\n")


def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "big").write_text("line\n" * 200_000)
    arguments = [sys.executable, "-m", "thompson", "grep", "line", tmp_path / "big"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_help_and_version(command):
    assert command(main, "--version")[1].startswith("thompson 0.")
    assert "examples:" in command(main, "grep", "--help")[1]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_output_that_is_not_utf_8(encoding):
    def output(*arguments):
        environment = os.environ | {"PYTHONIOENCODING": encoding}
        return subprocess.check_output(
            [sys.executable, "-m", "thompson", *arguments], env=environment
        )

    assert not re.search(rb"\\[ux]", output("trace", "(a|)* b", "a b"))
    assert "я" in output("explain", "--dot", "я*").decode("utf-8")
