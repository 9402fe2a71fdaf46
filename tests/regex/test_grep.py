"""`thompson grep`, against GNU grep and against a search of each decoded line."""

import os
import shlex
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.engines import counting
from thompson.cli import main
from thompson.cli.grep import read_options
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


@pytest.mark.slow
@needs_gnu
@pytest.mark.parametrize("block", [2**18, 61])
@pytest.mark.parametrize("flags", FLAGS.split(";"))
def test_agrees_with_gnu_grep(command, files, monkeypatch, flags, block):
    monkeypatch.setattr("thompson.cli.grep.files._BLOCK", block)
    monkeypatch.setattr("thompson.cli.grep.files._LARGE", 10 * block)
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
        "-h cat one.txt sub/two.py",
        "'42\ndog' one.txt",
        "-F 'a.b\n' sub/two.py",
        "-e -- one.txt",
        "-e=x one.txt",
        "-ie -X one.txt",
        "-2 héé one.txt",
        "-n12 ^42$ one.txt",
        "-1 -2n ^42$ one.txt",
        "--inv --max=2 cat one.txt",
        "cat one.txt -c -- -n",
        "-P --line-buffered --colour=never cat one.txt",
        "-Ic cat binary one.txt",
        "-IL cat binary one.txt",
        "-aI cat binary",
        "-s cat gone",
        "-zc ^dog binary",
        "-zbn dog binary",
    ],
)
def test_more_forms(command, files, words):
    ours, theirs = both(command, shlex.split(words), "")
    assert ours == theirs


MIXED = """-i -v -w -x -n -b -c -o -l -L -q -s -H -h -Z -a -I -z -m1 -m3 -A1 -B2 -C1 -2 -r -R -ihn
--include=*.py --include=one* --exclude=*.py --exclude=*o* --exclude-dir=sub --exclude-dir=link
--line-buffered --colour=never --null --byte-offset""".split()


@needs_gnu
@given(
    st.lists(st.sampled_from(MIXED), max_size=5),
    st.sampled_from([["cat"], ["-e", "dog", "-e", "-x"], ["42\nhéé"], ["-F", "a.b"], ["absent"]]),
    st.lists(st.sampled_from(["one.txt", "sub/two.py", "sub/empty", "gone", "sub"]), min_size=1),
    st.randoms(),
)
def test_a_mix_of_options_agrees_with_gnu_grep(command, files, flags, pattern, names, rng):
    walks = {"-r", "-R"} & {*flags}
    assume(walks or "sub" not in names)
    place = rng.randint(0, len(flags))
    ours, theirs = both(command, [*flags[:place], *pattern, *names, *flags[place:]], "")
    if walks:  # we take a folder's files by name, and GNU grep as they come
        ours, theirs = ((code, in_any_order(out), err) for code, out, err in (ours, theirs))
    assert ours == theirs


def in_any_order(output):
    return sorted(set(output.replace("\0", "\n").split("\n")) - {"--"})


@needs_gnu
@pytest.mark.parametrize(
    "flags", ["-r", "-R", "-Rs", "-R --exclude-dir=link", "-r --exclude-dir=s*/"]
)
@pytest.mark.parametrize("names", ["", "sub", "sub/", "link"])
def test_symbolic_links(command, files, tmp_path, flags, names):
    for link, target in {
        "link": "sub",
        "sub/up": "..",
        "sub/one": "../one.txt",
        "sub/bad": "no",
    }.items():
        (tmp_path / link).symlink_to(target)
    results = both(command, [*flags.split(), "-c", "cat", *names.split()])
    ours, theirs = ((code, in_any_order(out), in_any_order(err)) for code, out, err in results)
    assert ours == theirs


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("-e", "option -e requires argument"),
        ("-j a", "option -j not recognized"),
        ("--no-such a", "option --no-such not recognized"),
        ("--count=2 a", "option --count must not have an argument"),
        ("-m x a", "expected a whole number, not 'x'"),
        ("--color=red a", "takes auto, always, never"),
        ("-hi", "needs a pattern"),
    ],
)
def test_wrong_options(command, words, said):
    status, out, err = command(main, "grep", *words.split())
    assert (status, out) == (2, "") and said in err


@needs_gnu
@pytest.mark.parametrize("flags", ["", *"-i -v -c -o -w -x -wo -xv -io -z -nb -iw".split()])
@pytest.mark.parametrize("strings", ["cat\nconcat\nat d\nhéé\na.b\nxx", "Cat\n\n42"])
def test_many_fixed_strings_agree_with_gnu_grep(command, files, monkeypatch, flags, strings):
    monkeypatch.setattr("thompson.engines.strategy.sets.strings.MOST_CHARACTERS", 0)
    with counting() as counts:
        ours, theirs = both(command, ["-F", *flags.split(), strings, "one.txt"], "")
    assert ours == theirs
    assert counts["literal_steps"] > 0 or "\n\n" in strings  # the empty string matches first


@pytest.mark.parametrize("words", [["-h"], ["--help"], ["-i", "--help", "a"]])
def test_help(command, words):
    status, out, _ = command(main, "grep", *words)
    assert status == 0 and "--no-filename" in out and "examples:" in out


@given(grammar.everything, st.lists(grammar.texts, max_size=6))
def test_a_block_gives_the_lines_that_match_when_decoded(source, texts):
    data = "\n".join(texts).encode("utf-8", "surrogatepass") + b"\xe9a\n"
    options = read_options([])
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


@pytest.mark.parametrize("flags", [*"-n -v -c -x -w -nC1 -Fx -m2".split(), "--color=always"])
@pytest.mark.parametrize("pattern", ["cat$", "^$", r"\s$", "dog"])
def test_crlf_finds_what_it_would_without_the_cr(command, files, monkeypatch, flags, pattern):
    monkeypatch.setattr("thompson.cli.grep.files._BLOCK", 61)
    text = Path("one.txt").read_text("utf-8").encode() + b"\n"
    status, out, _ = command(main, "grep", flags, pattern, stdin=text)
    found = command(main, "grep", "--crlf", flags, pattern, stdin=text.replace(b"\n", b"\r\n"))
    assert (found[0], found[1].replace("\r\n", "\n")) == (status, out)


def test_the_cr_is_part_of_a_line_unless_crlf_is_given(command):
    text = b"ax\r\nbx\ncx\ry\r\ndx\r\n"
    assert command(main, "grep", "x$", stdin=text)[1] == "bx\n"
    assert command(main, "grep", "--crlf", "-b", "x$", stdin=text)[1] == "0:ax\r\n4:bx\n13:dx\r\n"
    assert command(main, "grep", "--crlf", "-o", "x.*", stdin=text)[1] == "x\nx\nx\ry\nx\n"


def test_its_own_output_is_not_read(files):
    with open("zz", "w") as output:
        done = subprocess.run(
            [*PROGRAM, "-r", "dog", "."], stdout=output, stderr=subprocess.PIPE, timeout=60
        )
    assert done.returncode == 2
    assert f"thompson: .{os.sep}zz: input file is also the output" in done.stderr.decode()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("flags", ["-n", "-c"])
def test_a_write_error_is_named(files, flags):
    with open("/dev/full", "w") as output:
        done = subprocess.run(
            [*PROGRAM, flags, "", "one.txt"], stdout=output, stderr=subprocess.PIPE
        )
    assert done.returncode == 2
    assert done.stderr.splitlines() == [b"thompson: write error: No space left on device"]


def test_a_line_from_a_pipe_goes_out_before_the_next_comes():
    with subprocess.Popen(
        [*PROGRAM, "a"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        process.stdin.write(b"b\nab\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"ab\n"
