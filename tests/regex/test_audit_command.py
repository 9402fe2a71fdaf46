"""`thompson audit`: what it finds in source files, and how it reports that."""

import json
import os
import pty
import re
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest
import yaml

import thompson
from tests.shared import ROOT
from thompson.auditing.finding import Finding
from thompson.cli import main
from thompson.cli.audit import timing
from thompson.cli.audit.cases import sites_in
from thompson.cli.audit.wording import expression

HANGS = r"^(\w+\s?)*$"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**files):
        paths = [Path(name.replace("_DIR_", "/") + ".py") for name in files]
        for path, text in zip(paths, files.values(), strict=True):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else dedent(text).encode())
        return paths

    return write


def found_in(paths):
    notes = []
    sites = sites_in(paths, notes, lambda items, **_: items)
    assert notes == []
    return {(site.pattern, site.flags, " ".join(sorted(site.modes))) for site in sites}


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("re.search('a', s)", [("a", 0, "search")]),
        ("import re as r; r.match(b'a', s, r.I | r.M)", [(b"a", 10, "match")]),
        (
            "from re import fullmatch as f, X; f(string=s, pattern='a', flags=X)",
            [("a", 64, "fullmatch")],
        ),
        ("from re import *; split('a', s, 0, S)", [("a", 16, "findall")]),
        ("make = re.compile; make('a', re.RegexFlag.A).finditer(s)", [("a", 256, "findall")]),
        (
            "re.sub('a', '', s, count=1); re.subn('b', '', s)",
            [("a", 0, "search"), ("b", 0, "findall")],
        ),
        # Constants
        ("A = 'a'; B = A + 'b' 'c'; B += 'd' * 2; re.compile(B)", [("abcdd", 0, "")]),
        ("N = 3; re.compile(f'a{{{N}}}' + '%s' % 'b' + '{x}'.format(x='c'))", [("a{3}bc", 0, "")]),
        ("W = ['a.', 'b']; re.compile('|'.join(re.escape(w) for w in W))", [(r"a\.|b", 0, "")]),
        ("import string; re.compile(string.digits[-2:].encode())", [(b"89", 0, "")]),
        ("re.compile('a' if x else 'b')", [("a", 0, ""), ("b", 0, "")]),
        ("p = 'a'\nif x:\n p = 'b'\nre.compile(p)", [("a", 0, ""), ("b", 0, "")]),
        ("p = 'a'; p = 'b'; re.compile(p)", [("b", 0, "")]),
        ("def f():\n re.match(LATER, s)\nLATER = 'a'", [("a", 0, "match")]),
        (
            "for p, n in [('a', 1), ('b', 2)]: re.match(p, s)",
            [("a", 0, "match"), ("b", 0, "match")],
        ),
        ("re.compile(re.compile('a').pattern + 'b')", [("a", 0, ""), ("ab", 0, "")]),
        # The calls on a compiled pattern
        ("P = re.compile('a')\ndef f(): P.match(s); P.sub('', s)", [("a", 0, "findall match")]),
        ("m = re.compile('a').fullmatch", [("a", 0, "fullmatch")]),
        ("P = re.compile('a'); re.match(P, s)", [("a", 0, "match")]),
        ("P = re.compile('a')\ndef f(P): P.match(s)", [("a", 0, "")]),
        ("P = re.compile('a')\ndef f(p=P): p.match(s)", [("a", 0, "match")]),
        ("def f():\n global P\n P = re.compile('a')\ndef g(): P.match(s)", [("a", 0, "match")]),
        ("R = [re.compile(p) for p in ['a']]\nfor r in R: r.match(s)", [("a", 0, "match")]),
        ("R = {'k': re.compile('a')}; R[key].match(s)", [("a", 0, "match")]),
        (
            "class A:\n def f(self): self.p.match(s)\n"
            " def __init__(self): self.p = re.compile('a')\n"
            "class B:\n p = re.compile('b')\nclass C(B):\n def f(self): self.p.split(s)",
            [("a", 0, "match"), ("b", 0, "findall")],
        ),
        # What cannot be worked out
        ("def f(p): re.compile('a' + p)", [(None, 0, "")]),
        ("re.compile('a', flags)", [(None, 0, "")]),
        ("re.compile('a', **options)", [(None, 0, "")]),
        ("p = 'a'\nwhile x:\n p += 'b'\nre.compile(p)", [(None, 0, "")]),
        ("w = ['a']; w.append(x); re.compile('|'.join(w))", [(None, 0, "")]),
        ("re.compile('a' * 10**12)\nre.compile('a' * 999999999999)", [(None, 0, "")]),
        ("re.compile('%999999999999s' % 'a'); re.compile(f'{1:>999999999999}')", [(None, 0, "")]),
        ("p = 'ab'\n" + "p = p.replace('a', p)\np += p\n" * 60 + "re.compile(p)", [(None, 0, "")]),
        # What is not `re`
        ("import thompson as re; re.compile('a')", []),
        ("from . import re; re.compile('a')", []),
        ("def f(re): re.compile('a')", []),
    ],
    ids=lambda value: value[:50] if isinstance(value, str) else "",
)
def test_what_it_works_out(code, expected, project):
    assert found_in(project(main=f"import re\n{code}\n")) == set(expected)


