"""Reading and writing files."""

import io
import json
import os
import random
import struct
import zlib
from dataclasses import replace

import pytest
from hypothesis import given
from PIL import Image

import nonogram
from nonogram import Block, Puzzle, PuzzleError
from nonogram.files.reading import entries
from nonogram.files.registry import FORMATS
from nonogram.files.writing import encode
from tests.puzzles import oversized
from tests.puzzles.oracle import puzzles
from tests.shared import EXAMPLES

CREDITS = {"title": 'Café <&> "1" [red]', "author": "Zoë", "license": "CC BY 4.0"}
PLAIN = Puzzle.from_grid(["##.#", "....", "#..#", ".###"], **CREDITS)
COLORED = replace(nonogram.load(EXAMPLES / "sailboat.xml"), **CREDITS)
pytestmark = pytest.mark.filterwarnings("ignore::UnicodeWarning", "ignore::UserWarning")
TEXT_FORMATS = [name for name in FORMATS if name != "png"]


@pytest.fixture
def read(tmp_path):
    def load(content, name="puzzle", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return nonogram.load(tmp_path / name, **options)

    return load


def painted(puzzle):
    return [[(n, puzzle.colors[color]) for n, color in clue] for clue in puzzle.clues]


@pytest.mark.parametrize("name", FORMATS)
def test_what_is_written_is_recognised_and_read_back(read, name):
    back = read(encode([PLAIN], FORMATS[name]))
    assert (back.rows, back.columns) == (PLAIN.rows, PLAIN.columns)
    if "credits" in FORMATS[name].holds:
        assert {key: getattr(back, key) for key in CREDITS} == CREDITS


@pytest.mark.parametrize("name", FORMATS)
def test_colours_are_kept_or_refused(read, name):
    if "colours" in FORMATS[name].holds:
        assert painted(read(encode([COLORED], FORMATS[name]))) == painted(COLORED)
    else:
        with pytest.raises(PuzzleError, match="cannot hold colours"):
            encode([COLORED], FORMATS[name])


def test_blots_are_kept_or_refused(read):
    blotted = Puzzle([[None], [1]], [[2], [None]])
    assert read(encode([blotted], FORMATS["xml"])) == blotted
    with pytest.raises(PuzzleError, match="cannot hold blots; use json, xml"):
        encode([blotted], FORMATS["non"])


@given(puzzles() | puzzles(patterns=True))
def test_json_keeps_everything(tmp_path_factory, puzzle):
    path = tmp_path_factory.getbasetemp() / "round.json"
    nonogram.save(puzzle, path)
    assert nonogram.load(path) == puzzle


def test_json_version_1_still_opens(read):
    stored = """{"format": "nonogram", "version": 1, "title": "t", "author": "a",
        "copyright": "c", "license": "l", "source": "s", "description": "d", "alphabet": ".#r",
        "background": "#eeeeee", "colors": {"#": "#000000", "r": "#ff0000"}, "givens": ["#?", "??"],
        "goal": ["#r", ".r"], "saved": ["??", ".?"],
        "rows": [[1, [null, "r"]], "\\\\.r"], "columns": [[null], {"order": "r"}]}"""
    puzzle = read(stored)
    assert puzzle.clues == ((Block(1), Block(None, "r")), r"\.r", (Block(None),), "r+")
    for key, value in json.loads(stored).items():
        if key not in ("format", "version", "rows", "columns"):
            assert getattr(puzzle, key) == (tuple(value) if isinstance(value, list) else value)
    with pytest.raises(PuzzleError, match="reads format version 1, not 2"):
        read(stored.replace('"version": 1', '"version": 2'))


@pytest.mark.parametrize("name", [name for name in FORMATS if "several" in FORMATS[name].holds])
def test_several_puzzles(tmp_path, name):
    other = Puzzle.from_grid(["#.", "##"])
    nonogram.save([PLAIN, other], tmp_path / "pack", name)
    assert [p.clues for p in nonogram.load_all(tmp_path / "pack")] == [PLAIN.clues, other.clues]


@pytest.mark.parametrize("name", TEXT_FORMATS)
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", " \t\n"),
        lambda text: f"\n\n{text}\n\n",
        lambda text: text.rstrip(),
    ],
)
def test_files_as_people_save_them(read, name, change):
    text = encode([PLAIN], FORMATS[name])
    assert read(change(text)) == read(text)


