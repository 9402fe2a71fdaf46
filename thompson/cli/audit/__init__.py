"""`thompson audit`.

files.py      which files to read, and where an import leads
sources.py    the patterns in a file, and the calls that are made on them. It reads the statements,
              expressions.py the expressions, and constants.py the operations on strings.
values.py     what an expression may stand for
timing.py     confirming a finding on `re`, by stopwatch.py in a child process
cases.py      from the patterns to the ranked findings
report.py     those for a person, and formats.py for a program, in the words of wording.py
"""

import math
import sys
from argparse import ArgumentParser, Namespace
from typing import get_args

from rich.console import Console
from rich.progress import Progress

from thompson.auditing.finding import Mode
from thompson.cli.audit import formats, report
from thompson.cli.audit.cases import audit_files, audit_pattern
from thompson.terminal import printable, write_whole

EXAMPLES = ["src", r"-e '^(\w+\s?)*$'", r"-e '\s+$' --mode match", "src --sarif -o audit.sarif"]
MAX_LENGTH = 5_000  # characters; nearly every quadratic pattern needs more, and no cubic one does


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="PATH", help="Python files, or folders of them")
    parser.add_argument("-e", "--pattern", help="audit this one pattern instead")
    parser.add_argument(
        "--mode", choices=get_args(Mode), help="the call that is made on it (default: search)"
    )
    parser.add_argument(
        "--max-length",
        type=float,
        metavar="N",
        help="report a pattern if a text of at most N characters takes a second; inf reports all "
        f"(default: {MAX_LENGTH}, and inf with -e)",
    )
    parser.add_argument(
        "--exclude", action="append", default=[], metavar="GLOB", help="skip such files and folders"
    )
    parser.add_argument(
        "-v",
        "--verbose",
        action="store_true",
        help="also list the patterns whose growth is unknown",
    )
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--json", action="store_true", help="report as JSON")
    kind.add_argument("--sarif", action="store_true", help="report as SARIF, for code scanning")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the report to this file")


def tidied(words: list[str]) -> list[str]:
    """argparse would take a pattern that starts with a dash for an option."""
    for i, word in enumerate(words[:-1]):
        if word in ("-e", "--pattern"):
            return [*words[:i], f"--pattern={words[i + 1]}", *words[i + 2 :]]
    return words


def run(options: Namespace) -> int:
    is_one = options.pattern is not None
    if is_one == bool(options.files):
        raise ValueError("audit takes either files and folders, or -e PATTERN")
    if options.mode and not is_one:
        raise ValueError("--mode goes with -e; in a file, the calls say it")
    limit = options.max_length
    if limit is None:
        limit = math.inf if is_one else MAX_LENGTH
    if not limit >= 0:
        raise ValueError(f"--max-length takes a number of characters, not {limit}")
    if is_one:
        audit = audit_pattern(options.pattern or "", options.mode or "search", limit)
    else:
        errors = Console(stderr=True)
        with Progress(console=errors, transient=True, disable=not errors.is_terminal) as progress:
            audit = audit_files(options.files, options.exclude, limit, progress.track)
    for note in audit.notes:
        print(printable(f"thompson: note: {note}"), file=sys.stderr)
    if options.json or options.sarif:
        text = formats.as_sarif(audit) if options.sarif else formats.as_json(audit)
    else:
        console = Console(force_terminal=False if options.output else None)
        text = (
            report.one_pattern(audit, console)
            if is_one
            else report.project(audit, console, options.verbose)
        )
    if options.output:
        write_whole(options.output, text)
    else:
        sys.stdout.write(text)
    return int(bool(audit.reported))
