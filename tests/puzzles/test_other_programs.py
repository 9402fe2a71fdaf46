"""The files of Griddlers Solver, FreeNono, Pattern and Rosetta Code."""

from dataclasses import replace

import pytest

from nonogram import Puzzle, PuzzleError
from nonogram.files.registry import FORMATS
from nonogram.files.writing import encode

BOAT = Puzzle.from_grid(["#.##", "###.", ".#.."])
GRIDDLER = "MK Version 3.0\n\n4 3\n\n{}\n\n 2\n -2\n 2\n 1\n\n 2 -1\n 3\n 1\n"
FREENONO = '<FreeNono><Nonograms><Nonogram name="A" width="2" height="2">\n{}</Nonogram>'
FREENONO += "</Nonograms></FreeNono>"


def saved_game(*moves, position=None, clues="2/2/2/1/1.2/3/1", game="Pattern"):
    records = [("SAVEFILE", "Simon Tatham's Portable Puzzle Collection"), ("GAME", game)]
    records += [("PARAMS", "9x9"), ("CPARAMS", "4x3"), ("DESC", clues)]
    records += [("STATEPOS", str(position or len(moves) + 1))]
    records += [move if isinstance(move, tuple) else ("MOVE", move) for move in moves]
    return "".join(f"{key:8}:{len(value)}:{value}\n" for key, value in records)


@pytest.mark.parametrize(
    ("grid", "goal", "saved"),
    [
        (" # . # #\n # # # .\n . # . .", BOAT.goal, None),
        (" # o , .\n ? #\n", None, ("#??.", "?#??", "????")),
        ("\n\n", None, None),
    ],
)
def test_griddlers_solver(read, grid, goal, saved):
    puzzle = read(GRIDDLER.format(grid))
    assert (puzzle.clues, puzzle.goal, puzzle.saved, read.notes) == (BOAT.clues, goal, saved, "")


def test_griddlers_solver_without_clues(read):
    assert read("MK Version 3.0\n\n4 3\n\n # ? # #\n # # #\n . #") == BOAT


@pytest.mark.parametrize(
    ("text", "saved"),
    [
        (saved_game(), None),
        (saved_game("F0,0,2,2", "E1,0,3,1", "U3,0,1,1"), ("#..?", "##??", "????")),
        (saved_game("F0,0,1,1", "F0,1,1,1", position=2), ("#???", "????", "????")),
        (saved_game("F0,0,4,3", ("RESTART", "x"), "E3,2,1,1"), ("????", "????", "???.")),
        (saved_game("E0,0,1,1", ("SOLVE", "S101111100100"), "U0,0,4,1"), ("????", "###.", ".#..")),
        (saved_game("E0,0,2,1", clues="2/2/2/1/1.2/3/1,A"), ("?.??", "????", "????")),
    ],
)
def test_a_saved_game_of_pattern(read, text, saved):
    puzzle = read(text)
    assert (puzzle.clues, puzzle.saved) == (BOAT.clues, saved)


@pytest.mark.parametrize("name", ["griddler", "pattern-save"])
def test_the_marks_are_written(read, name):
    played = replace(BOAT, goal=None, saved=("#.??", "?##.", "????"))
    assert read(encode([played], FORMATS[name])) == played


def test_freenono(read):
    puzzle = read(FREENONO.format("<line> x _ </line><line> x x </line>"))
    assert puzzle == Puzzle.from_grid(["#.", "##"], title="A")


@pytest.mark.parametrize("width", [27, 32, 33, 58])
def test_letters_past_z(read, width):
    text = f"{chr(64 + width)} @\n" + "A " * width
    assert read(text).clues == Puzzle.from_grid(["#" * width, "." * width]).clues


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRIDDLER.format(" # # # # #\n\n"), "line 5: this row has 5 cells"),
        (GRIDDLER.format("\n\n").replace("4 3", "3 3"), "line 12: expected an empty line"),
        (FREENONO.format("<line>x o</line><line/>"), "line 2: 'o' is not a cell"),
        (FREENONO.format("<line>x x</line>"), "there are 1 rows, but the height is 2"),
        (saved_game(game="Mines"), "line 2: this is a game of 'Mines'"),
        (saved_game("F3,0,2,1"), "line 7: the move F3,0,2,1 goes outside"),
        (saved_game(position=5), "there is no position 5"),
    ],
    ids=range(7),
)
def test_what_is_refused(read, text, message):
    with pytest.raises(PuzzleError, match=message):
        read(text)
