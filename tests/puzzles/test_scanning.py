"""Puzzles from screenshots and photos: read right, noted, or refused."""

import io
import random
import socket
import subprocess
import sys
import warnings

import pytest
from PIL import Image, ImageChops, ImageDraw

import nonogram
from nonogram import Puzzle, PuzzleError
from nonogram.cli import main
from nonogram.scan.choosing import blamed, choose
from nonogram.scan.spelling import Line, Option
from tests.puzzles.screens import screenshot
from tests.shared import EXAMPLES, outside

pytestmark = pytest.mark.slow
TEAPOT = nonogram.load(EXAMPLES / "teapot.non")
PLAIN = {"is_photo": False, "played_share": 0, "jpeg_quality": None, "scale": 1}


def picture(seed=1, puzzle=TEAPOT, **style):
    return Image.open(io.BytesIO(screenshot(seed, puzzle, **PLAIN | style)[0]))


def encoded(image, format="PNG"):
    image.save(file := io.BytesIO(), format)
    return file.getvalue()


@pytest.fixture
def printed(tmp_path):
    def draw(puzzle=TEAPOT):
        nonogram.draw(puzzle, tmp_path / "printed.png")
        return Image.frombytes(
            "RGB", (image := Image.open(tmp_path / "printed.png")).size, image.tobytes()
        )

    return draw


@pytest.mark.parametrize(
    ("seed", "style"),
    [
        (1, {"is_dark": True, "clue_frames": "stripes", "played_share": 0.6}),
        (2, {"clue_frames": "boxes", "is_running_text": False, "is_photo": True, "cell": 34}),
        (3, {"has_tiles": True, "clue_frames": "bars", "jpeg_quality": 60, "played_share": 0.3}),
        (4, {"is_running_text": True, "clue_frames": "none", "colors_long_numbers": True}),
    ],
)
def test_clues_and_marks_are_read(read, monkeypatch, seed, style):
    monkeypatch.setattr(socket, "socket", None)  # nothing is fetched or sent
    data, _, marks = screenshot(seed, TEAPOT, **PLAIN | {"cell": 30} | style)
    found = read(data)
    assert found.clues == TEAPOT.clues
    assert found.saved == (marks if "played_share" in style else None)


@pytest.mark.parametrize("format", ["JPEG", "WEBP", "GIF", "BMP", "TIFF"])
def test_each_kind_of_image(read, printed, format):
    small = Puzzle.from_grid(["##.##", "#####", ".###.", "..#..", "..##."])
    assert read(encoded(printed(small), format)).clues == small.clues


def test_upside_down(read, printed):
    assert read(encoded(printed().rotate(180))).clues == TEAPOT.clues


@pytest.mark.parametrize(
    ("name", "size"),
    [("dark-15.png", 15), ("light-15.png", 15), ("four-sides.jpg", 20), ("photo-small.jpg", 15)],
)
def test_other_peoples_pictures(name, size):
    with warnings.catch_warnings(action="error"):
        puzzle = nonogram.load(outside(f"screenshots/{name}"))
    assert (puzzle.width, puzzle.height, nonogram.solve(puzzle).status) == (size, size, "unique")


def lines_of(puzzle, **doubts):
    """`line_3=[...]` gives a line's readings, each with its cost."""
    lines = []
    for number, clue in enumerate(puzzle.clues):
        readings = doubts.get(f"line_{number}", [(0, tuple(block.length for block in clue))])
        lines.append(Line(readings[0][1], [Option(*reading) for reading in readings]))
    return lines


WIDE = Puzzle.from_grid(["############.", "#.##.........", "#############"])


def test_the_solver_chooses_the_reading_that_has_a_solution():
    lines = lines_of(WIDE, line_0=[(0, (1, 2)), (3, (12,))], line_1=[(0, (12,)), (2, (1, 2))])
    choice = choose(lines, WIDE.height)  # the totals agree either way
    assert (choice.clues[:2], choice.solution) == ([(12,), (1, 2)], list(WIDE.goal))
    assert choice.is_unique and not choice.doubtful


def test_two_readings_that_both_work_are_in_doubt():
    lines = lines_of(WIDE, line_0=[(0, (12,)), (1, (13,))], line_15=[(0, (1,)), (1, (1, 1))])
    assert choose(lines, WIDE.height).doubtful == [0, 15]


