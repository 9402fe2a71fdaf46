"""`thompson explain`."""

import sys
from argparse import ArgumentParser, Namespace

import thompson
from thompson.automata import minimal_dfa
from thompson.cli.showing import add_output, show
from thompson.terminal import write_whole
from thompson.trace import Explanation, to_dot

EXAMPLES = [r"'\d+(\.\d+)?'", "--dot '(a|b)*abb' | dot -Tpng -o nfa.png"]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("pattern", help="a regular expression")
    add_output(parser)
    parser.add_argument("--dot", action="store_true", help="print the NFA for Graphviz")
    parser.add_argument("--dfa", action="store_true", help="with --dot, the minimal DFA instead")


def run(options: Namespace) -> int:
    if not options.dot:
        show(Explanation(options.pattern), options)
        return 0
    nfa = thompson.build_nfa(thompson.to_postfix(thompson.parse(options.pattern)))
    graph = to_dot(minimal_dfa(nfa) if options.dfa else nfa)
    if options.output:
        write_whole(options.output, graph)
    else:
        sys.stdout.buffer.write(graph.encode("utf-8", "backslashreplace"))  # as Graphviz expects
    return 0