def test_it_follows_imports(project):
    paths = project(
        app_DIR___init__="from .rules import NAME",
        app_DIR_pieces="WORD = r'\\w+'\nfrom .rules import NAME",
        app_DIR_rules="""
            import re
            from . import pieces
            from app.pieces import WORD
            NAME = re.compile(WORD)
            PAIR = re.compile(pieces.WORD + "=")
            """,
        main="import app.rules\nfrom app import NAME\nNAME.match(s), app.rules.PAIR.findall(s)",
    )
    assert found_in(paths) == {(r"\w+", 0, "match"), (r"\w+=", 0, "findall")}


FORMS = rf"""
    import re
    open("was run", "w")
    NAME = re.compile(r"{HANGS}")
    NAME.match(text)
    re.sub(r"a+b", "", text)
    re.match(r"\s*\s*\s*x", text)
    re.search(
        r"(a+)+b",  # thompson: ignore
        text,
    )
    re.search("# thompson: ignore|(b+)+c", text)
    re.match(r"\s+$", text), re.match(unknown, text), re.match("(", text)
    """


def test_the_report(project, command):
    project(forms=FORMS, old="print 'a'", binary=b"import re\0", deep="re\n" + "-" * 9000 + "1")
    status, output, errors = command(main, "audit", ".", "-v")
    assert status == 1 and not Path("was run").exists()
    heads = re.findall(r"(?m)^forms.py:(\d+): (\w+) in (\w+): a text of [\d,]+ characters", output)
    assert sorted(heads[:2]) == [("12", "exponential", "search"), ("4", "exponential", "match")]
    assert heads[2:] == [("7", "cubic", "match")]
    assert f"    {HANGS}\n     ^^^^^^^^^\n      ^^^\n    slow text: 'a' * " in output
    assert r"write ^(\w++\s?)*$, which has the same matches and is linear" in output
    assert "forms.py:13: could not be worked out\nforms.py:13: invalid: missing )" in output
    assert (
        output.split("8 patterns in 4 files: 3 reported\n")[1].split()
        == (
            "1 slow only past 5,000 characters (see --max-length) 1 silenced 1 linear "
            "1 could not be worked out 1 invalid"
        ).split()
    )
    assert re.findall(r"note: (\w+).py is not audited", errors) == ["binary", "deep", "old"]


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"], ids=repr)
def test_a_comment_silences_only_its_line(end, project):
    lines = [b"\xef\xbb\xbfimport re", b"re.compile('a')  # thompson: ignore", b"re.compile('b')"]
    sites = sites_in(project(one=end.join(lines)), [], lambda items, **_: items)
    assert [(site.line, site.is_silenced) for site in sites] == [(2, True), (3, False)]


def test_the_threshold_decides_the_exit_status(project, command):
    project(one="import re\nre.search('a+b', s)")
    assert command(main, "audit", "one.py")[0] == 0
    assert command(main, "audit", "one.py", "--max-length", "inf")[0] == 1
    assert command(main, "audit", "-e", "a+b")[0] == 1
    assert command(main, "audit", "-e", "a+b", "--max-length", "100")[0] == 0
    assert command(main, "audit", "-e", "a+b", "--mode", "match")[:2] == (0, "linear in match\n")


