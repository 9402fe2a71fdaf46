"""`thompson grep`."""

import sys
from argparse import Namespace

from thompson.cli.grep.crlf import CrlfFinder
from thompson.cli.grep.files import Files, in_utf_8
from thompson.cli.grep.fixed import FixedLineFinder
from thompson.cli.grep.lines import Finder, LineFinder
from thompson.cli.grep.options import add_options, read_options
from thompson.cli.grep.report import Report
from thompson.engines.strategy.sets import too_many_to_parse

__all__ = ["EXAMPLES", "add_options", "read_options", "run"]

EXAMPLES = [
    r"-rn 'def \w+' src --include '*.py'",
    "-ic error log.txt",
    "-wF -f words.txt -C 2 a.txt",
]


def run(options: Namespace) -> int:
    """0 if a line was selected, 1 if none was, 2 if a file could not be read."""
    finder = _finder(_patterns(options), options)
    files = Files(options)
    named = options.with_filename or (files.may_be_several() and not options.no_filename)
    report = Report(options, finder, named)
    selected = False
    for path in files.wanted():
        selected |= report.file(files.name_of(path), files.blocks(path, report.prints_lines))
        if selected and options.quiet:
            return 0
    return 2 if files.failed else int(not selected)


def _finder(patterns: list[str], options: Namespace) -> Finder:
    are_many_strings = options.fixed_strings and too_many_to_parse(patterns)
    finder = (FixedLineFinder if are_many_strings else LineFinder)(patterns, options)
    return CrlfFinder(finder) if options.crlf and not options.null_data else finder


def _patterns(options: Namespace) -> list[str]:
    """A newline parts two patterns, wherever they come from."""
    texts: list[str] = list(options.regexp)
    if not (texts or options.file):
        if not options.files:
            raise ValueError("grep needs a pattern")
        texts.append(options.files.pop(0))
    for path in options.file:
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
            data = file.read()
        data = b"".join(block for block, _, _ in in_utf_8(iter([(data, 0, len(data))])))
        text = data.decode("utf-8-sig", "surrogateescape").replace("\r\n", "\n")
        texts += [text.removesuffix("\n")] if text else []
    return [pattern for text in texts for pattern in text.split("\n")]
