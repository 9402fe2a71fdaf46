"""Clues as people paste them, and other programs' files."""

import gzip
import json

import pytest
from hypothesis import given
from PIL import Image, ImageDraw

import nonogram
from nonogram import Puzzle, PuzzleError
from nonogram.cli import main
from nonogram.files.registry import FORMATS
from nonogram.files.writing import encode
from tests.puzzles.oracle import puzzles, random_puzzle

BOAT = ["#.##", "###.", ".#.."]  # rows 1 2, 3, 1; columns 2, 2, 2, 1
CLUES = Puzzle.from_grid(BOAT).clues


LABELLED = [
    "rows = [[1, 2], [3], [1]]\ncols = [[2], [2], [2], [1]]",
    "const colClues = [[2],[2],[2],[1]];\nconst rowClues = [[1,2],[3],[1],]; // mine",
    "import numpy as np\nROWS = np.array([(1, 2), (3,), (1,)])\nCOLS = np.array([2, 2, 2, 1])",
    "int[][] rowHints = {{1,2},{3},{1}};\nint[][] colHints = {{2},{2},{2},{1}};",
    "{rows: [[1,2],[3],[1]], columns: [[2],[2],[2],[1]]}",
    "{'rows': ['1 2', '3', '1'], 'cols': ['2', '2', '2', '1']}",
    '{"clues": {"left": [[1,2],[3],[1]], "top": [[2],[2],[2],[1]]}, "rows": 3}',
    '{"row_clues": [["1","2"],["3"],["1"]], "column_clues": [["2"],["2"],["2"],["1"]]}',
    "solve(rows=[[1,2],[3],[1]], columns=[[2],[2],[2],[1]])",
    "row_rules = [[1,2],[3],[1]]\ncol_rules = [[2],[2],[2],[1]]",
    "Rows: 1 2, 3, 1\nColumns: 2, 2, 2, 1",
    "rows:\n1 2, 3, 1\ncolumns:\n2, 2, 2, 1",
    "Rows: 1,2 / 3 / 1  Columns: 2 / 2 / 2 / 1",
    "rows: 1-2 | 3 | 1\ncols: 2 | 2 | 2 | 1",
    "rows: (1 2) (3) (1)\ncols: (2) (2) (2) (1)",
    "Row 1: 1 2\nRow 2: 3\nRow 3: 1\nColumn 1: 2\nColumn 2: 2\nColumn 3: 2\nColumn 4: 1",
    "Row 3: 1\nRow 1: 1 2\nRow 2: 3\nCol 0: 2\nCol 3: 1\nCol 1: 2\nCol 2: 2",
    "Row clues:\n1) 1 2\n3) 1\n2) 3\nColumn clues:\n1. 2\n1. 2\n1. 2\n1. 1",
    "rows: 1 2，3，1\ncolumns: 2，2，2，1",
    "R1: 1,2\nR2: 3\nR3: 1\nC1: 2\nC2: 2\nC3: 2\nC4: 1",
    "Row clues (top to bottom):\n1: 1 2\n2: 3\n3: 1\nColumn clues:\n1. 2\n2. 2\n3. 2\n4. 1",
    "rows:\n  - [1, 2]\n  - [3]\n  - [1]\ncolumns:\n  - [2]\n  - [2]\n  - [2]\n  - [1]",
    "## Rows\n- 1 2\n- 3\n- 1\n## Columns\n- 2\n- 2\n- 2\n- 1",
    "**Rows:** 1 2; 3; 1\n**Columns:** 2; 2; 2; 1",
    "Hi! My 4x3 puzzle fails.\n\nThe rows are:\n1 2\n3\n1\n\nand the columns:\n2\n2\n2\n1\n\nBye",
    "It fails:\n```python\nrows = [[1,2],[3],[1]]\ncols = [[2],[2],[2],[1]]\n```\nAny idea?",
    "Rows: 3\nColumns: 4\nRow clues:\n1 2\n3\n1\nColumn clues:\n2\n2\n2\n1",
    "letting nRows be 3\nletting rowRules be [[1,2],[3,0],[1,0]]\nletting colRules be [2,2,2,1]",
    "# columns\n2\n2\n2\n1\n# rows\n1 2\n3\n1",
    "// the column clues\n[[2],[2],[2],[1]]\n// the row clues\n[[1,2],[3],[1]]",
    "* row clues, top to bottom\n1 2\n3\n1\n&\n* and the others\n2\n2\n2\n1",
    "width 4\nheight 3\n2\n2\n2\n1\n1 2\n3\n1",
    "rows: 3\ncolumns: 4\n\n1 2\n3\n1\n\n2\n2\n2\n1",
    "https://puzz.link/p?type=player&nonogram/4/3/2g2g2g1g213g1g",
    "4 3\n1 0 1 1\n1 1 1 0\n0 1 0 0",
    "[Column clues]\n2\n2\n2\n1\n[Row clues]\n1,2\n3\n1\n",
    "[clues]\nrows = 1 2, '3' ; two\n\n  1\ncolumns =\n 2, 2 # left\n 2, 1,\n",
    "GRID\nROWS\n[ 1 2 ]\n[ 3 ]\n[ 1 ]\nCOLUMNS\n[ 2 ]\n[ 2 ]\n[ 2 ]\n[ 1 ]",
    ";;2;2;2;1\n1;2;;;;\n;3;;;;\n;1;;;;\n",
    'Boat\t2\t2\t2\t1\n"1 2"\n3\n1\n',
    "4x3:2/2/2/1/1.2/3/1",
    "https://example.org/pattern.html#4x3%3A2/2/2/1/1.2/3/1",
    "https://puzz.link/p?nonogram/4/3/2g2g2g1g213g1g",
    "X=4;Y=3;maxlen=4;rows=[|1,0,1,1|1,1,1,-1|1,-1,-1,-1|];\n"
    "cols=[|1,1,-1,-1|1,1,-1,-1|1,1,-1,-1|1,-1,-1,-1|];",
    "⬛⬜️⬛⬛\n⬛⬛⬛⬜\n⬜⬛⬜⬜",
    "--title Boat\nAB C A\nB B B A",
    'width 4\nheight 3\ngoal "X0X2X#10 0100"',
]
ROWS_FIRST = "rows are assumed to come first, so it is"
ASSUMED = {
    "1 2\n3\n1\n\n2\n2\n2\n1": ROWS_FIRST,
    "4x3\n\n1 2\n3\n1\n-----\n2\n2\n2\n1": ROWS_FIRST,
    "1 2, 3, 1\n2, 2, 2, 1": ROWS_FIRST,
    "[[[1,2],[3],[1]], [[2],[2],[2],[1]]]": ROWS_FIRST,
    "[[1,2],[3],[1]]\n[[2],[2],[2],[1]]": ROWS_FIRST,
    "a = [[1,2],[3],[1]]\nb = [[2],[2],[2],[1]]": ROWS_FIRST,
    "rows: 1,2 3 1\ncols: 2 2 2 1": "cut at spaces",
    "3 4\n1 2\n3\n1\n2\n2\n2\n1": ROWS_FIRST,
    "4\n3\n1 2\n3\n1\n2\n2\n2\n1\n": ROWS_FIRST,
    "1 2\n3\n1\n2\n2\n2\n1\n": "so the totals decide",
    "3\n1 2\n3\n1\n4\n2\n2\n2\n1": "a size before each list",
    "3 4 2 1 2 1 3 1 1 1 2 1 2 1 2 1 1": "a count before each clue's blocks",
    "rows = [[2,1,2],[1,3],[1,1]]\ncols = [[1,2],[1,2],[1,2],[1,1]]": "led by its count",
    "3 4\n1.2\n3\n1\n2\n2\n2\n1": "dots between the blocks",
    "3 4\n12\n3\n1\n2\n2\n2\n1": "a digit for each block",
    "3 4 2\n1 2 -1\n3 -1\n1 -1\n2 -1\n2 -1\n2 -1\n1 -1": "other numbers there ignored",
    '{"hor": [[2],[2],[2],[1]], "ver": [[1,2],[3],[1]]}': "'ver' is assumed to be the rows",
    "horizontal = 1 2, 3, 1\nvertical = 2, 2, 2, 1": "'horizontal' is assumed to be the rows",
    "task = '2/2/2/1/1.2/3/1';": "taken as 4 × 3",
    "rows=[[1,2],[3],[1]]\ncols=[2,2,2,1]\nstart=[[1,0],[0,0]]": "left out: line 3",
    '{"rows":[[1,2],[3],[1]],"cols":[2,2,2,1],"board":["????","????","?#??"]}': "key 'board'",
    '{"rows":[[1,2],[3],[1]],"cols":[2,2,2,1],"width":5,"height":3}': "left out: the key 'width'",
    "q 1\nwidth 4\nheight 3\nrows\n1,2\nz\n3\n1\nv 7 7\ncolumns\n2\n2\n2\n1\nq 1": (
        "left out: line 1 ('q 1'), line 6 ('z'), line 9 ('v 7 7') and 1 more"
    ),
    "rows 3\ncolumns 4\nrows\n1,2!\nremark here\n3\n1\ncolumns\n2\n2\n2\n1\n-- end --": "line 5",
    "Row clues:\n1 2\n0 3\n0 1\nColumn clues:\n0 0 0 0\n2 2 2 1": "padded with zeros",
    "rows=[[1,2],[3],[1]]\ncols=[2,2,2,1]\nrows.reverse()": "left out: line 3",
    "rows=[[1,2],[3],[1]]\ncols=[2,2,2,1]\ngivens=['#???']": "left out: line 3",
    "3 4\n1 2\nhard one\n3\n1\n#\n2\n2\n2\n1": "left out: line 3 ('hard one')",
    "4 3 1 2\n2 2 2 1\n1 2\n0 3\n0 1": "padded with zeros",
    "1 2\n3 0\n1 0\n2 2 2 1\n0 0 0 0": "padded with zeros",
    "4 3\n0 1 2\n0 0 3\n0 0 1\n0 2\n0 2\n0 2\n0 1": ROWS_FIRST,
}


