"""The `thompson` command."""

import argparse
import sys
from collections.abc import Sequence
from typing import Any

import thompson
from thompson.terminal import printable, run_command, write_whole

_EXAMPLES = {
    "trace": ["'(a|b)*c' abc", "--mode fullmatch --policy leftmost 'a*a*' aa -o trace.svg"],
    "explain": [r"'\d+(\.\d+)?'", "--dot '(a|b)*abb' | dot -Tpng -o nfa.png"],
    "compare": ["'(a|b)*' '(a*b*)*'", r"'\d+' '[0-9]+'"],
    "grep": [r"-rn 'def \w+' src", "-ic error log.txt"],
}


def _show(view: Any, options: argparse.Namespace) -> None:
    from rich.console import Console

    from thompson.trace.saving import as_html, as_svg

    if options.output is None:
        console = Console()
        with console.capture() as captured:
            console.print(view)
        sys.stdout.write(captured.get())
    elif options.output.lower().endswith(".svg"):
        write_whole(options.output, as_svg(view, f"thompson {options.command}"))
    elif options.output.lower().endswith((".html", ".htm")):
        write_whole(options.output, as_html(view))
    else:
        raise ValueError(f"{options.output}: --output takes a .svg or .html file")


def _trace(options: argparse.Namespace) -> int:
    from thompson.trace import Trace

    _show(Trace(options.pattern, options.text, options.mode, options.policy), options)
    return 0


def _explain(options: argparse.Namespace) -> int:
    from thompson.automata import minimal_dfa
    from thompson.trace import Explanation, to_dot

    if not options.dot:
        _show(Explanation(options.pattern), options)
        return 0
    nfa = thompson.build_nfa(thompson.to_postfix(thompson.parse(options.pattern)))
    graph = to_dot(minimal_dfa(nfa) if options.dfa else nfa)
    if options.output:
        write_whole(options.output, graph)
    else:
        sys.stdout.write(graph)
    return 0


def _compare(options: argparse.Namespace) -> int:
    from thompson.automata import compare

    result = compare(options.first, options.second, options.alphabet)
    if result.equivalent:
        print("equivalent: they match the same texts in full")
    elif result.first_contains_second:
        print("different: the first matches all that the second does, and more")
    elif result.second_contains_first:
        print("different: the second matches all that the first does, and more")
    else:
        print("different: each matches something that the other does not")
    for name, text in (("first", result.only_first), ("second", result.only_second)):
        if text is not None:
            print(f"only the {name} matches {text!r}")
    return int(not result.equivalent)


def _grep(options: argparse.Namespace) -> int:
    from thompson.grep import Grep

    return Grep(options).run()


def _parser() -> argparse.ArgumentParser:
    def examples(*names: str) -> str:
        lines = [f"  thompson {name} {example}" for name in names for example in _EXAMPLES[name]]
        return "\n".join(["examples:", *lines])

    style = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(
        "thompson",
        description="Regular expressions in linear time, and how they work.",
        epilog=examples(*_EXAMPLES),
        formatter_class=style,
    )
    parser.add_argument("--version", action="version", version=f"thompson {thompson.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, run: Any, text: str) -> argparse.ArgumentParser:
        added = commands.add_parser(
            name, help=text, description=text, epilog=examples(name), formatter_class=style
        )
        added.set_defaults(run=run)
        return added

    trace = command("trace", _trace, "show the construction, then the match symbol by symbol")
    explain = command("explain", _explain, "show the tree, postfix, NFA, minimal DFA and engine")
    for each in (trace, explain):
        each.add_argument("pattern")
        each.add_argument("-o", "--output", metavar="FILE", help="save as .svg or .html")
    trace.add_argument("text")
    trace.add_argument("--mode", choices=["search", "match", "fullmatch"], default="search")
    trace.add_argument(
        "--policy",
        choices=["priority", "leftmost"],
        default="priority",
        help="which path survives a merge (default: priority, as in re)",
    )
    explain.add_argument("--dot", action="store_true", help="print the NFA for Graphviz")
    explain.add_argument("--dfa", action="store_true", help="with --dot, the minimal DFA instead")

    compare = command("compare", _compare, "say whether two patterns match the same texts")
    compare.add_argument("first")
    compare.add_argument("second")
    compare.add_argument("--alphabet", help="consider only texts made of these characters")

    grep = command("grep", _grep, "print the lines that match")
    grep.add_argument("pattern")
    grep.add_argument("files", nargs="*", metavar="FILE", help="default: standard input")
    for short, long, text in (
        ("-i", "--ignore-case", "ignore case"),
        ("-v", "--invert-match", "select the lines that do not match"),
        ("-n", "--line-number", "number the lines"),
        ("-c", "--count", "only count the lines"),
        ("-o", "--only-matching", "print only the matches"),
        ("-l", "--files-with-matches", "print only the names of files"),
        ("-r", "--recursive", "search the files in folders"),
    ):
        grep.add_argument(short, long, action="store_true", help=text)
    grep.add_argument("--color", choices=["auto", "always", "never"], default="auto")
    return parser


def _point_at(error: thompson.error) -> None:
    from rich.cells import cell_len

    print(f"thompson: {printable(str(error))}", file=sys.stderr)
    if isinstance(error.pattern, str) and error.pos is not None:
        before = printable(error.pattern[max(error.pos - 50, 0) : error.pos])
        after = printable(error.pattern[error.pos : error.pos + 25])
        print(f"  {before}{after}\n  {' ' * cell_len(before)}^", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    def run() -> int:
        parser = _parser()
        options, rest = parser.parse_known_args(arguments)
        # As with grep, files may follow options that follow the pattern.
        if (
            rest
            and options.command == "grep"
            and all(word[:1] != "-" or word == "-" for word in rest)
        ):
            options.files += rest
        elif rest:
            parser.error(f"unrecognized arguments: {printable(' '.join(rest))}")
        try:
            return int(options.run(options))
        except thompson.error as error:
            _point_at(error)
            return 2

    return run_command("thompson", run, ValueError)