@pytest.mark.parametrize("name", ["non", "nin", "mk", "cwd", "g", "tournament"])
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("2 1", "2;1").replace("2,1", "2\t 1").replace("1 1", "1, 1"),
        lambda text: text.replace("\n0\n", "\n\n"),
        lambda text: text.replace("\n3\n", "\n3  # three\n// a comment\n"),
        lambda text: "My puzzle\n" + text,
        str.upper,
    ],
)
def test_clues_as_people_type_them(read, name, change):
    back = read(change(encode([PLAIN], FORMATS[name])))
    assert (back.rows, back.columns) == (PLAIN.rows, PLAIN.columns)


@pytest.mark.parametrize(
    "content",
    [
        '{"rows": [[2], [1]], "columns": [[2], [1]]}',
        '{"rows": [[2.0], [1.0]], "columns": [[2.0], [1.0]]}',
        '{"Rows": ["2", 1], "cols": [[2], [1]], "name": "ignored"}',
        "rows\n2\n1\n\ncolumns\n2\n1\n",
        'width 2\nheight 2\ngoal "1110"',
        "B A\nB A",
        "XX\nX",
        "# #\n# .",
        "Corner piece\n██\n█·",
        b"P4 2 2\n\xc0\x80",
        "<puzzle><solution><image>|XX| |X.|</image></solution></puzzle>",
        "rows=2;cols=2;row_rule_len=1;col_rule_len=1;row_rules=[|2|1|];col_rules=[|2|1|];",
    ],
)
def test_small_forms(read, content):
    assert read(content).clues == Puzzle([[2], [1]], [[2], [1]]).clues


def test_rows_of_colours_are_not_taken_for_words(read):
    puzzle = read("Two flags\n# a comment\nrgb rgb\n#   #\n", "flags.art")
    assert (puzzle.title, puzzle.goal) == ("Two flags", ("rgb.rgb", "#...#.."))


def test_webpbn_xml(read):
    puzzle = read(
        """<?xml version="1.0" encoding="ISO-8859-2"?>
        <!DOCTYPE pbn SYSTEM "pbn-0.3.dtd"><puzzleset><author>&copy; Łucja</author><puzzle>
        <color name="red" char="r">F00</color><color name="unused" char="u">00f</color>
        <clues type="rows"><line><count>1</count><count color="red">0</count></line></clues>
        <clues type="columns"><line><count>1</count></line><line><count color="red">1</count></line>
        </clues><solution type="saved"><image>|X[.r]|</image></solution></puzzle></puzzleset>
        """.encode("iso-8859-2")
    )
    assert puzzle.rows == ((Block(1), Block(None, "r")),)
    assert (puzzle.author, puzzle.saved, puzzle.alphabet) == ("© Łucja", ("#?",), ".#r")


def png_claiming(width, height):
    Image.new("1", (1, 1)).save(file := io.BytesIO(), "PNG")
    data = file.getvalue()
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.non",
            "width 1\nheight 2\nrows\n1\n1 x\ncolumns\n2",
            "a.non: line 5: expected a whole number, found 'x'",
        ),
        ("a.non", "width 1\nheight 3\nrows\n1\ncolumns\n2", "line 3: expected 3 row clues"),
        ("a.non", "width 1\nheight 1\nrows\n1", "without a 'columns' section"),
        ("a.non", "rows\n1o\ncolumns\n1", "line 2: the colour 'o'"),
        ("a.non", "width 1000000000000", "line 1: .* limit"),
        ("a.nin", "5000 5000\n1", "line 1: a size of 5000"),
        ("a.pbm", "P4 99999 99999\n", "outside the limits"),
        ("a.png", png_claiming(9000, 9000), "past the limit"),
        ("a.png", png_claiming(10**6, 10**6), "cannot be read"),
        ("a.json", "[" * 100_000, "nested"),
        ("a.json", '{"rows": [[1]],\n"columns": [[1]}', "line 2"),
        ("a.xml", '<!DOCTYPE p [<!ENTITY a "aa">]><puzzle>&a;</puzzle>', "entity 'a' is refused"),
        ("a.xml", '<!DOCTYPE p [<!ENTITY a SYSTEM "a.txt">]><puzzle>&a;</puzzle>', "refused"),
        ("a.xml", '<puzzle type="triddler"/>', "triddler"),
        ("a.g", "#t\n:\n1\n:\n1\n:", "triddler"),
        ("a.nin", "2 2\n1\n1\n1", "there are 3 clues, and not 2 \\+ 2"),
        ("a.txt", "Dear reader, this is no puzzle.\nNor is this!", "not recognised"),
        ("a.txt", "", "empty"),
    ],
    ids=range(18),
)
def test_bad_files(read, name, content, message):
    with pytest.raises(PuzzleError, match=message):
        read(content, name)