def test_folders_that_are_skipped(project, command):
    code = "import re\nre.compile('a')"
    project(
        own=code, made_DIR_a=code, env_DIR_a=code, **{".tox/a": code, "x/site-packages/a": code}
    )
    Path("env/pyvenv.cfg").touch()
    assert command(main, "audit", ".", "own.py")[1].startswith("2 patterns in 2 files")
    assert command(main, "audit", ".", "--exclude", "made")[1].startswith("1 pattern in 1 file:")


def test_json_and_sarif(project, command):
    project(**{"my forms": f"import re\n\nre.match(rb'{HANGS}', s)\nre.match(p, s)"})
    report = json.loads(command(main, "audit", ".", "--json")[1])
    (finding,) = report["findings"]
    assert (finding["file"], finding["line"], finding["pattern"]) == ("my forms.py", 3, HANGS)
    assert (finding["growth"], finding["bytes"]) == ("exponential", True)
    assert len(eval(finding["text"])) == finding["length"] < 50
    assert report["counts"] == {"files": 1, "patterns": 2, "reported": 1, "unresolved": 1}
    assert command(main, "audit", os.getcwd(), "--sarif", "-o", "out.sarif")[:2] == (1, "")
    (run,) = json.loads(Path("out.sarif").read_text())["runs"]
    (result,) = run["results"]
    assert result["ruleId"] in [rule["id"] for rule in run["tool"]["driver"]["rules"]]
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20forms.py"},
        "region": {"startLine": 3},
    }


def test_one_pattern_gets_the_plot_and_stays_text(command):
    status, output, _ = command(main, "audit", "-e", "-\x1b[red](я+)+x")
    assert status == 1 and "\x1b" not in output and re.search(r"backtracking +thompson", output)
    assert "    -\\x1b[red](я+)+x\n              ^^^^^\n" in output


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ([], "either files"),
        (["missing.py"], "missing.py: No such file"),
        (["-e", "(a"], "unterminated subpattern"),
        ([".", "--mode", "match"], "goes with -e"),
        (["-e", "a", "--max-length", "-1"], "number of characters"),
    ],
)
def test_mistakes(words, said, command):
    status, _, errors = command(main, "audit", *words)
    assert status == 2 and said in errors


@pytest.mark.parametrize(
    "pieces", [("ab", "b", "bbc"), ("", "a", "", "a", "x" * 20), (b"<", b"ab", b"aba", b"'", b"")]
)
def test_the_expression_gives_the_text(pieces):
    finding = Finding("", 0, "search", "polynomial", pieces=pieces)
    assert (
        eval(expression(finding, 500)) == finding.text(500) and len(expression(finding, 500)) < 60
    )


def test_a_false_claim_is_not_confirmed():
    claim = Finding(r"[ab]*$", 0, "match", "polynomial", 2, pieces=("", "a", "!"))
    assert timing.confirmed(claim) is None


@pytest.mark.slow
def test_re_is_timed_under_run_too_and_is_stopped(monkeypatch):
    monkeypatch.setenv("THOMPSON_INSTALL", "1")
    monkeypatch.setattr(timing, "_TIME_LIMIT", 2)
    assert timing.confirmed(thompson.audit("(a?){60}a{60}")).length == 61


def test_a_terminal_sees_progress(project):
    project(one="import re\nre.compile('a')")
    screen, terminal = pty.openpty()
    variables = os.environ | {"TERM": "xterm"}
    subprocess.run([sys.executable, "-m", "thompson", "audit", "."], stderr=terminal, env=variables)
    os.close(terminal)
    assert b"reading" in os.read(screen, 10**5)
    os.close(screen)


def test_the_pre_commit_hook(project, command):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    program, *words = hook["entry"].split()
    project(one=f"import re\nre.match(r'{HANGS}', s)")
    assert program == "thompson" and command(main, *words, "one.py")[0] == 1
