"""`thompson audit`: what it passes and fails, and how it reports that."""

import ast
import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml

import thompson
from tests.regex.projects import HANGS, survey_of
from tests.shared import ROOT
from tests.systems import ON_WINDOWS, needs_posix
from thompson.auditing import timing
from thompson.auditing.finding import Finding
from thompson.auditing.slowness import SlowText, slow_text
from thompson.cli import main
from thompson.cli.audit.wording import expression, literal

DOES_NOTHING = ["cmd", "/c", "exit"] if ON_WINDOWS else ["true"]
pytestmark = pytest.mark.usefixtures("project")


@pytest.fixture
def audit(command):
    return lambda *words: command(main, "audit", *words)


@pytest.fixture
def report(audit):
    return lambda *words: json.loads(audit("--json", *words)[1])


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


def test_the_report(project, audit):
    project(forms=FORMS, old="print 'a'", binary=b"import re\0", deep="re\n" + "-" * 90_000 + "1")
    status, output, errors = audit(".", "-v")
    assert status == 1 and not Path("was run").exists()
    heads = re.findall(r"(?m)^forms.py:(\d+): (\w+) in (\w+): a text of [\d,]+ characters", output)
    assert sorted(heads[:2]) == [("12", "exponential", "search"), ("4", "exponential", "match")]
    assert heads[2:] == [("7", "cubic", "match"), ("6", "quadratic", "findall")]
    assert f"    {HANGS}\n     ^^^^^^^^^\n      ^^^\n    slow text: 'a' * " in output
    assert r'write r"^(\w++\s?)*$", which is linear and finds the same matches and groups' in output
    assert "forms.py:13: could not be worked out: it is not known what unknown is\n" in output
    assert "forms.py:13: invalid: missing )" in output
    assert " ".join(output.split("8 patterns in 4 files: 3 reported\n")[1].split()) == (
        "1 not linear, but no slow text was found within 5,000 characters (see --max-length) "
        "1 silenced 1 linear not examined: 1 invalid 1 could not be worked out "
        "3 files, folders or statements skipped"
    )
    assert re.findall(r"note: (\w+).py\S* is not audited", errors) == ["binary", "deep", "old"]
    assert audit(".", "-v")[1] == output


@pytest.mark.parametrize(
    ("code", "status", "note"),
    [
        (r"re.match(rf'(\w+ ?)*{re.escape(x)}$', s)", "reported", "§ stands for what is filled in"),
        (r"re.match(rf'\s*{re.escape(x)}\s*$', s)", "unresolved", "only a part is known"),
        (r"re.match(rf'\b{re.escape(x)}\b', s)", "linear", ""),
        (r"re.match(rf'\b{x}\b', s)", "unresolved", "only a part is known"),
        (
            r"re.match('(?:[a-z]+-?)+\\z', s)",
            "reported",
            "could not be timed" * (sys.version_info < (3, 14)),
        ),
        (r"re.search('(?<!(?=(a+)+b)a)c', s)", "reported", ""),
        (r"re.search(r'(\w+) \1', s)", "unknown", "backreference"),
        (r"re.compile('(a+)+')", "unknown", "exponential in fullmatch"),
        (r"re.match('(a+)+' + 'b' * 90, s)", "reported", ""),
        (r"re.compile('(?<=x)(a+)+b').match(s, i)", "reported", ""),
        (r"re.compile('(?<=x)(a+)+b').match(s)", "linear", ""),
        (r"re.search(r'(\d+,?\d*)kg', s[:64])", "capped", "at most 64 characters"),
        (r"re.match('(a+)+b', s[:64])", "reported", "not proved safe"),
        (r"P = re.compile('(a+)+b'); P.match(s[:9]); queue.put(P)", "unknown", "passed to put()"),
        (r"re.match(r'(\w{1,20}\s?){1,8}$', s)", "reported", "at its counts"),
        (r"re.search(r'\w{1,300}\w{1,300}@', s)", "reported", "at its counts"),
        (r"A = ['(a+)+b', 'not (one)+']", "reported", ""),
        (r"regex.match('(?:a|aa)+$', s)", "reported", ""),
        (r"regex.match('(?<n>a)[[:alpha:]]+$', s)", "linear", ""),
        (r"regex.match('(?:[[:alpha:]]|[[:lower:]]x?)+$', s)", "reported", ""),
        (r"regex.match('(?:[a-z--b]|cc)+$', s, regex.V1)", "reported", ""),
        (r"regex.match('(?:[a-z--b]|bb)+$', s, regex.V1)", "linear", ""),
        (r"regex.match(r'(?|(a)|(aa))+\K\h', s)", "reported", ""),
        (r"regex.search(r'(?r)(a|aa)+b', s)", "unknown", "in reverse is not analysed"),
        (r"regex.findall(r'\Ga*b|a', s)", "unknown", "\\G is not analysed"),
        (r"regex.match('(?V1i)(?:ß|ss)+x', s)", "unknown", "full case folding"),
        (r"regex.match('(?:[a-z]|[a-f0-9])+$', s)", "reported", ""),
        (r"re.match('(?:[a-z]|[a-f0-9])+$', s)", "linear", ""),
        (r"regex.findall(r'\w+', s, overlapped=True)", "unknown", "overlapped"),
        (r"regex.compile(r'a(?=.*)').finditer(s, 0, None, True)", "unknown", "overlapped"),
        (r"regex.findall(r'\w{3}', s, overlapped=True)", "linear", ""),
        (r"regex.DEFAULT_VERSION = regex.V1; regex.match('(?i)(?:ss|ß)+$', s)", "unknown", "full"),
        (r"regex.DEFAULT_VERSION = regex.V1; regex.match('(?i)V0(?:s|ß)+$', s)", "unknown", "full"),
        (r"regex.DEFAULT_VERSION = regex.V1; regex.match('(?V0i)(?:s|ß)+$', s)", "linear", ""),
        (r"regex.DEFAULT_VERSION = regex.V1; regex.match(s, s)", "unresolved", ""),
        (r"regex.match('(?:ab){e<=1}', s)", "unknown", "fuzzy matching"),
        (r"regex.match('(a(?1)?b)', s)", "unknown", "recursion"),
        (r"regex.match('(?:a+)+b', s)", "unconfirmed", "regex was quick"),
        (
            "p = ['b']\nif x: p.append('a')\nelse: p.append('[ac]')\n"
            "re.match(f'(?:{\"c|\".join(p)}c)+$', s)",
            "unresolved",
            "which parts",
        ),
    ],
)
def test_verdicts(code, status, note, project, report):
    project(one=f"import re, regex\n{code}")
    found = report("one.py")
    (case,) = found["findings"] + found["others"]
    assert case["status"] == status and note in case.get("note", "")


