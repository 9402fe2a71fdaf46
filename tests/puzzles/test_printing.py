"""`nonogram print`. What is in the PDF is read back with PDFium."""

import subprocess
import sys
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
import reportlab

import nonogram
from nonogram import Puzzle
from nonogram.advice.designing.answers import answer_to
from nonogram.cli import main
from nonogram.views.book.cards import answer_card, puzzle_card
from nonogram.views.book.fonts import Fonts
from nonogram.views.book.pages import MM, PAPERS, PUZZLES, Typesetter
from nonogram.views.drawing import Box, Label
from tests.shared import EXAMPLES

TEAPOT = nonogram.load(EXAMPLES / "teapot.non")
DOT = Puzzle([[1]], [[1]])
TWO = Puzzle([[1], [1]], [[1], [1]])
NONE = Puzzle([[2], []], [[1], []], goal=["##", ".."])


def full(width, height, **details):
    return Puzzle.from_grid(["#" * width] * height, **details)


@pytest.fixture
def book(tmp_path):
    return tmp_path / "book.pdf"


@pytest.fixture
def printing(command, tmp_path, book):
    """Gives the exit status and the messages."""

    def run(puzzles, *options):
        nonogram.save(puzzles, tmp_path / "pack.json")
        status, out, err = command(main, "print", tmp_path / "pack.json", "-o", book, *options)
        assert out == ""
        return status, err

    return run


def opened(book):
    import pypdfium2

    return pypdfium2.PdfDocument(book.read_bytes())


def texts(book):
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in opened(book)]


@pytest.mark.slow
def test_puzzles_come_first_and_answers_last(printing, book):
    secret = replace(DOT, title="cat", source="cat.png", author="Zoë", license="CC0")
    crossword = nonogram.load(EXAMPLES / "crossword.json")
    assert printing([TEAPOT, secret, crossword]) == (0, "")
    front, back = texts(book)
    for words in ("No. 1 · Teapot", "No. 2", "Zoë · CC0", crossword.rows[0], "Page 1"):
        assert words in front
    assert "cat" not in front and "PATH" not in front.replace(" ", "")
    assert back.startswith("Answers No. 1 · Teapot No. 2 · cat") and back.endswith("Page 2")
    assert "".join(nonogram.solve(crossword).solutions[0]) in back.replace(" ", "")


@pytest.mark.slow
def test_a_page_scans_back_to_its_puzzles(printing, book, tmp_path):
    puzzles = [nonogram.generate(size, seed=1) for size in (5, 8, 5)]
    puzzles[0] = replace(puzzles[0], title="Route 66 in 1984", copyright="© 2026")
    printing(puzzles, "--paper", "Letter")
    page = opened(book)[0]
    assert page.get_size() == (612, 792)
    page.render(scale=150 / 72).to_pil().save(picture := tmp_path / "page.png")
    assert [each.clues for each in nonogram.load_all(picture)] == [each.clues for each in puzzles]
    with pytest.warns(UserWarning, match="has 3 puzzles, and the largest is taken"):
        assert nonogram.load(picture).clues == puzzles[1].clues


@pytest.mark.slow
@pytest.mark.parametrize(
    ("puzzle", "options", "expected", "note", "caveat"),
    [
        (TWO, [], 0, "several solutions", "has several solutions"),
        (NONE, [], 1, "no solution, so no answer", "has no solution"),
        (TWO, ["--timeout=0"], 3, "time ran out", "not known whether this puzzle has a solution"),
        (replace(TWO, goal=("#.", ".#")), ["--timeout=0"], 0, "time ran out", "only one solution"),
    ],
)
def test_a_doubt_is_told_and_printed(printing, book, puzzle, options, expected, note, caveat):
    status, err = printing(puzzle, *options)
    assert status == expected and note in err
    assert [caveat in page for page in texts(book)] == [True, True]


def test_the_answer_is_the_goal_only_if_that_is_a_solution(printing):
    for goal in (["#.", ".#"], [".#", "#."]):
        assert answer_to(replace(TWO, goal=goal), None).solutions == [goal]
    wrong = replace(DOT, goal=["."])
    assert answer_to(wrong, None).solutions == [["#"]]
    assert "stored goal is not a solution" in printing(wrong)[1]
    assert answer_card(1, answer_to(NONE, None)).figure.shapes == []