@pytest.mark.parametrize("text", [*LABELLED, *ASSUMED], ids=lambda text: ascii(text[:24]))
def test_spellings(read, text):
    assert read(text).clues == CLUES
    assert ASSUMED[text] in read.notes if text in ASSUMED else not read.notes


@pytest.mark.parametrize(
    "text",
    [
        "rows = [[1], [], [1]]\ncols = [[1, 1], []]",
        "Row clues:\n1\n-\n1\nColumn clues:\n1 1\n-",
        "rows: 1,,1\ncols: 1 1, 0",
        "Row 1: 1\nRow 2:\nRow 3: 1\nCol 1: 1 1\nCol 2:",
        "rows = ['1', '', '1']\ncols = ['1 1', '']",
        "width: 2\nheight: 3\nRow clues\n1\n\n1\nColumn clues\n1 1\n\n",
        ",1,\n,1,\n1,,\n,,\n1,,\n",
        "2x3:1.1//1//1",
    ],
)
def test_empty_clues(read, text):
    assert read(text, "a.csv").clues == Puzzle.from_grid(["#.", "..", "#."]).clues


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("The table has rows 1, 2 and columns 3, 4 in it.", "not recognised"),
        ("We met in 1999.\n\nThen in 2004, twice.", "not recognised"),
        ("depth = 3\nneeds = 'a>=1.2', 'b>=3.4', 'c>=5.6'\nlimit = 100", "not recognised"),
        ("rows = [[1], [__import__('os')]]\ncols = [[1]]", "line 1"),
        ("rows = [[1], [2]\ncols = [[1]]", "line 1: the list that opens here has no ]"),
        (
            "row_clues: 1, 2\ncol_clues:\n1\n2 x",
            "line 4: expected a whole number, found 'x', in clue 2",
        ),
        ("row_clues = [[1]]", "line 1: there are rows here, but no columns"),
        ("height = 3\nrow_clues: 1, 1\ncol_clues: 2", "line 2: expected 3 row clues, found 2"),
        ("rows = " + "[" * 5000 + "1\ncols = 1", "nested too deeply"),
        ("3x2:1/1/1", r"expected 3 \+ 2 clues, found 3"),
        ("1x1:1/1,aaa", "past the end"),
        ("https://puzz.link/p?nonogram/3/2/21", "ends after 2 of its 7 slots"),
        ("https://puzz.link/p?nonogram/9999/2/21", "limits"),
        ('{"patternsX": [["A"]], "patternsY": [["A"]], "patternsZ": [["A"]]}', "hexagonal"),
        (gzip.compress(b"0" * 2**26 + b"0", 1), "unpacked, it is larger than the limit"),
        (gzip.compress(b"rows")[:-6], "gzip data is damaged"),
    ],
    ids=range(16),
)
def test_what_is_refused(read, text, message):
    with pytest.raises(PuzzleError, match=message):
        read(text)


