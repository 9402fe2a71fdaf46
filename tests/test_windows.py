"""Both commands as a user of Windows meets them. Elsewhere, `as_on_windows` takes their ways."""

import errno
import json
import os
import shlex
import stat
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import nonogram.cli
import thompson.cli
from tests.regex.projects import HANGS
from tests.shared import EXAMPLES
from tests.systems import ON_WINDOWS, needs_windows
from thompson import terminal

MAINS = {"thompson": thompson.cli.main, "nonogram": nonogram.cli.main}
SLOW_CODE = f"import re\nre.match(r'{HANGS}', s)\n"
TEAPOT = (EXAMPLES / "teapot.non").read_text("utf-8")


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def as_on_windows(monkeypatch):
    monkeypatch.setattr(terminal, "ON_WINDOWS", True)


@pytest.fixture
def typed(command, monkeypatch, as_on_windows):
    """Run a line that cmd.exe has passed on, in which only double quotes group words."""

    def run(line, stdin=b""):
        monkeypatch.setattr(terminal, "_command_line", lambda: line)
        words = shlex.shlex(line, posix=True)
        words.whitespace_split, words.quotes, words.escape, words.commenters = True, '"', "", ""
        program, *arguments = words
        return command(MAINS[program], *arguments, stdin=stdin)

    return run


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())


def lines_of(output):
    return output.replace(os.sep, "/").splitlines()


def in_cmd(line):
    Path("typed.bat").write_text(f'@"{sys.executable}" -m {line}\n')
    return subprocess.run(["cmd", "/c", "typed.bat"], capture_output=True, text=True)


@pytest.mark.parametrize(
    "line",
    [
        r"thompson audit -e '(\w+\s?)*$'",
        "thompson audit --pattern='(a+)+b'",
        "thompson audit . --exclude 'made/*'",
        "thompson explain '(a",  # what is left of '(a|b)'
        "thompson compare \"a+\" 'aa*'",
        "thompson trace a+ 'aa'",
        r"thompson grep 'def \w+' a.py",
        "thompson grep -ie'a'",
        "thompson grep -r a --include '*.py'",
        "thompson grep '\"[a-z]*\"'",
        "nonogram line '3' ????",
        "nonogram solve --rows '2, 1 1' --columns '2, 1, 1'",
    ],
)
def test_single_quotes_are_refused(typed, line):
    status, out, err = typed(line)
    assert (status, out) == (2, "") and "use double quotes" in err


@pytest.mark.parametrize(
    "pattern", ["--regexp=a'", "\"'a'\"", "-F \"'a'\"", "-e\"'a'\"", r"\x27a'", "\"s 'a'\""]
)
def test_a_pattern_may_have_single_quotes(typed, pattern):
    assert typed(f"thompson grep {pattern}", b"a\nit is 'a'\n") == (0, "it is 'a'\n", "")


def test_other_systems_take_quotes_and_wildcards_as_they_come(command, monkeypatch):
    monkeypatch.setattr(terminal, "ON_WINDOWS", False)
    write({"a.txt": "a\n"})
    assert command(thompson.cli.main, "grep", "'a'", stdin=b"a\n'a'\n")[:2] == (0, "'a'\n")
    assert command(thompson.cli.main, "grep", "a", "*.txt")[:2] == (2, "")


@pytest.mark.parametrize("program", MAINS)
def test_no_example_in_the_help_needs_single_quotes(typed, program):
    for name in import_module(f"{program}.cli")._COMMANDS:
        examples = typed(f"{program} {name} --help")[1].partition("examples:\n")[2]
        assert examples and "'" not in "".join(examples.split('"')[::2])


def test_the_example_of_the_audit_is_exponential(typed):
    example = next(line for line in typed("thompson audit -h")[1].splitlines() if "(\\w+" in line)
    status, out, _ = typed(example)
    assert status == 1 and "exponential" in out and HANGS in out


@needs_windows("cmd.exe")
def test_quotes_in_cmd_itself():
    assert "exponential" in in_cmd(f'thompson audit -e "{HANGS}"').stdout
    refused = in_cmd(f"thompson audit -e '{HANGS}'")
    assert (refused.returncode, refused.stdout) == (2, "") and "double quotes" in refused.stderr
    assert in_cmd("thompson compare \"'a'\" \\x27a\\x27").stdout.startswith("equivalent")


