"""`nonogram scan`."""

import os
import sys
import warnings
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from nonogram.cli.common import EXIT_STATUS, complain, new_console
from nonogram.cli.options import add_index, add_target
from nonogram.cli.saving import save_as
from nonogram.errors import PuzzleError
from nonogram.files.pictures import scanned
from nonogram.files.reading import read_bytes
from thompson.terminal import write_whole

if TYPE_CHECKING:
    from nonogram.scan.reading import Scan

EXAMPLES = ["shot.png --picture seen.png -o clues.non"]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="PICTURE", help="a screenshot or a photo of a puzzle")
    parser.add_argument(
        "--picture",
        metavar="FILE",
        help="write your picture to this .png, with the grid and clues drawn on it",
    )
    add_index(parser)
    add_target(parser)


def scan_of(path: str, index: int | None, drawn_to: str | None) -> "Scan":
    """`drawn_to` is the file in which the picture will be drawn on."""
    if drawn_to and not drawn_to.lower().endswith(".png"):
        raise PuzzleError(f"{drawn_to}: the picture is written as a .png file")
    if drawn_to and os.path.realpath(drawn_to) == os.path.realpath(path):
        raise PuzzleError(f"{drawn_to}: that would overwrite your picture; choose another name")
    try:
        scan = scanned(read_bytes(path), index)
    except PuzzleError as error:
        raise PuzzleError(f"{path}: {error}") from None
    for note in scan.notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return scan


def run(options: Namespace) -> int:
    """The picture and the clues are written even if the reading has failed, to be mended."""
    scan = scan_of(options.file, options.index, options.picture)
    if options.picture:
        from nonogram.scan.overlay import reading_picture

        write_whole(options.picture, reading_picture(scan))
    if options.output or options.to or not sys.stdout.isatty():
        save_as([scan.puzzle], options.output, options.to or (None if options.output else "non"))
    else:
        new_console().print(scan.puzzle)
    if scan.problem:
        complain(f"{options.file}: {scan.problem}")
    return EXIT_STATUS["error"] if scan.problem else 0