def test_gaps_in_a_sheet(read):
    assert read(",2,0,\n1,,,\n,,,\n1,,,\n", "a.csv").clues == Puzzle.from_grid(["#.", "#."]).clues
    assert read(",2,\n1,,\n1,,\n", "a.csv").width == 2 and "no clue" in read.notes
    with pytest.raises(PuzzleError, match="line 2: expected a whole number, found 'n/a'"):
        read(",1,n/a\n,1,1\n2,,\n1,,\n", "a.csv")


def test_a_slip_is_read_and_then_found_by_the_solver(read):
    result = nonogram.solve(read("rows:\n[1 2]\n[3]\n[2]\ncolumns:\n[2]\n[2]\n[2]\n[1]"))
    assert result.reason == "the rows have 8 black cells but the columns have 7"


def test_a_square_bare_file_says_what_was_assumed(read):
    assert nonogram.solve(read("2 2\n2\n0\n1\n1")).solutions == [["##", ".."]]
    assert ROWS_FIRST in read.notes


def test_several_in_one_file(read):
    grid = "ROWS\n[ 1 ]\n[ 2 ]\nCOLUMNS\n[ 2 ]\n[ 1 ]\n"
    assert [p.title for p in read(f"# two\nGRID One\n{grid}GRID Two\n{grid}")] == ["One", "Two"]
    assert [p.title for p in read("--One\nA\nA\n--Two\nB\nA A")] == ["One", "Two"]
    assert [p.goal for p in read(b"P4 2 1\n\x80P4 1 2\n\x00\x80")] == [("#.",), (".", "#")]
    assert len(read(gzip.compress(b"1x1:1/1\n1x1:/\n"), "two.txt.gz")) == 2