def test_wildcards_are_expanded_in_files_and_never_in_patterns(typed):
    write(dict.fromkeys(["b.txt", "a.txt", "[c].txt", ".hidden.txt", "sub/d.txt"], "a-txt\n"))
    assert lines_of(typed("thompson grep -l a?.txt *.txt")[1]) == ["[c].txt", "a.txt", "b.txt"]
    assert typed("thompson grep -c -e a?.txt a.t?t")[1] == "1\n"
    assert lines_of(typed("thompson grep -lH a [c].* **/d.*")[1]) == ["[c].txt", "sub/d.txt"]
    status, out, err = typed("thompson grep -l a *.gone s* a.*")
    assert (status, out) == (2, "a.txt\n")
    assert err == "thompson: *.gone: No such file or directory\nthompson: sub: Is a directory\n"


def test_the_audit_expands_wildcards(typed):
    write({"one.py": SLOW_CODE, "two.py": SLOW_CODE, "other.py": SLOW_CODE})
    findings = json.loads(typed("thompson audit on?.py --json t*.py")[1])["findings"]
    assert [each["file"] for each in findings] == ["one.py", "two.py"]
    assert typed("thompson audit *.gone")[2] == "thompson: *.gone: No such file or directory\n"


def test_nonogram_expands_wildcards(typed):
    write({"a.non": TEAPOT, "b.non": TEAPOT, "art.txt": "##\n#.\n"})
    solved = typed("nonogram solve --json *.non")[1].splitlines()
    assert [json.loads(line)["file"] for line in solved] == ["a.non", "b.non"]
    assert typed("nonogram check a*.non")[0] == typed("nonogram make *.txt")[0] == 0
    status, _, err = typed("nonogram convert *.non --to json")
    assert status == 2 and "*.non fits 2 files" in err
    assert "*.gone: No such file" in typed("nonogram solve *.gone")[2]
    link = typed("nonogram convert a.non --to puzzlink")[1].strip()
    assert "?" in link and typed(f"nonogram solve {link}")[0] == 0


@pytest.mark.parametrize(
    ("words", "found"),
    [
        (r"--exclude sub\a.py sub/a.py b.txt", ["b.txt"]),
        (r"--include sub\*.py sub/a.py b.txt", ["sub/a.py"]),
        ("-r --exclude-dir sub\\", ["b.txt"]),
        (r"-r --exclude-dir sub\deep sub/deep b.txt", ["b.txt"]),
        ("-r --include *.PY", ["sub/a.py", "sub/deep/c.py"]),
    ],
)
def test_the_globs_of_grep_take_backslashes_and_either_case(typed, words, found):
    write(dict.fromkeys(["sub/a.py", "sub/deep/c.py", "b.txt"], "x\n"))
    assert lines_of(typed(f"thompson grep -l x {words}")[1]) == found


@needs_windows("paths with backslashes")
def test_a_given_path_may_have_backslashes(typed):
    write({"src/made/a.py": SLOW_CODE})
    assert typed(r"thompson grep re src\made\a.py --exclude a.py")[:2] == (1, "")
    assert typed("thompson grep -r re src\\made\\ --exclude-dir made")[:2] == (1, "")
    assert typed(r"thompson audit .\src")[0] == 1
    assert typed(r"thompson audit .\src --exclude .\src\made")[0] == 0