def test_no_puzzle_is_made_up_by_many_repairs():
    right = [line.seen for line in lines_of(TEAPOT)]
    doubts = {f"line_{n}": [(0, (1,) * 6), (1, right[n])] for n in range(8)}
    assert choose(lines_of(TEAPOT, **doubts), TEAPOT.height).solution is None
    del doubts["line_0"]
    few = dict(list(doubts.items())[:2])
    assert choose(lines_of(TEAPOT, **few), TEAPOT.height).clues == right


def test_the_line_at_fault_is_named():
    assert 4 in blamed(lines_of(TEAPOT, line_4=[(0, (1, 1, 1, 1, 1))]), TEAPOT.height)


def test_a_repair_is_noted(read, monkeypatch, printed):
    from nonogram.scan import reading

    def misread(layout, lines_of=reading.lines_of):
        first, *rest = lines_of(layout)
        return [Line((9,), [Option(0, (9,)), Option(2, first.seen)]), *rest]

    monkeypatch.setattr(reading, "lines_of", misread)
    assert read(encoded(printed())).clues == TEAPOT.clues
    assert f"row 1 looked like 9, but is taken as {TEAPOT.rows[0][0]}" in read.notes


def test_a_misprint_is_never_unsolvable_and_can_be_mended(command, tmp_path, printed):
    misprinted = Puzzle([*TEAPOT.rows[:4], [7], *TEAPOT.rows[5:]], TEAPOT.columns)
    printed(misprinted).save(shot := tmp_path / "shot.png")
    status, _, message = command(main, "solve", shot)
    assert status == 2 and "row 5" in message and "nonogram scan" in message
    clues, seen = tmp_path / "clues.non", tmp_path / "seen.png"
    assert command(main, "scan", shot, "-o", clues, "--picture", seen)[0] == 2
    assert nonogram.load(clues).clues == misprinted.clues
    assert Image.open(seen).width > Image.open(shot).width  # the clues as read stand beside it


def test_a_hint_starts_from_the_marks_and_is_drawn_on_the_picture(command, tmp_path):
    data, _, marks = screenshot(5, TEAPOT, **PLAIN | {"played_share": 0.3, "cell": 40})
    (shot := tmp_path / "shot.png").write_bytes(data)
    status, shown, _ = command(main, "hint", shot, "-o", step := tmp_path / "step.png")
    expected = nonogram.hint(TEAPOT, marks)
    assert status == 0 and expected.text in " ".join(shown.split())
    left, top, right, bottom = ImageChops.difference(Image.open(shot), Image.open(step)).getbbox()
    assert min(right - left, bottom - top) == pytest.approx(40, abs=6)  # one line of cells
    assert command(main, "hint", shot, "-o", shot)[0] == 2 and shot.read_bytes() == data
    assert command(main, "hint", EXAMPLES / "teapot.non", "-o", step)[0] == 2


def test_what_is_refused_is_named(read, printed):
    whole = printed()
    boat = nonogram.load(EXAMPLES / "sailboat.xml")
    noise = Image.frombytes("RGB", (300, 200), random.Random(1).randbytes(180_000))
    for image, words in [
        (printed(boat), "have colours"),
        (picture(puzzle=boat, is_dark=False, cell=36), "have colours"),
        (whole.crop((0, 0, whole.width - 130, whole.height)), "cut off at the right"),
        (whole.crop((whole.width // 2, whole.height // 2, *whole.size)), "cut off"),
        (noise, "no puzzle was found.*nonogram make"),
        (Image.new("RGB", (1, 2000)), "no puzzle was found"),
        (Image.new("1", (30_001, 2)), "past the limit"),
    ]:
        with pytest.raises(PuzzleError, match=words):
            read(encoded(image))


def test_pixel_art_is_still_a_picture(read):
    image = Image.new("RGB", (120, 110), "white")
    for n in range(0, 50, 10):
        ImageDraw.Draw(image).ellipse((n, n, 119 - n, 109 - n), outline="red")
    assert (read(encoded(image)).width, read.notes) == (120, "")


def test_the_extra_is_named_and_otherwise_not_imported(read, monkeypatch):
    check = "import sys, nonogram; nonogram.load(sys.argv[1]); sys.exit('cv2' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check, EXAMPLES / "teapot.non"]).returncode == 0
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    with pytest.raises(PuzzleError, match=r"pip install '\.\[scan\]'"):
        read(encoded(picture(), "JPEG"))