@pytest.mark.parametrize(
    "files",
    [
        {"one": "import re\nre.match(p, s)"},
        {"one": "import re\nre.match('(', s)"},
        {"one": "import re\nre.search(r'(\\w+) \\1', s)"},
        {"one": "def f(:"},
        {"one": b"# coding: nothing\n"},
        {"one": "", ".hidden/two": ""},
        {},
    ],
    ids=str,
)
def test_strict_fails_on_what_was_not_examined(files, project, audit):
    project(**files)
    status, output, _ = audit(".")
    assert status == 0 and "not examined" in output
    assert audit(".", "--strict")[0] == 1


def test_strict_passes_what_was_examined_or_left_out_on_purpose(project, audit):
    code = "import re\nre.match(p, s)  # thompson: ignore\nre.search('a+b', s)"
    project(one=code, made_DIR_a="(", **{".hidden/two": "", ".git/x": "(", ".tox/a": "("})
    assert audit(".", ".hidden", "--strict", "--exclude", "made")[0] == 0


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"], ids=repr)
def test_a_comment_silences_only_its_line(end, project):
    lines = [b"\xef\xbb\xbfimport re", b"re.compile('a')  # thompson: ignore", b"re.compile('b')"]
    sites = survey_of(*project(one=end.join(lines))).sites
    assert [(site.location.line, site.is_silenced) for site in sites] == [(2, True), (3, False)]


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


def test_settings(project, audit):
    project(
        src_DIR_one="import lib\nlib.check(s, rule='a*a*b')\nlib.Rule('(a+)+b').match(s)",
        src_DIR_made_DIR_two=f"import re\nre.match(r'{HANGS}', s)",
    )
    settings = """
        [tool.thompson.audit]
        paths = ["src"]
        exclude = ["src/made"]
        max-length = inf
        [tool.thompson.audit.functions]
        "lib.check" = { call = "match", pattern = [1, "rule"] }
        "lib.Rule" = "compile"
        """
    Path("pyproject.toml").write_text(settings)
    heads = re.findall(r"(?m)^(\S+): (\w+) in match:", audit()[1])
    assert heads == [("src/one.py:3", "exponential"), ("src/one.py:2", "quadratic")]
    assert audit("src/made/two.py")[0] == 0
    assert "1 reported" in audit("--max-length", "100")[1]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ("strikt = true", "has no strikt"),
        ("exclude = 'a'", "exclude must be a list"),
        ("strict = ", "line 2"),
        ("functions.a.b = 'search'", "its name in quotes"),
        ("functions.a = 'find'", "call of a must be one of"),
        ("functions.a = { call = 'match', patern = 1 }", "unknown key, patern"),
    ],
)
def test_mistakes_in_the_settings(settings, said, audit):
    Path("pyproject.toml").write_text(f"[tool.thompson.audit]\n{settings}\n")
    status, _, errors = audit(".")
    assert status == 2 and errors.startswith("thompson: pyproject.toml: ") and said in errors


