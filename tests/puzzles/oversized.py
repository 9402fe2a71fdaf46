"""Files that are far past the size limit, by the format that they imitate."""

import gzip

MILLION = 10**6
FILES = {
    "clue-lines.non.gz": lambda: gzip.compress(b"rows\n" + b"1\n" * 30 * MILLION, 1),
    "bare-lines.gz": lambda: gzip.compress(b"1\n" * 30 * MILLION, 1),
    "crlf-lines.txt": lambda: b"1\r\n" * 20 * MILLION,
    "keywords.non": lambda: b"width 5\n" + b"ab\n" * 20 * MILLION,
    "long-clue.non": lambda: b"rows\n" + b"1," * 4 * MILLION + b"\ncolumns\n1",
    "lines.nin": lambda: b"5 5\n" + b"1\n" * 3 * MILLION,
    "wide.nin": lambda: b"1 1\n" + b"1 " * 4 * MILLION + b"\n1",
    "lines.g": lambda: b":\n" + b"1\n" * 20 * MILLION + b":\n1\n:",
    "colons.g": lambda: b":\n" * 20 * MILLION,
    "tournament.txt": lambda: b"$1\n" + b"1\n" * 30 * MILLION,
    "marks.txt": lambda: b"$1\n" * 20 * MILLION,
    "game-id.txt": lambda: b"5x5:" + b"1/" * 20 * MILLION,
    "short-game-id.txt": lambda: b"5x5:" + b"1/" * 4 * MILLION,
    "task.txt": lambda: b"1/" * 4 * MILLION,
    "url.txt": lambda: b"https://puzz.link/p?nonogram/5/5/" + b"1" * 40 * MILLION,
    "rows.json": lambda: b'{"rows":[' + b"[]," * 20 * MILLION + b'[]],"columns":[[]]}',
    "fewer-rows.json": lambda: b'{"rows":[' + b"[1]," * 2 * MILLION + b'[]],"columns":[[]]}',
    "blocks.json": lambda: b'{"rows":[[' + b"1," * 20 * MILLION + b'1]],"columns":[[]]}',
    "fewer-blocks.json": lambda: b'{"rows":[[' + b"1," * 5 * MILLION + b'1]],"columns":[[]]}',
    "objects.json": lambda: b"[" + b"{}," * 20 * MILLION + b"{}]",
    "lines.xml": lambda: b'<puzzle><clues type="rows">' + b"<line/>" * 8 * MILLION,
    "blocks.xml": lambda: b"<puzzle><clues><line>" + b"<count>1</count>" * 4 * MILLION,
    "image.xml": lambda: (
        b"<puzzle><solution><image>%b</image></solution></puzzle>" % (b"|X|" * 20 * MILLION)
    ),
    "row.csv": lambda: b"1," * 20 * MILLION,
    "short-row.csv": lambda: b"1," * 4 * MILLION,
    "lists.txt": lambda: b"rows = [" + b"[1]," * 1_800_000 + b"]\ncols = [[1]]",
    "commas.txt": lambda: b"rows: " + b"1," * 3_500_000 + b"\ncols: 1",
    "lines.txt": lambda: b"row clues:\n" + b"1\n" * 3_500_000 + b"column clues:\n1",
    "spaces.txt": lambda: b"1 " * 3_500_000 + b"\n1",
    "labels.txt": lambda: b"R1: 1\n" * MILLION,
    "words.txt": lambda: b"1 a;" * 2 * MILLION,
    "patterns.txt": lambda: b"rows = [" + b'"A+",' * MILLION + b']\ncols = ["A"]',
    "rules.dzn": lambda: b"rows=1;row_rule_len=1;row_rules=[" + b"1," * 20 * MILLION + b"];",
    "letters.rosetta": lambda: b"A " * 4 * MILLION + b"\nA",
    "picture.art": lambda: b"#.\n" * 20 * MILLION,
    "row.art": lambda: b"#." * 4 * MILLION,
    "moves.sav": lambda: b"SAVEFILE:1:x\n" + b"MOVE    :8:F0,0,1,4\n" * 3 * MILLION,
    "lines.griddler": lambda: b"MK Version 3.0\n\n5 5\n" + b" 1\n" * 20 * MILLION,
    "lines.nonogram": lambda: b"<FreeNono><Nonogram>" + b"<line/>" * 8 * MILLION,
    "bits.pbm": lambda: b"P1 5 5\n" + b"1 " * 30 * MILLION,
}
