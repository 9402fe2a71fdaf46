"""The `thompson` command. Each subcommand is the module of its name."""

import sys
from collections.abc import Sequence
from typing import Any

import thompson
from thompson.cli.run import names_a_program, start
from thompson.terminal import parse_command, printable, run_command

_ABOUT = "Regular expressions in linear time, and how they work."
_COMMANDS = {
    "trace": "show the construction, then the match symbol by symbol",
    "explain": "show the tree, postfix, NFA, minimal DFA and engine",
    "compare": "say whether two patterns match the same texts",
    "audit": "find the patterns that can make re hang",
    "grep": "print the lines that match",
    "run": "run a Python program with thompson in place of re",
}


def _point_at(error: thompson.error) -> None:
    from rich.cells import cell_len

    print(f"thompson: {printable(str(error))}", file=sys.stderr)
    if isinstance(error.pattern, str) and error.pos is not None:
        before = printable(error.pattern[max(error.pos - 50, 0) : error.pos])
        after = printable(error.pattern[error.pos : error.pos + 25])
        print(f"  {before}{after}\n  {' ' * cell_len(before)}^", file=sys.stderr)


def _options(words: list[str]) -> Any:
    if words[:1] == ["grep"]:  # scripts depend on getopt's rules, which are not argparse's
        from thompson.cli import grep

        options = grep.read_options(words[1:])
        if not options.help:
            options.run = grep.run
            return options
        words = ["grep", "--help"]
    return parse_command("thompson", _ABOUT, _COMMANDS, words)


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words[:1] == ["run"] and names_a_program(words[1:]):
        return start(words[1:])

    def run() -> int:
        options = _options(words)
        try:
            return int(options.run(options))
        except thompson.error as error:
            _point_at(error)
            return 2

    return run_command("thompson", run, ValueError)
