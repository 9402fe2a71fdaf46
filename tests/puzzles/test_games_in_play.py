"""Screenshots in mid-game: the marks are read right or doubted, and nobody is wrongly accused."""

import io
import random
import warnings

import pytest
from PIL import Image, ImageChops

import nonogram
from nonogram import Puzzle, PuzzleError
from nonogram.cli import main
from nonogram.files.pictures import scanned
from tests.puzzles.mid_game import Game, Play, in_colors, mid_game, outcome
from tests.puzzles.screens import random_style, saved
from tests.shared import outside

pytestmark = pytest.mark.slow
KEY = Puzzle.from_grid(
    [".####.....", "##..##....", "#....#####", "##..##.#.#", ".####..#.#", "..##......"]
)
PLAIN = vars(Play()) | {"is_photo": False, "jpeg_quality": None, "scale": 1, "cell": 40}
PLAIN |= {"played_share": 0.6, "cross": "x", "digit_size": 0.6, "font": "DejaVuSans"}


def drawn(marks, **play):
    rng = random.Random(1)
    style = random_style(rng, KEY.width)
    vars(style).update({key: value for key, value in PLAIN.items() if key in vars(style)})
    return saved(rng, Game(rng, KEY, style, marks, Play(**play)).drawn(), style)


@pytest.mark.parametrize(
    "style",
    [
        {"stars": 4, "played_share": 0},
        {"cross": "colour", "cursor": "lines", "mistakes": 1},
        {"done_clues": "struck", "has_commas": True, "is_running_text": True, "paint": "disc"},
        {"done_clues": "slashed", "cross": "."},
        {"cross": "none", "cursor": "lines", "is_chequered": True, "played_share": 1.3},
        {"done_clues": "greyed", "cursor": "strip", "paint": "square", "has_ruler": True},
    ],
    ids=lambda style: "-".join(map(str, style.values())),
)
def test_each_kind(style):
    data, puzzle, marks, _ = mid_game(3, KEY, **PLAIN | {"clue_frames": "none"} | style)
    assert outcome(scanned(data), puzzle, marks) == "right"


def test_marks_that_fit_no_better_than_chance_are_doubted(read):
    scribbled = ["#?#?#?#?#?", "??????????", "?#?#?#?#??"] * 2
    assert read(drawn(scribbled)).saved is None and "no better than chance" in read.notes


def test_given_cells_choose_among_the_solutions(read, tmp_path):
    givens = ["????#", "???#?", "??#??", "?#???", "?????"]
    nonogram.draw(Puzzle([[1]] * 5, [[1]] * 5, givens=givens), tmp_path / "printed.png")
    assert read((tmp_path / "printed.png").read_bytes()).saved == tuple(givens)


def test_nobody_is_accused_on_clues_that_are_in_doubt(read, monkeypatch):
    from nonogram.scan import reading

    def unsure(lines, height, choose=reading.choose):
        return choose(lines, height)._replace(doubtful=[0, 6])

    monkeypatch.setattr(reading, "choose", unsure)
    marks = ["#" + KEY.goal[0][1:], *KEY.goal[1:4], "?" * 10, "?" * 10]
    assert read(drawn(marks)).saved == ("?" + marks[0][1:], *marks[1:])
    assert "(1, from row 1, column 1)" in read.notes


def test_a_wrong_cell_is_not_drawn_as_a_cell_to_fill(command, tmp_path):
    marks = ["#" + KEY.goal[0][1:], *KEY.goal[1:4], "?" * 10, "?" * 10]
    (shot := tmp_path / "shot.png").write_bytes(drawn(marks))
    status, shown, _ = command(main, "hint", shot, "-o", step := tmp_path / "step.png")
    assert status == 1 and "1 cell is wrong: row 1, column 1" in shown and "!#" in shown
    before, after = Image.open(shot), Image.open(step)
    changed = after.crop(ImageChops.difference(before, after).getbbox())
    colors = {color for _, color in changed.getcolors(10_000)}
    assert changed.width < 60 and (220, 20, 20) in colors and (255, 120, 0) not in colors


@pytest.mark.parametrize("seed", [6, 7])
def test_colours_are_never_passed_over_in_silence(read, seed):
    try:
        read(in_colors(seed))
    except PuzzleError as error:
        assert "have colours" in str(error)
    else:
        assert "several colours" in read.notes


def test_a_picture_that_does_not_fit_in_memory(read, monkeypatch):
    def fail(*_):
        raise MemoryError

    Image.new("RGB", (9, 9)).save(file := io.BytesIO(), "JPEG")
    monkeypatch.setattr("PIL.ImageFile.ImageFile.load", fail)
    with pytest.raises(PuzzleError, match="not enough memory"):
        read(file.getvalue())


@pytest.mark.parametrize(
    ("name", "size", "filled", "blank"),
    [
        ("stars.jpg", (10, 10), 0, 0),
        ("cursor-strip.png", (15, 15), 32, 2),
        ("yellow-blanks.png", (25, 20), 28, 13),
    ],
)
def test_other_peoples_games(name, size, filled, blank):
    with warnings.catch_warnings(action="error"):
        puzzle = nonogram.load(outside(f"screenshots/in-play/{name}"))
    marks = "".join(puzzle.saved or ())
    assert (puzzle.width, puzzle.height) == size
    assert (marks.count("#"), marks.count(".")) == (filled, blank)
    assert nonogram.hint(puzzle).kind != "mistake"
