"""`thompson grep`: its options, and the files that it reads."""

import mmap
import os
import stat
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import Any

from thompson.cli.grep.lines import LineFinder
from thompson.cli.grep.report import Block, Report
from thompson.terminal import printable

EXAMPLES = [
    r"-rn 'def \w+' src --include '*.py'",
    "-ic error log.txt",
    "-wF -f words.txt -C 2 a.txt",
]
_SWITCHES = [
    ("-F", "--fixed-strings", "the patterns are plain text"),
    ("-E", "--extended-regexp", "changes nothing: the syntax is always Python's"),
    ("-i", "--ignore-case", "ignore case"),
    ("-w", "--word-regexp", "match only whole words"),
    ("-x", "--line-regexp", "match only whole lines"),
    ("-v", "--invert-match", "select the lines that do not match"),
    ("-n", "--line-number", "number the lines"),
    ("-c", "--count", "only count the lines"),
    ("-o", "--only-matching", "print only the matches"),
    ("-l", "--files-with-matches", "print only the names of files with a selected line"),
    ("-L", "--files-without-match", "print only the names of the other files"),
    ("-q", "--quiet", "print nothing, and stop at the first selected line"),
    ("-H", "--with-filename", "name the file even if there is only one"),
    ("-a", "--text", "print the lines of binary files too"),
    ("-r", "--recursive", "search the files in folders"),
]
_COUNTS = [
    ("-m", "--max-count", "stop in each file after N selected lines"),
    ("-A", "--after-context", "also print N lines after each"),
    ("-B", "--before-context", "also print N lines before each"),
    ("-C", "--context", "both"),
]
_WHENS = ["auto", "always", "never"]
_BLOCK = 2**18  # bytes; they stay in the processor's cache from the read to the search
_LARGE = (
    2**25
)  # bytes of a named file that is mapped, since copying would take longer than searching


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"expected a whole number, not {text!r}")
    return min(int(text), sys.maxsize)


def add_options(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] PATTERN [FILE ...]"
    parser.add_argument("files", nargs="*", metavar="FILE", help="default: standard input")
    parser.add_argument(
        "-e", "--regexp", action="append", default=[], metavar="PATTERN", help="may be repeated"
    )
    parser.add_argument("-f", "--file", action="append", default=[], help="patterns, one a line")
    for short, long, text in _SWITCHES:
        parser.add_argument(short, long, action="store_true", help=text)
    for short, long, text in _COUNTS:
        parser.add_argument(short, long, type=_count, metavar="N", help=text)
    parser.add_argument(
        "--include", action="append", metavar="GLOB", help="only files with such a name"
    )
    parser.add_argument("--color", choices=_WHENS, default="auto", help="by itself it means auto")


def tidied(words: list[str]) -> list[str]:
    """Spell out the two forms that grep takes and argparse does not."""
    result = []
    rest = list(words)
    while rest and rest[0] != "--":
        word = rest.pop(0)
        if word == "--color" and not (rest and rest[0] in _WHENS):
            word = "--color=auto"
        elif word in ("-e", "--regexp") and rest and rest[0].startswith("-"):
            word = f"--regexp={rest.pop(0)}"
        result.append(word)
    return result + rest


def run(options: Namespace) -> int:
    """0 if a line was selected, 1 if none was, 2 if a file could not be read."""
    finder = LineFinder(_patterns(options), options)
    return _Files(options).search(finder)


def _patterns(options: Namespace) -> list[str]:
    patterns: list[str] = list(options.regexp)
    if not (patterns or options.file):
        if not options.files:
            raise ValueError("grep needs a pattern")
        patterns.append(options.files.pop(0))
    for path in options.file:
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
            text = file.read().decode("utf-8-sig", "surrogateescape").replace("\r\n", "\n")
        patterns += text.removesuffix("\n").split("\n") if text else []
    return patterns


class _Files:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.failed = False
        self.paths: list[str] = options.files or ["." if options.recursive else "-"]

    def search(self, finder: LineFinder) -> int:
        options = self.options
        selected = False
        walks = options.recursive and os.path.isdir(self.paths[0])
        report = Report(options, finder, options.with_filename or len(self.paths) > 1 or walks)
        for path in self.wanted():
            name = "(standard input)" if path == "-" else path if options.files else path[2:]
            selected |= report.file(name, self.blocks(path, name, report.prints_lines))
            if selected and options.quiet:
                return 0
        return 2 if self.failed else int(not selected)

    def complain(self, name: str, reason: str | None) -> None:
        self.failed = True
        print(printable(f"thompson: {name}: {reason}"), file=sys.stderr)

    def wanted(self) -> Iterator[str]:
        globs = self.options.include or ["*"]
        for path in self.all():
            if path == "-" or any(fnmatchcase(os.path.basename(path), glob) for glob in globs):
                yield path

    def all(self) -> Iterator[str]:
        for path in self.paths:
            if not (self.options.recursive and os.path.isdir(path)):
                yield path
                continue
            walk = os.walk(
                path, onerror=lambda error: self.complain(error.filename, error.strerror)
            )
            for folder, subfolders, names in walk:
                subfolders.sort()
                for found in (os.path.join(folder, name) for name in sorted(names)):
                    if os.path.isfile(found) and not os.path.islink(found):
                        yield found

    def blocks(self, path: str, name: str, prints_lines: bool) -> Iterator[Block | None]:
        """A file as it can be read, and then None if it could not."""
        try:
            if path == "-":
                yield from _read(sys.stdin.buffer, prints_lines, False)
            else:
                with open(path, "rb") as file:
                    yield from _read(file, prints_lines, path in self.paths)
        except OSError as error:
            self.complain(name, error.strerror)
            yield None


def _read(file: Any, prints_lines: bool, may_map: bool) -> Iterator[Block]:
    if prints_lines and _is_output(file):
        raise OSError(0, "input file is also the output")
    if may_map and (size := os.fstat(file.fileno()).st_size) > _LARGE:
        with suppress(OSError):  # not every file system can
            whole = mmap.mmap(file.fileno(), size, access=mmap.ACCESS_READ)
            file.seek(size)
            yield from (
                (whole, at, min(at + 2 * _BLOCK, size)) for at in range(0, size, 2 * _BLOCK)
            )
    while block := file.read1(_BLOCK):
        yield block, 0, len(block)


def _is_output(file: Any) -> bool:
    try:
        own = os.fstat(file.fileno())
        output = os.fstat(sys.stdout.fileno())
    except OSError:  # one of them is no file
        return False
    return stat.S_ISREG(output.st_mode) and os.path.samestat(own, output)