def test_settings_with_backslashes_serve_every_system(command):
    settings = "paths = ['src\\app']\nexclude = ['src\\app\\made']\nbaseline = 'src\\known.json'"
    write({"pyproject.toml": f"[tool.thompson.audit]\n{settings}"})
    write({"src/app/a.py": SLOW_CODE, "src/app/made/b.py": SLOW_CODE})
    assert command(thompson.cli.main, "audit")[0] == 1
    (finding,) = json.loads(Path("src/known.json").read_bytes())["findings"]
    assert finding["file"] == "src/app/a.py"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_reports_and_baselines_are_the_same_on_every_system(command, line_end):
    code = SLOW_CODE + "re.compile(unknown(\n))\n"
    write({"src/app/a.py": code.replace("\n", line_end), "src/app/broken.py": "def ("})
    words = ["audit", Path("src/app"), "--strict"]
    for kind in ("--sarif", "--json", "-v"):
        report = command(thompson.cli.main, *words, kind)[1]
        assert "src/app/a.py" in report and "src\\" not in report
    command(thompson.cli.main, *words, "--baseline", "known.json")
    written = Path("known.json").read_bytes()
    entries = [entry for part in json.loads(written).values() for entry in part]
    assert b"\r" not in written
    assert [entry["file"] for entry in entries] == [*["src/app/a.py"] * 2, "src/app/broken.py"]
    as_on_linux = ["9643939071f8dd9214f9:1", "9492ea7a6527548ba096:1"]
    assert [entry["fingerprint"] for entry in entries[:2]] == as_on_linux


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-8"])
def test_files_that_powershell_wrote_are_read(typed, monkeypatch, encoding):
    def marked(text):
        return ("\ufeff" + text.replace("\n", "\r\n")).encode(encoding)

    monkeypatch.setattr("thompson.cli.grep.files._BLOCK", 7)  # which cuts characters in two
    write({"log": marked("één\ntwo\n🙂 three\n"), "patterns": marked("^één\n🙂\n")})
    assert typed("thompson grep -n -f patterns log")[1] == "1:één\r\n3:🙂 three\r\n"
    assert typed("thompson grep --crlf -cx two", marked("two\n"))[1] == "1\n"
    write({"teapot.non": marked(TEAPOT), "a.py": SLOW_CODE})
    assert typed("nonogram solve teapot.non")[0] == 0
    write({"known.json": marked(typed("thompson audit a.py --json")[1])})
    assert typed("thompson audit a.py --baseline known.json")[0] == 0


@pytest.mark.parametrize("encoding", ["cp1252", "cp437"])
@pytest.mark.parametrize(
    "line",
    [
        "thompson explain (a|b)*c",
        "thompson audit -e (a+)+b",
        "nonogram solve --rows 1,1 --columns 1,1 --trace",
        "nonogram solve --rows 2,1 --columns 2,1",
    ],
)
def test_redirected_output_fits_a_code_page(line, encoding):
    variables = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run([sys.executable, "-m", *line.split()], capture_output=True, env=variables)
    assert done.stdout and not done.stderr
    assert not thompson.search(rb"\\[ux][0-9a-f]{2}|\x1b|\r\r", done.stdout)


@pytest.mark.parametrize(
    "line", ["thompson explain a+", "nonogram line 1 ??", "nonogram convert a.non --to json"]
)
def test_a_pipe_that_nobody_reads_is_quiet(line):
    write({"a.non": TEAPOT})
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        words = [sys.executable, "-m", *line.split()]
        done = subprocess.run(words, stdout=pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


def test_an_invalid_argument_means_a_closed_pipe_only_on_a_pipe(as_on_windows, monkeypatch):
    def fail():
        raise OSError(errno.EINVAL, "Invalid argument")

    reader, writer = os.pipe()
    with open(reader), open(writer, "w") as pipe, open("file", "w") as file:
        for stream, status in (pipe, 141), (file, 2):
            monkeypatch.setattr(sys, "stdout", stream)
            assert terminal.run_command("tool", fail) == status


def test_a_long_solve_may_send_its_errors_nowhere():
    program = "from nonogram.cli import main, status_line; status_line._QUIET = 0; exit(main())"
    words = [sys.executable, "-c", program, "solve", "--rows=1,1", "--columns=1,1"]
    done = subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert done.returncode == 0 and b"solution" in done.stdout


def test_a_file_that_is_open_for_a_moment_is_replaced(as_on_windows, monkeypatch):
    def replace_unless_open(draft, target):
        if not reader.closed:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(draft, target)

    write({"note": "old"})
    reader, replace = open("note"), os.replace
    if not ON_WINDOWS:
        monkeypatch.setattr(os, "replace", replace_unless_open)
    monkeypatch.setattr(terminal.time, "sleep", lambda _: reader.close())
    terminal.write_whole("note", "new\n")
    assert os.listdir() == ["note"] and Path("note").read_bytes() == b"new\n"


def test_replacing_a_read_only_file_leaves_no_draft(typed):
    write({"graph.dot": "old"})
    os.chmod("graph.dot", stat.S_IREAD)
    status, _, err = typed("thompson explain --dot a -o graph.dot")
    assert status == 0 or err.startswith("thompson: graph.dot: ")
    assert os.listdir() == ["graph.dot"]


@needs_windows("batch files")
def test_the_audit_runs_a_batch_file_by_its_name(typed):
    write(
        {"app.py": SLOW_CODE.replace(", s)", ", '')"), "serve.bat": f'@"{sys.executable}" app.py'}
    )
    status, out, _ = typed("thompson audit --run serve")
    assert status == 1 and "app.py:2" in out
