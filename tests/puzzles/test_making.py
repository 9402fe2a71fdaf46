"""What `make` keeps of a picture, and what it hides from the player."""

from itertools import combinations
from math import dist

import pytest
from PIL import Image, ImageDraw

import nonogram
from nonogram.cli import main
from nonogram.palette import is_dark
from nonogram.views.drawing import Drawing


@pytest.fixture
def horse(tmp_path):
    """A body on four legs that are a third of a cell wide, with a speck, in wide margins."""
    image = Image.new("L", (900, 700), 255)
    pen = ImageDraw.Draw(image)
    pen.ellipse((250, 200, 650, 360), 0)
    for x in (307, 371, 530, 589):
        pen.line((x, 300, x, 520), 0, 7)
    pen.point((40, 40), 0)
    image.save(tmp_path / "horse.png")
    return tmp_path / "horse.png"


@pytest.mark.parametrize("size", [15, 20, 23])
@pytest.mark.parametrize("colors", [1, 3])
def test_margins_go_and_legs_stay(horse, size, colors):
    puzzle = nonogram.make(horse, size, colors)
    assert puzzle.width == size
    assert all([puzzle.rows[0], puzzle.rows[-1], puzzle.columns[0], puzzle.columns[-1]])
    for clue in puzzle.rows[-size // 4 :]:
        assert [block.length for block in clue] == [1, 1, 1, 1]


def test_a_pale_shape_keeps_its_outline(tmp_path):
    image = Image.new("RGB", (300, 300), "white")
    ImageDraw.Draw(image).ellipse((50, 50, 250, 250), "#ffee88")
    ImageDraw.Draw(image).ellipse((130, 130, 170, 170), "black")
    image.save(tmp_path / "eye.png")
    assert len(nonogram.make(tmp_path / "eye.png", 15).rows[7]) == 3


def test_colours_look_different(tmp_path):
    browns = Image.linear_gradient("L").point(lambda level: 90 + level // 8)
    image = Image.merge("RGB", [browns.point(lambda v, k=k: v * k) for k in (1.4, 1, 0.6)])
    for x, color in ((20, "#2040d0"), (100, "#20a040"), (180, "#f0f0f0")):
        ImageDraw.Draw(image).rectangle((x, 100, x + 26, 125), color)
    image.save(tmp_path / "fur.png")
    puzzle = nonogram.make(tmp_path / "fur.png", colors=4)
    shown = [bytes.fromhex(color[1:]) for color in (puzzle.background, *puzzle.colors.values())]
    assert len(shown) == 5 and all(dist(*pair) > 70 for pair in combinations(shown, 2))
    assert any(blue > red + green for red, green, blue in shown)


def test_too_few_colours_are_noted(tmp_path):
    Image.linear_gradient("L").save(tmp_path / "grey.png")
    with pytest.warns(UserWarning, match="gives only [34] of the 6 colours"):
        nonogram.make(tmp_path / "grey.png", colors=6)


@pytest.mark.parametrize("name", ["a.json", "a.non", "a.xml", "a.g", "a.dzn", "a.png"])
def test_the_file_name_is_kept_from_players(command, horse, tmp_path, name):
    made, drawn = tmp_path / name, tmp_path / "sheet.svg"
    assert command(main, "make", horse, "--size=12", "--to", made.suffix, "-o", made)[0] == 0
    assert "horse" not in command(main, "play", made)[1]
    for options, is_named in (["--blank"], False), ([], True):
        command(main, "solve", made, "-o", drawn, *options)
        assert ("horse" in drawn.read_text("utf-8")) == is_named


def test_a_title_that_was_given_is_shown(command, horse, tmp_path):
    command(main, "make", horse, "--title=horse", "-o", tmp_path / "a.non")
    assert "<h1>horse" in command(main, "play", tmp_path / "a.non")[1]


@pytest.mark.parametrize("background", ["#101828", "#ffffff"])
def test_heavy_lines_stand_out_from_the_background(background):
    puzzle = nonogram.Puzzle.from_grid(["r."], background=background)
    *_, heavy = Drawing(puzzle, puzzle.goal).rules()
    assert is_dark(heavy.color) != is_dark(background)
