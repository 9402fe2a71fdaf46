"""`thompson grep`, against GNU grep and against a search of each decoded line."""

import os
import shlex
import subprocess
import sys
from argparse import Namespace
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.engines import counting
from thompson.cli import main
from thompson.cli.grep.lines import LineFinder

PROGRAM = [sys.executable, "-m", "thompson", "grep"]
needs_gnu = pytest.mark.skipif(
    "GNU" not in subprocess.getoutput("grep -V"), reason="needs GNU grep"
)
FLAGS = """; -i; -v; -n; -c; -o; -l; -L; -vc; -vn; -on; -w; -x; -wo; -q; -H; -m 2; -m0; -cm3;
-vm2; -vl; -A1; -B2 -n; -C1 -H; -C0; -C3 -A1 -n; -m2 -A3 -n; -v -C1; -o -C1;
-e ca -e; -f patterns -e; -a"""


@pytest.fixture
def files(tmp_path, monkeypatch):
    rng, words = Random(0), ["cat", "Cat", "concat", "dog", "a.b", "héé", "-x", "", "x" * 40, "42"]
    lines = [" ".join(rng.choices(words, k=rng.choice([0, 1, 1, 3]))) for _ in range(120)]
    (tmp_path / "sub").mkdir()
    (tmp_path / "one.txt").write_text("\n".join(lines), "utf-8")
    (tmp_path / "sub/two.py").write_text("\n".join(lines[:9]) + "\n", "utf-8")
    (tmp_path / "sub/empty").write_text("")
    (tmp_path / "binary").write_bytes(b"cat\ndog\n\0\n")
    (tmp_path / "patterns").write_text("42\nh.+\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


def both(command, words, syntax="-E"):
    theirs = subprocess.run(
        ["grep", *syntax.split(), *words], capture_output=True, encoding="utf-8"
    )
    status, out, err = command(main, "grep", *words)
    return (status, out, err), (
        theirs.returncode,
        theirs.stdout,
        theirs.stderr.replace("grep:", "thompson:"),
    )


@needs_gnu
@pytest.mark.parametrize("block", [2**18, 61])
@pytest.mark.parametrize("flags", FLAGS.split(";"))
def test_agrees_with_gnu_grep(command, files, monkeypatch, flags, block):
    monkeypatch.setattr("thompson.cli.grep._BLOCK", block)
    monkeypatch.setattr("thompson.cli.grep._LARGE", 10 * block)
    for pattern in ("cat", "^$", r"\bh..\b", "(dog|x{40})$", r"(.)\1", "absent"):
        for names in (["one.txt"], ["one.txt", "sub/empty", "gone", "sub/two.py"]):
            if not (flags.strip() == "-m0" and "gone" in names):  # grep then opens no file
                ours, theirs = both(command, [*flags.split(), pattern, *names])
                assert ours == theirs, pattern


@needs_gnu
@pytest.mark.parametrize(
    "words",
    [
        "-F a.b one.txt",
        "-Fo -e con -e concat one.txt",
        "-F -e -x one.txt",
        "-F -- -x one.txt",
        "-Fwi -f patterns -e CAT one.txt",
        "-f sub/empty one.txt",
        "-v -f sub/empty sub/two.py",
        "--color cat one.txt",
        "-r --include *.py cat",
        "-rc --include=*.py --include=x cat sub one.txt",
        "cat binary",
        "-c dog binary",
        "-a dog binary",
        "cat sub",
    ],
)
def test_more_forms(command, files, words):
    ours, theirs = both(command, shlex.split(words), "")
    assert ours == theirs


@given(grammar.everything, st.lists(grammar.texts, max_size=6))
def test_a_block_gives_the_lines_that_match_when_decoded(source, texts):
    data = "\n".join(texts).encode("utf-8", "surrogatepass") + b"\xe9a\n"
    options = Namespace(
        fixed_strings=False, ignore_case=False, line_regexp=False, word_regexp=False
    )
    found = [line[:-1] for line in LineFinder([source], options).lines(data, 0, len(data))[1]]
    lines = data.split(b"\n")[:-1]
    assert found == [
        x for x in lines if thompson.search(source, x.decode("utf-8", "surrogateescape"))
    ]


def test_a_pattern_with_a_reference_leaves_the_others_linear(command):
    text = b"a" * 60 + b"\nxyx\naab\n"
    for flags in ([], ["-w"]):
        words = ["grep", *flags, "-e", "(a+)+b|(a+)+(?=cd)", "-e", r"(x+)y\1"]
        assert command(main, *words, stdin=text)[:2] == (0, "xyx\naab\n")


@pytest.mark.parametrize("words", [["(a+)+b|a$"], ["-o", "a*b|a"], ["-w", "(?=(a+)+b)|a+я"]])
def test_ten_times_the_line_takes_about_ten_times_the_steps(command, words):
    def steps(length):
        with counting(10**8) as counts:
            assert command(main, "grep", *words, stdin=b"a" * length + b"\n")[0] in (0, 1)
        return counts["steps"]

    assert steps(100_000) <= 20 * steps(10_000)


def test_its_own_output_is_not_read(files):
    with open("zz", "w") as output:
        done = subprocess.run(
            [*PROGRAM, "-r", "dog", "."], stdout=output, stderr=subprocess.PIPE, timeout=60
        )
    assert done.returncode == 2
    assert b"thompson: ./zz: input file is also the output\n" in done.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("flags", ["-n", "-c"])
def test_a_write_error_is_named(files, flags):
    with open("/dev/full", "w") as output:
        done = subprocess.run(
            [*PROGRAM, flags, "", "one.txt"], stdout=output, stderr=subprocess.PIPE
        )
    assert (done.returncode, done.stderr) == (
        2,
        b"thompson: write error: No space left on device\n",
    )


def test_a_line_from_a_pipe_goes_out_before_the_next_comes():
    with subprocess.Popen(
        [*PROGRAM, "a"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        process.stdin.write(b"b\nab\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"ab\n"