@pytest.mark.parametrize("paper", PAPERS)
def test_cards_keep_their_order_and_their_distance(paper):
    sizes = [(5, 5)] * 7 + [(10, 10), (15, 15), (3, 45), (60, 10), (30, 30), (1, 1), (20, 5)]
    wordy = {"title": "W" * 60, "author": "many words " * 20}
    puzzles = [full(*size, **(wordy if n % 3 else {})) for n, size in enumerate(sizes)]
    fonts = Fonts()

    def corners(shape):
        if isinstance(shape, Box):
            return [(shape.x, shape.y), (shape.x + shape.width, shape.y + shape.height)]
        width = fonts.width(shape.text, shape.size) * (shape.anchor == "start")
        return [(shape.x, shape.y), (shape.x + width, shape.y)]

    cards = [puzzle_card(number, puzzle) for number, puzzle in enumerate(puzzles, 1)]
    pages = list(Typesetter(PAPERS[paper], PUZZLES, fonts).pages(cards))
    numbers = []
    for page in pages:
        groups = []
        for shape in page.shapes:
            if isinstance(shape, Label) and shape.text.startswith("No. "):
                numbers.append(int(shape.text.split()[1]))
                groups.append([])
            groups[-1] += corners(shape)
        spans = [[(min(axis), max(axis)) for axis in zip(*group, strict=True)] for group in groups]
        for span in spans:
            for (low, high), side in zip(span, page.size, strict=True):
                assert 14 * MM < low and high < side - 14 * MM
        for one, other in combinations(spans, 2):
            assert max(b[0] - a[1] for a, b in zip(one, other, strict=True)) > 13 * MM
    assert numbers == list(range(1, len(sizes) + 1)) and len(pages) <= len(sizes) / 2
    assert sum(page.size.width > page.size.height for page in pages) == 1


def test_given_cells_and_pale_colours_can_be_seen():
    pale = Puzzle([[(1, "w")]], [[(1, "w")], []], colors={"w": "white"}, givens=["w."])
    card = puzzle_card(1, pale)
    outlines = [shape for shape in card.figure.shapes if shape.color == "#777777"]
    assert len(outlines) == 3 and card.text().count("×") == 2  # two clues and a cell; and its key


@pytest.mark.parametrize(
    ("puzzle", "note"),
    [
        (full(60, 60), "small for a pencil"),
        (replace(DOT, title="a\U00013000"), "U+13000"),
        (replace(DOT, author="\U00013000"), "U+13000"),
        (Puzzle(["\U00013000"], ["."]), "U+13000"),
        (replace(DOT, title="שלום"), "wrong for their script"),
        (replace(DOT, title="long " * 100), "cut short"),
    ],
)
def test_what_prints_badly_gets_a_note(printing, book, puzzle, note):
    status, err = printing([DOT, puzzle])
    assert status == 0 and note in err and "No. 2 (" in err and "No. 1" not in err
    assert book.read_bytes().startswith(b"%PDF")


def test_a_font_of_ones_own_is_embedded(printing, book):
    bold = Path(reportlab.__file__).parent / "fonts" / "VeraBd.ttf"
    for options in [], ["--font", bold]:
        assert printing(DOT, *options) == (0, "")
        assert (b"VeraSans-Bold" in book.read_bytes()) == bool(options)


def test_every_fault_is_told_and_the_old_book_stays(printing, book):
    book.write_bytes(b"old")
    status, err = printing([DOT, full(150, 150)], "missing.non")
    assert status == 2 and book.read_bytes() == b"old"
    assert "puzzle 2): it is too large" in err and "missing.non: No such file" in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", ""], "give the file to write"),
        (["-o", "book.svg"], "takes a .pdf file"),
        (["-o", "nowhere/book.pdf"], "no folder"),
        (["--font", "missing.ttf"], "--font missing.ttf: No such file"),
        (["--font", EXAMPLES / "teapot.non"], "not a TrueType font"),
    ],
)
def test_bad_requests(printing, book, options, message):
    status, err = printing(DOT, *options)
    assert status == 2 and message in err and not book.exists()


def test_an_input_is_not_overwritten(command, book):
    nonogram.save(DOT, book, "json")
    status, _, err = command(main, "print", book, "-o", book)
    assert status == 2 and "also an input" in err and nonogram.load(book) == DOT


def test_the_extra_is_named_if_it_is_missing(printing, monkeypatch):
    monkeypatch.setitem(sys.modules, "reportlab.pdfbase.pdfmetrics", None)
    status, err = printing(DOT)
    assert status == 2 and "needs ReportLab, from the extra 'pdf'" in err


def test_the_same_input_gives_the_same_bytes(printing, book, tmp_path):
    printing([TEAPOT, TWO])
    again = tmp_path / "again.pdf"
    arguments = [sys.executable, "-m", "nonogram", "print", tmp_path / "pack.json", "-o", again]
    subprocess.run(arguments, check=True, capture_output=True)
    assert again.read_bytes() == book.read_bytes()
