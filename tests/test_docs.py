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
NEED_EXTRAS = ("README.md", "puzzles.md", "screenshots.md")
SOURCE_FOLDERS = ("", "thompson", "thompson/engines", "nonogram")


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text("utf-8"))


def case(page):
    return pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name in NEED_EXTRAS))


@pytest.mark.parametrize("page", [*map(case, PAGES)])
def test_code_and_commands(page, command, tmp_path, monkeypatch):
    for folder in "examples", "docs/pictures":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    session = {}  # a reader types a page's examples one after another
    for code in blocks(page, "python"):
        exec(code, session)
    for line in "".join(blocks(page, "console")).splitlines():
        program, *arguments = shlex.split(line)
        main = {"nonogram": nonogram.cli.main, "thompson": thompson.cli.main}[program]
        assert command(main, *arguments)[0] == 0, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths(page):
    """mkdocs checks links too, but not those of the README, nor the names of source files."""
    text = page.read_text("utf-8")
    for link in re.findall(r"""(?:\]\(|src=")([\w./-]+)[#)"]""", text):
        assert (page.parent / link).exists(), link
    for path in re.findall(r"`(\w+/[\w/]+\.(?:py|pyi|pxd|h))`", text):
        assert any((ROOT / folder / path).exists() for folder in SOURCE_FOLDERS), path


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
    (tmp_path / "settings").write_bytes(b"# TODO\nPassword = 'hunter2'\n")
    monkeypatch.setattr("sys.argv", ["scan", str(tmp_path)])
    runpy.run_path(str(ROOT / "examples/scan_a_folder.py"))
    assert re.findall(r"byte (.*)", capsys.readouterr().out) == [
        "2: unfinished work",
        "7: password",
    ]
