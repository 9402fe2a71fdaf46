"""The options that several commands have."""

import os
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable

import thompson
from nonogram.errors import PuzzleError
from nonogram.files.registry import FORMATS


def at_least(kind: Callable[[str], float], least: int) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            if kind(text) >= least:
                return kind(text)
        except ValueError:
            pass
        number = "a whole number" if kind is int else "a number"
        raise ArgumentTypeError(f"expected {number}, {least} or more, not {text!r}")

    return convert


def grid_size(text: str) -> int | tuple[int, int]:
    found = thompson.fullmatch(r"([0-9]{1,9})(?:[xX×]([0-9]{1,9}))?", text)
    if found is None:
        raise ArgumentTypeError(f"expected a size like 25 or 30x20, not {text!r}")
    return (int(found[1]), int(found[2])) if found[2] else int(found[1])


def add_difficulty(parser: ArgumentParser, what: str, default: str | None = "line") -> None:
    kinds = ["overlap", "line", "probe", "search"]
    text = f"the reasoning that solves it: {what}" + f" (default: {default})" * bool(default)
    parser.add_argument("--difficulty", choices=kinds, default=default, help=text)


def add_index(parser: ArgumentParser, which: str = "the") -> None:
    text = f"take the Nth puzzle of {which} file, counting from 1"
    parser.add_argument("--index", type=at_least(int, 1), metavar="N", help=text)


def add_input(parser: ArgumentParser, several: bool = False) -> None:
    about = "a puzzle's file or picture, a Pattern game ID or a puzz.link URL; - is standard input"
    if several:
        parser.add_argument("files", nargs="*", metavar="FILE", help=about)
    else:
        parser.add_argument("file", nargs="?", metavar="FILE", help=about)
    add_index(parser, "each" if several else "the")
    parser.add_argument(
        "--rows",
        help='the clues of the rows, in place of a file, like "2, 1 1" or "A+, [BC]*"; '
        "3r is a block of colour r, and ? is a block of hidden length",
    )
    parser.add_argument("--columns", help="the clues of the columns")
    parser.add_argument(
        "--format",
        metavar="F",
        help=f"the file's format, if it is not recognised: {', '.join(FORMATS)}",
    )
    parser.add_argument(
        "--transpose", action="store_true", help="take the rows as the columns, and the reverse"
    )
    parser.add_argument(
        "--encoding",
        metavar="E",
        help="the file's encoding, if it is neither Unicode nor Windows-1252",
    )


def add_max_solutions(parser: ArgumentParser) -> None:
    text = "stop after N solutions; 0 finds all (default: 2, which shows if it is unique)"
    parser.add_argument("--max-solutions", type=at_least(int, 0), default=2, metavar="N", help=text)


def add_timeout(parser: ArgumentParser, each: str = "puzzle", default: float | None = None) -> None:
    text = f"give up on a {each} after S seconds" + (f" (default: {default:g})" if default else "")
    parser.add_argument(
        "--timeout", type=at_least(float, 0), default=default, metavar="S", help=text
    )


def add_output(
    parser: ArgumentParser, text: str = "the file to write (default: standard output)"
) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help=text)


def require_folder(output: str) -> None:
    """Before the work, which may be long."""
    if not os.path.isdir(folder := os.path.dirname(output) or "."):
        raise PuzzleError(f"{output}: there is no folder {folder}")


def add_target(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--to", metavar="F", help="the format to write, if the file's name does not show it"
    )
    add_output(parser)