def test_a_baseline_accepts_only_what_it_has(project, audit):
    old = f"import re\nre.match(r'{HANGS}', s)\nre.match(p, s)\n"
    project(one=old)
    gate = (".", "--strict", "--baseline", "known.json")
    status, _, errors = audit(*gate)
    assert status == 1 and "known.json is written, with 1 finding and 1 unexamined part" in errors
    written = Path("known.json").read_text()
    project(one="\n\n" + old)
    status, output, _ = audit(*gate)
    assert status == 0 and "2 accepted by the baseline" in output
    for new in (f"re.match(r'{HANGS}', t)", "re.match('(a+)+b', s)", "re.match(q, s)"):
        project(one=old + new)
        assert audit(*gate)[0] == 1
    assert Path("known.json").read_text() == written
    Path("known.json").write_text("[]")
    assert audit(*gate)[0] == 2


def test_a_report_serves_as_a_baseline(project, audit):
    project(one=f"import re\nre.match(r'{HANGS}', s)")
    audit(".", "--json", "-o", "known.txt")
    assert audit("one.py", "--baseline", "known.txt")[0] == 0


def test_json(project, report):
    project(**{"my forms": f"import re\n\nre.match(rb'{HANGS}', s)\nre.match(p, s)"})
    found = report(".")
    (finding,) = found["findings"]
    assert (finding["file"], finding["line"], finding["pattern"]) == ("my forms.py", 3, HANGS)
    assert (finding["growth"], finding["bytes"]) == ("exponential", True)
    assert len(eval(finding["text"])) == finding["length"] < 50
    assert finding["rewrite"] == {"pattern": r"^(\w++\s?)*$", "differs_on": None}
    assert found["counts"] == {"files": 1, "patterns": 2, "reported": 1, "unresolved": 1}


@pytest.fixture
def sarif(project, audit):
    code = "import re\n\né = re.match(r'[a-c]([a-c]{1,}x?)+$', s)\nre.match(p, s)\nprint 1"
    project(**{"my forms": code})
    assert audit(os.getcwd(), "--strict", "--sarif", "-o", "out.sarif")[:2] == (1, "")
    return json.loads(Path("out.sarif").read_text())


def test_sarif(sarif):
    (run,) = sarif["runs"]
    result, *others = run["results"]
    assert [each["ruleId"] for each in others] == ["unexamined"] * 2
    rule = run["tool"]["driver"]["rules"][result["ruleIndex"]]
    assert rule["id"] == result["ruleId"] == "exponential" and rule["help"]["text"]
    assert 0 < float(rule["properties"]["security-severity"]) <= 10
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20forms.py"},
        "region": {"startLine": 3, "startColumn": 5, "endLine": 3, "endColumn": 41},
    }
    assert (
        len({each["partialFingerprints"]["primaryLocationLineHash"] for each in run["results"]})
        == 3
    )
    assert 'r"[a-c]([a-c]{1,}x?)+$"' in result["message"]["text"].format()


@pytest.mark.slow
@pytest.mark.skipif("SARIF_SCHEMA" not in os.environ, reason="needs the schema; see .ci/run")
def test_sarif_meets_its_schema(sarif):
    import jsonschema

    schema = json.loads(Path(os.environ["SARIF_SCHEMA"]).read_bytes())
    jsonschema.validate(sarif, schema)
    sarif["runs"][0]["results"][0]["level"] = "fatal"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(sarif, schema)


@pytest.mark.parametrize(
    "pattern",
    [
        "a'\"",
        "\\\\",
        "a\nb",
        '(?x)a # """ \'\n b"',
        "\x1b\u2028",
        b"\xff\\d",
        "[a](https://x)",
        "\ud800",
    ],
    ids=ascii,
)
def test_a_printed_pattern_reads_back(pattern):
    written = literal(pattern)
    assert ast.literal_eval(written) == pattern
    assert written.replace("\n", "").isprintable() and "](http" not in written


def test_a_rewrite_says_what_it_gives_up(project, report):
    project(one=r"import re; re.findall(r'/\*(.|\s)*?\*/', s)")
    same, linear, *_ = report(".")["findings"][0]["remedies"]
    assert "is quadratic and finds the same" in same and "no longer takes [/]" in linear


