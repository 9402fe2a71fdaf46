"""Pictures, pages and terminal colours."""

import io
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PIL import Image
from rich.console import Console

import nonogram
from nonogram.cli import main
from nonogram.views.drawing import CELL, Drawing
from nonogram.views.results import result_views
from nonogram.views.trace import playing
from tests.browser import needs_browser, result_of
from tests.shared import EXAMPLES

NASTY = "[red]</svg></script>\x1b[2J$data"
BOAT = replace(nonogram.load(EXAMPLES / "sailboat.xml"), title=NASTY, author=NASTY)


def terminal(width=80):
    return Console(
        file=io.StringIO(),
        force_terminal=True,
        color_system="truecolor",
        width=width,
        no_color=False,
    )


@pytest.mark.parametrize("width", [80, 20])
def test_true_colour_and_text_that_stays_text(width):
    console = terminal(width)
    console.print(*result_views(nonogram.solve(BOAT)))
    out = console.file.getvalue()
    assert "38;2;221;34;34" in out and ("▀" in out) == (width == 20)
    assert "[red]</svg>" in out and "\x1b[2J" not in out


def test_a_trace_renders_and_plays():
    console, trace = terminal(), nonogram.Trace(BOAT)
    nonogram.solve(BOAT, on_event=trace)
    console.print(trace)
    assert "row 13, clue 15b" in console.file.getvalue()
    with playing(BOAT, console, 0) as player:
        nonogram.solve(BOAT, on_event=player)
    assert console.file.getvalue().count("┌") >= len(trace.events)


def test_svg_and_notebooks():
    result = nonogram.solve(BOAT)
    blank, solved = (ElementTree.fromstring(x._repr_svg_()) for x in (BOAT, result))
    assert any("[red]</svg>" in text for text in blank.itertext())
    assert len(solved) > len(blank)
    assert result.solutions[0]._repr_svg_() == result._repr_svg_()


@pytest.mark.parametrize(("flags", "color"), [([], (221, 34, 34)), (["--blank"], (255, 255, 255))])
def test_png(command, tmp_path, flags, color):
    source = EXAMPLES / "sailboat.xml"
    assert command(main, "solve", source, "-o", tmp_path / "boat.png", *flags)[0] == 0
    drawing = Drawing(nonogram.load(source))
    middle = 2 * (drawing.left + 7.5 * CELL), 2 * (drawing.top + 0.5 * CELL)
    with Image.open(tmp_path / "boat.png") as image:
        assert image.getpixel(tuple(map(int, middle))) == color


DRIVER = """const seen = [], cells = () => document.querySelectorAll("#cells > g").length;
const note = () => seen.push([cells(), get("kind").textContent]);
note(); get("forward").click(); note(); press("End"); note();
for (let i = 2; i < steps.length; i++) get("back").click();
note(); return [document.title, seen];"""


@needs_browser
def test_the_page_steps_forward_and_back_in_a_browser(browser, command, tmp_path):
    nonogram.save(BOAT, tmp_path / "boat.json")
    page = tmp_path / "trace.html"
    assert command(main, "solve", tmp_path / "boat.json", "--trace", "-o", page)[0] == 0
    title, (start, first, last, back) = result_of(browser, page, DRIVER)
    assert title.startswith("Solving [red]</svg>")
    assert (start, last) == ([0, "start"], [15 * 13, "solution"])
    assert first == back and first[1] == "line"