@given(puzzles(colors=["#"], blots=False), puzzles(colors=["#"], givens=False))
def test_game_ids_and_urls_read_back(with_givens, with_blots):
    for puzzle, name in ((with_givens, "pattern"), (with_blots, "puzzlink")):
        back = nonogram.load(encode([puzzle], FORMATS[name]).strip())
        assert back.clues == puzzle.clues
        assert "".join(back.givens or "").strip("?") == "".join(puzzle.givens or "").strip("?")


def test_long_runs_in_ids_and_urls():
    wide = Puzzle.from_grid(["#" * 300, "#" * 20 + "." * 280])
    assert nonogram.load(encode([wide], FORMATS["puzzlink"]).strip()).clues == wide.clues
    given = Puzzle([[1]], [[]] * 27 + [[1]] + [[]] * 2, givens=["." + "?" * 26 + "#??"])
    assert encode([given], FORMATS["pattern"]).endswith(",azBc\n")
    assert nonogram.load(encode([given], FORMATS["pattern"]).strip()) == given


def test_the_command_takes_ids_and_pasted_lists(command):
    for arguments in (["4x3:2/2/2/1/1.2/3/1"], ["--rows=[[1,2],[3],[1]]", "--columns=2;2;2;1"]):
        assert json.loads(command(main, "solve", "--json", *arguments)[1])["solutions"] == [BOAT]
    assert "URLs are never opened" in command(main, "solve", "https://example.org/a.non")[2]