def test_a_verbose_mend_can_be_pasted(project, audit):
    source = "^(\\d*\\.?\\d*)  # number\n  \\s*(\\S*)$  # unit\n"
    project(one=f"import re\nre.match({source!r}, s, re.X)")
    pasted = ast.literal_eval(re.search(r"(?s)write (.*?), which is linear", audit(".")[1])[1])
    assert re.match(pasted, "12 px", re.X).groups() == ("12", "px")
    assert re.match(pasted, "12 px; more", re.X) is None


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        (
            "re.match('(a+)+b', s)",
            ["use thompson: import thompson as re, or python -m thompson run"],
        ),
        ("d.str.match('(a+)+b')", ["use thompson: python -m thompson run"]),
        (r"re.match(r'(\w+)(a+)+\1b', s)", []),
    ],
)
def test_thompson_is_advised_only_where_it_helps(code, advice, project, report):
    project(one=f"import re\n{code}")
    (finding,) = report(".")["findings"]
    assert [each for each in finding["remedies"] if "thompson" in each] == advice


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
        (["--run"], "takes a command"),
        (["--run", "no-such-program"], "no-such-program: No such file"),
        (["--run", *DOES_NOTHING], "started no Python"),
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
    assert timing.timed(claim, SlowText(9000, 9001), "re", 0, 9001).outcome == "quick"


@pytest.mark.slow
def test_re_is_timed_under_run_too_and_is_stopped(monkeypatch):
    monkeypatch.setenv("THOMPSON_INSTALL", "1")
    monkeypatch.setattr(timing, "_TIME_LIMIT", 1)
    finding = thompson.audit("(a?){60}a{60}")
    assert timing.timed(finding, slow_text(finding), "re", 0, 5000).outcome == "slow"


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


@pytest.mark.skipif(sys.platform != "linux", reason="it looks for the child in /proc")
def test_no_timing_child_outlives_the_audit():
    code = (
        "from thompson.auditing import timing; from thompson import audit;"
        "timing._TIME_LIMIT = 999;"
        "timing.timed(audit('(a?){60}a{60}'), timing.SlowText(60, 61), 're', 0, 61)"
    )
    parent = subprocess.Popen([sys.executable, "-c", code])
    children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children")
    while not (child := children.read_text().strip()):
        time.sleep(0.01)
    while int(Path(f"/proc/{child}/stat").read_text().split()[13]) < 30:  # until it is searching
        time.sleep(0.01)
    parent.send_signal(signal.SIGKILL)
    parent.wait()
    while is_running(child):  # or the test's own limit ends it
        time.sleep(0.01)
    assert not is_running(child)


PROGRAM = """\
    import multiprocessing, os, pickle, re, subprocess, sys
    import regex
    def made(p): return re.compile(p)
    WRAPPED = made("(a+)+b")
    HIDDEN = re.compile(bytes.fromhex("28632b292b").decode())
    def work(): re.search(bytes.fromhex("28642b292b65"), b"")
    if __name__ == "__main__":
        WRAPPED.match("ab"), HIDDEN.fullmatch("c"), re.compile("f+g").match("xfg", 1)
        assert pickle.loads(pickle.dumps(WRAPPED)) == WRAPPED and isinstance(HIDDEN, re.Pattern)
        regex.match("(?:h|hh)+$", "h")
        re.match("(i+)+j", "")  # thompson: ignore
        child = multiprocessing.get_context("spawn").Process(target=work)
        child.start(), child.join()
        subprocess.run([sys.executable, "-c", "import re; re.Scanner([('(?:k+)+l', None)])"])
        os._exit(int(sys.argv[2]))
    """


@pytest.mark.slow
def test_a_program_is_watched(project, audit):
    project(app=PROGRAM)
    status, *_ = audit("--json", "-o", "out.json", "--run", sys.executable, "app.py", "--", "0")
    found = json.loads(Path("out.json").read_text())
    assert status == 1 and found["skipped"] == []
    assert {(x["file"], x["line"], x["pattern"], *x["calls"]) for x in found["findings"]} == {
        ("app.py", 4, "(a+)+b", "match"),
        ("app.py", 5, "(c+)+", "fullmatch"),
        ("app.py", 6, "(d+)+e", "search"),
        ("app.py", 10, "(?:h|hh)+$", "match"),
        ("<string>", 1, "(?:k+)+l", "match"),
    }
    others = {each["pattern"]: each["status"] for each in found["others"]}
    assert (others["f+g"], others["(i+)+j"]) == ("linear", "silenced")


def test_a_program_that_fails_is_no_pass_and_keeps_its_own_start_up(project, audit, monkeypatch):
    project(lib_DIR_sitecustomize="STATUS = 3")
    monkeypatch.setenv("PYTHONPATH", "lib")
    code = "import sitecustomize; raise SystemExit(sitecustomize.STATUS)"
    status, _, errors = audit("-o", "out.txt", "--run", sys.executable, "-c", code)
    assert status == 2 and "it ended with status 3" in errors


@needs_posix("a pseudo-terminal")
def test_a_terminal_sees_progress(project):
    project(one="import re\nre.compile('a')")
    screen, terminal = os.openpty()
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
