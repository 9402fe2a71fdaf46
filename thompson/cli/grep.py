"""`thompson grep`: print the lines that match, as they are read."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import BinaryIO

import thompson
from thompson.terminal import printable

EXAMPLES = [r"-rn 'def \w+' src", "-ic error log.txt"]
_MATCH, _NAME, _NUMBER = "1;31", "35", "32"


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("pattern")
    parser.add_argument("files", nargs="*", metavar="FILE", help="default: standard input")
    for short, long, text in (
        ("-i", "--ignore-case", "ignore case"),
        ("-v", "--invert-match", "select the lines that do not match"),
        ("-n", "--line-number", "number the lines"),
        ("-c", "--count", "only count the lines"),
        ("-o", "--only-matching", "print only the matches"),
        ("-l", "--files-with-matches", "print only the names of files"),
        ("-r", "--recursive", "search the files in folders"),
    ):
        parser.add_argument(short, long, action="store_true", help=text)
    parser.add_argument("--color", choices=["auto", "always", "never"], default="auto")


def run(options: Namespace) -> int:
    return Grep(options).run()


class Grep:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.pattern = thompson.compile(options.pattern, thompson.I if options.ignore_case else 0)
        self.to_terminal = sys.stdout.isatty()
        wanted = self.to_terminal and not os.environ.get("NO_COLOR")
        self.colored = options.color == "always" or (options.color == "auto" and wanted)
        self.paths: list[str] = options.files or ["." if options.recursive else "-"]
        walks = options.recursive and os.path.isdir(self.paths[0])
        self.named = len(self.paths) > 1 or walks
        self.failed = False

    def run(self) -> int:
        """0 if a line was selected, 1 if none was, 2 if a file could not be read."""
        selected = False
        for path in self.files():
            try:
                if path == "-":
                    selected |= self.search(sys.stdin.buffer, "(standard input)")
                    continue
                with open(path, "rb") as file:
                    selected |= self.search(file, path if self.options.files else path[2:])
            except BrokenPipeError:
                raise
            except OSError as error:
                self.complain(error)
        return 2 if self.failed else int(not selected)

    def complain(self, error: OSError) -> None:
        self.failed = True
        print(printable(f"thompson: {error.filename}: {error.strerror}"), file=sys.stderr)

    def files(self) -> Iterator[str]:
        for path in self.paths:
            if not (self.options.recursive and os.path.isdir(path)):
                yield path
                continue
            for folder, subfolders, names in os.walk(path, onerror=self.complain):
                subfolders.sort()
                for found in (os.path.join(folder, name) for name in sorted(names)):
                    if os.path.isfile(found) and not os.path.islink(found):
                        yield found

    def paint(self, text: str, color: str = "") -> str:
        if self.to_terminal:
            text = "\t".join(map(printable, text.removesuffix("\r").split("\t")))
        return f"\x1b[{color}m{text}\x1b[m" if color and self.colored else text

    def write(self, line: str, flush: bool = False) -> None:
        sys.stdout.buffer.write(line.encode("utf-8", "surrogateescape") + b"\n")
        if flush or self.to_terminal:
            sys.stdout.buffer.flush()

    def search(self, file: BinaryIO, name: str) -> bool:
        options, search, count = self.options, self.pattern.search, 0
        lead = self.paint(name, _NAME) + ":" if self.named else ""
        live = not file.seekable()  # the writer may be slow, so each line goes out at once
        for number, data in enumerate(file, 1):
            line = data.decode("utf-8", "surrogateescape").removesuffix("\n")
            if (search(line) is None) != options.invert_match:
                continue
            count += 1
            if options.files_with_matches:
                self.write(self.paint(name, _NAME))
                return True
            if options.count:
                continue
            if "\0" in line:
                print(printable(f"thompson: {name}: binary file matches"), file=sys.stderr)
                return True
            prefix = lead + (self.paint(str(number), _NUMBER) + ":" if options.line_number else "")
            for text in self.shown(line):
                self.write(prefix + text, live)
        if options.count and not options.files_with_matches:
            self.write(f"{lead}{count}")
        return count > 0

    def shown(self, line: str) -> list[str]:
        if not (self.colored or self.options.only_matching):
            return [self.paint(line)]
        spans = [match.span() for match in self.pattern.finditer(line) if match.group()]
        if self.options.only_matching:
            return [self.paint(line[start:end], _MATCH) for start, end in spans]
        parts, done = [], 0
        for start, end in spans:
            parts += [self.paint(line[done:start]), self.paint(line[start:end], _MATCH)]
            done = end
        return ["".join(parts) + self.paint(line[done:])]
