"""The examples and the manual's code run, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil

import pytest

import nonogram
import nonogram.cli
import thompson.cli
from tests.shared import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text("utf-8"))


@every_page
def test_code_commands_and_links(page, command, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for code in blocks(page, "python"):
        exec(code, {})
    for line in "".join(blocks(page, "console")).splitlines():
        program, *arguments = shlex.split(line)
        main = {"nonogram": nonogram.cli.main, "thompson": thompson.cli.main}[program]
        assert command(main, *arguments)[0] == 0, line
    for link in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text("utf-8")):
        assert (page.parent / link).exists(), link


def test_the_json_example(tmp_path):
    (tmp_path / "flag.json").write_text(blocks(ROOT / "docs/formats.md", "json")[0])
    assert nonogram.solve(nonogram.load(tmp_path / "flag.json")).solutions == [["#rr", "#.."]]


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("untrusted_text", "not a name"),
        ("watch_a_match", "got there first"),
        ("design_a_puzzle", "clue"),
    ],
)
def test_example_scripts(script, words, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{script}.py"))
    assert words in capsys.readouterr().out


def test_example_puzzles():
    statuses = {r.puzzle.title: r.status for r in nonogram.solve_all(EXAMPLES.iterdir())}
    assert statuses.pop("Colour order") == "multiple"
    assert list(statuses.values()) == ["unique"] * 3


def test_scanning_a_folder(tmp_path, monkeypatch, capsys):
    (tmp_path / "settings").write_text("# TODO\nPassword = 'hunter2'\n")
    monkeypatch.setattr("sys.argv", ["scan", str(tmp_path)])
    runpy.run_path(str(ROOT / "examples/scan_a_folder.py"))
    assert re.findall(r"byte (.*)", capsys.readouterr().out) == [
        "2: unfinished work",
        "7: password",
    ]