@pytest.mark.parametrize(
    ("title", "expected"), [(b"Caf\xe9", "Café"), ("Théière".encode() + b"\xff", "Théière\ufffd")]
)
def test_a_guessed_encoding_is_announced(read, title, expected):
    with pytest.warns(UnicodeWarning, match="puzzle: line 2 is not UTF-8"):
        assert read(b"\ntitle " + title + b"\nrows\n1\ncolumns\n1").title == expected


def test_the_format_and_the_encoding_can_be_given(read):
    assert read("1\n1\n1\n1\n", format="art").height == 4
    assert (
        read('title "Кот"\nrows\n1\ncolumns\n1'.encode("cp1251"), encoding="cp1251").title == "Кот"
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", FORMATS)
def test_fuzzed_files_give_only_our_error(tmp_path, name):
    rng, refused = random.Random(name), 0
    seeds = [
        encode([p], FORMATS[name])
        for p in [PLAIN, COLORED][: 1 + ("colours" in FORMATS[name].holds)]
    ]
    junk = [b"", b"", b"\n", b"0", b"-1", b"9" * 5000, b"\xff", b"\0", b"null", b"{}", "²".encode()]
    junk += [bytes([c]) for c in b' "[]<>&#:$?|,.x'] + [b"\n\n\n", b"rows", b"====", b"\\ud800"]
    for _ in range(int(os.environ.get("EXAMPLES", 400))):
        seed = rng.choice(seeds)
        data = bytearray(seed.encode() if isinstance(seed, str) else seed)
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(data))
            data[at : at + rng.choice([0, 1, 1, 3, 10, 1000])] = rng.choice(junk)
        (tmp_path / "fuzz").write_bytes(data)
        try:
            nonogram.load_all(tmp_path / "fuzz", rng.choice([name, name, None]))
        except PuzzleError:
            refused += 1
    assert refused > 20


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "old.non").write_text("precious")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="old.non"):
        nonogram.save(PLAIN, tmp_path / "old.non")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


@pytest.mark.parametrize("name", TEXT_FORMATS)
def test_no_format_writes_a_control_character(read, name):
    hostile = replace(PLAIN, title="a\x1b[2Jb\x9b2J\x07\u202ec", author="\x1b]0;x\x07")
    text = encode([hostile], FORMATS[name])
    assert text.replace("\n", "").replace("\t", "").isprintable()
    assert read(text).clues == PLAIN.clues
    assert name != "json" or read(text) == hostile


@pytest.mark.slow
@pytest.mark.parametrize("name", oversized.FILES)
def test_what_is_too_large_is_refused_with_the_limit(tmp_path, name):
    (path := tmp_path / name).write_bytes(oversized.FILES[name]())
    *_, last = entries(path)
    path.unlink()
    assert isinstance(last, PuzzleError) and "limit" in str(last).partition(name)[2]


@pytest.mark.parametrize("name", ["json", "non", "nin", "lists", "pattern", "csv", "dzn"])
def test_the_widest_puzzle_is_within_the_limits(read, name):
    wide = Puzzle.from_grid(["#." * 500, ".#" * 500] * 2)
    assert read(encode([wide], FORMATS[name])).clues == wide.clues