@pytest.mark.parametrize(
    "text",
    [
        "[colors]\nn = (navy) %\ngo = (255, 215, 0) *\n[clues]\nrows = 1n 1go\ncolumns = 1n, 1go",
        "color navy 000080 %\ncolor gold ffd700 *\nrows\nnavy 1 gold 1\ncolumns\nnavy 1\ngold 1",
        "color % #000080\ncolor * #ffd700\nrows\n1%,1*\ncolumns\n1%\n1*",
        "#define\n n:% navy blue\n g:* Gold1\n:\n1n 1g\n:\n1n\n1g\n:",
    ],
)
def test_colours(read, text):
    puzzle = read(text)
    assert [puzzle.colors[block.color] for block in puzzle.rows[0]] == ["#000080", "#ffd700"]


@pytest.mark.parametrize("name", ["non", "g", "xml", "json", "png"])
def test_the_background_is_kept(read, name):
    night = Puzzle.from_grid(["w.", "ww"], colors={"w": "#ffffff"}, background="#000000")
    back = read(encode([night], FORMATS[name]))
    assert (back.background, [*back.colors.values()]) == ("#000000", ["#ffffff"])


def test_the_specifications(read):
    puzzle = read('title "A"\ntitle_de "B"\nby "C"\nby-line "D"\nrows\n1\ncolumns\n1')
    assert (puzzle.title, puzzle.author) == ("A", "C")
    assert encode([Puzzle([[1], []], [[1]])], FORMATS["g"]) == ": rows\n1\n\n: columns\n1\n: end\n"
    images = '<solution type="solution"><image>|X.|</image></solution><solution><image>|.X|</image>'
    assert read(f"<puzzle>{images}</solution></puzzle>").goal == (".#",)
    assert read('{"rows": [1], "columns": [0, 1, 0], "content": [-1, 1, 0]}').givens == (".#?",)


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1, 1.5])
def test_a_printed_puzzle_is_not_taken_for_its_own_picture(tmp_path, scale):
    nonogram.draw(puzzle := nonogram.generate((8, 8), seed=1), path := tmp_path / "printed.png")
    image = Image.open(path).convert("L")
    size = [round(side * scale / 2) for side in image.size]
    image.resize(size).quantize(8).save(path)
    assert nonogram.load(path).clues == puzzle.clues


def drawn(mode, ink, paper, rows=("##..#", "#....", "#.#.#")):
    image = Image.new(mode, (len(rows[0]), len(rows)), paper)
    for y, row in enumerate(rows):
        for x in (x for x, cell in enumerate(row) if cell == "#"):
            image.putpixel((x, y), ink)
    return image


@pytest.mark.parametrize(
    ("image", "name", "options"),
    [
        (drawn("RGBA", (255, 250, 240, 255), (0, 0, 0, 0)), "a.png", {}),
        (drawn("I;16", 30000, 7), "a.png", {"transparency": 7}),
        (drawn("I", 3, 200), "a.tif", {}),
        (drawn("I", 10**6, 10**9), "a.tif", {}),
        (drawn("F", 0.1, 0.9), "a.tif", {}),
        (drawn("L", 0, 255), "a.tif", {"big_tiff": True}),
    ],
)
def test_make_sees_the_same_shape(tmp_path, image, name, options):
    image.save(tmp_path / name, **options)
    assert nonogram.make(tmp_path / name).goal == ("##..#", "#....", "#.#.#")


@pytest.mark.parametrize("side", [24, 96, 100, 1000])
def test_make_notices_enlarged_pixel_art(tmp_path, side):
    rows = random_puzzle(12, 0.5).goal
    drawn("L", 0, 255, rows).resize((side, side), Image.NEAREST).save(path := tmp_path / "a.png")
    with pytest.warns(UserWarning, match="taken as 12 × 12"):
        assert nonogram.make(path).goal == rows
    image = Image.new("L", (200, 200), 255)
    ImageDraw.Draw(image).ellipse((20, 20, 180, 180), 0)
    image.save(path)
    assert nonogram.make(path).width == 30
