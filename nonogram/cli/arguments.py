"""The commands and their options."""

import argparse
from collections.abc import Callable, Sequence

import thompson
from nonogram.formats.registry import FORMATS
from nonogram.solving import METHODS
from thompson.terminal import printable

# For each command: its module, what it does, and examples.
_COMMANDS = {
    "solve": (
        "solve",
        "solve puzzles, and say whether each is unique",
        [
            "examples/puzzles/teapot.non",
            '--rows "2, 1 1" --columns "2, 1, 1" --trace',
            "puzzles/*.non --jobs 2 --timeout 10 --json",
            "teapot.non --blank --output teapot.svg",
        ],
    ),
    "line": ("advise", "show what follows in one line", ['"3 2 1" "??#???????"']),
    "hint": (
        "advise",
        "give the easiest next step, or show a mistake",
        ["teapot.non --state mine.txt"],
    ),
    "check": ("advise", "say whether a puzzle is unique, and how hard it is", ["teapot.non"]),
    "make": (
        "files",
        "turn a picture into a puzzle",
        ["logo.png --size 25 --colors 3 -o logo.xml"],
    ),
    "convert": (
        "files",
        "write puzzles in another format",
        ["teapot.non teapot.xml", "teapot.non --to json"],
    ),
    "export": ("files", "write a model for another solver", ["teapot.non --to cnf -o teapot.cnf"]),
    "compare": ("compare", "run the methods side by side", ["teapot.non --timeout 5"]),
}


def _at_least(kind: Callable[[str], float], least: int) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            if kind(text) >= least:
                return kind(text)
        except ValueError:
            pass
        number = "a whole number" if kind is int else "a number"
        raise argparse.ArgumentTypeError(f"expected {number}, {least} or more, not {text!r}")

    return convert


def _size(text: str) -> int | tuple[int, int]:
    found = thompson.fullmatch(r"([0-9]{1,9})(?:[xX×]([0-9]{1,9}))?", text)
    if found is None:
        raise argparse.ArgumentTypeError(f"expected a size like 25 or 30x20, not {text!r}")
    return (int(found[1]), int(found[2])) if found[2] else int(found[1])


def _examples(names: Sequence[str], most: int) -> str:
    lines = [
        f"  nonogram {name} {example}" for name in names for example in _COMMANDS[name][2][:most]
    ]
    return "\n".join(["examples:", *lines])


def _add_input(parser: argparse.ArgumentParser, several: bool) -> None:
    if several:
        parser.add_argument("files", nargs="*", metavar="FILE", help="- is standard input")
    else:
        parser.add_argument("file", nargs="?", metavar="FILE", help="- is standard input")
        parser.add_argument(
            "--index", type=_at_least(int, 1), metavar="N", help="which puzzle in the file"
        )
    parser.add_argument(
        "--rows", help='the clues themselves, like "2, 1 1"; 3r is a colour, ? a blot'
    )
    parser.add_argument("--columns", help="likewise")
    parser.add_argument(
        "--format", metavar="F", help=f"instead of recognising it: {', '.join(FORMATS)}"
    )
    parser.add_argument("--encoding", metavar="E", help="for text in a code page other than 1252")


def _add_solve(solve: argparse.ArgumentParser) -> None:
    solve.add_argument(
        "--method", choices=METHODS, default="auto", metavar="M", help=", ".join(METHODS)
    )
    solve.add_argument(
        "--jobs", type=_at_least(int, 1), default=1, metavar="N", help="processes (default: 1)"
    )
    solve.add_argument("--json", action="store_true", help="print one JSON object for each puzzle")
    solve.add_argument(
        "--trace", action="store_true", help="show each deduction, guess and backtrack"
    )
    solve.add_argument("--live", action="store_true", help="play the trace in place")
    solve.add_argument(
        "--delay",
        type=_at_least(float, 0),
        default=0.15,
        metavar="S",
        help="seconds a step, with --live",
    )
    solve.add_argument(
        "-o", "--output", metavar="FILE", help="the solution as .svg or .png; the trace as .html"
    )
    solve.add_argument("--blank", action="store_true", help="draw the puzzle without solving it")


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    style = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(
        "nonogram",
        description="Solve, check, draw and convert nonograms and regex grids.",
        epilog=_examples(list(_COMMANDS), 1),
        formatter_class=style,
    )
    parser.add_argument("--version", action="version", version=f"nonogram {thompson.__version__}")
    subparsers, of = parser.add_subparsers(dest="command", required=True), {}
    for name, (module, text, _) in _COMMANDS.items():
        of[name] = subparsers.add_parser(
            name, help=text, description=text, epilog=_examples([name], 4), formatter_class=style
        )
        of[name].set_defaults(module=module)
        if name not in ("line", "make"):
            _add_input(of[name], several=name == "solve")
    _add_solve(of["solve"])
    for name in ("solve", "compare"):
        of[name].add_argument(
            "--max-solutions",
            type=_at_least(int, 0),
            default=2,
            metavar="N",
            help="0 means all (default: 2, which settles uniqueness)",
        )
    for name, default in (("solve", None), ("hint", None), ("check", None), ("compare", 10.0)):
        of[name].add_argument(
            "--timeout",
            type=_at_least(float, 0),
            default=default,
            metavar="S",
            help=f"seconds for each {'method (default: 10)' if default else 'puzzle'}",
        )
    of["line"].add_argument("clue", help='like "3 2 1"')
    of["line"].add_argument("cells", help="# black, . blank, ? unknown; or 1, 2, 3")
    of["hint"].add_argument("--state", metavar="GRID", help='a file, or rows like "##?/?.?"')
    of["check"].add_argument(
        "-o", "--output", metavar="FILE", help="save as .json with the given cells"
    )
    of["make"].add_argument("picture", metavar="PICTURE", help="an image, or ASCII art")
    of["make"].add_argument("--size", type=_size, help="the longer side, or WIDTHxHEIGHT")
    of["make"].add_argument(
        "--colors", type=int, metavar="N", help="besides the background (default: 1)"
    )
    of["convert"].add_argument(
        "target", nargs="?", metavar="TARGET", help="default: standard output"
    )
    for name in ("make", "convert"):
        of[name].add_argument("--to", metavar="F", help="the format to write, if no name tells it")
    of["export"].add_argument("--to", required=True, choices=["cnf", "lp", "mzn"])
    of["export"].add_argument(
        "--method", metavar="M", help="sat-order or sat-enum; mip-flow or mip"
    )
    for name in ("make", "convert", "export"):
        of[name].add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    of["compare"].add_argument(
        "--method", action="append", choices=METHODS, metavar="M", help="may be repeated"
    )
    options, rest = parser.parse_known_args(arguments)
    return _with_stray_files(parser, options, rest)


def _with_stray_files(
    parser: argparse.ArgumentParser, options: argparse.Namespace, rest: list[str]
) -> argparse.Namespace:
    """argparse misses the files that come after an option that comes after a file."""
    if rest and not any(word.startswith("-") and word != "-" for word in rest):
        if options.command == "solve":
            options.files, rest = options.files + rest, []
        elif options.command == "convert" and options.target is None:
            options.target = rest.pop(0)
    if rest:
        parser.error(f"unrecognized arguments: {printable(' '.join(rest))}")
    return options
