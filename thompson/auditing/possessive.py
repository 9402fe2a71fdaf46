"""Make a repeat possessive, where that is proved to change no match and to lower the growth.

A greedy repeat of one set gives a character back only when going on has failed. If there is no
place at which going on fails and stopping succeeds, then giving back never leads to a match.
"""

from thompson.auditing import counts
from thompson.auditing.automaton import Automaton
from thompson.auditing.finding import Finding, Mode
from thompson.auditing.form import Form
from thompson.auditing.graphs import Effort, TooHard
from thompson.auditing.places import Places
from thompson.auditing.verdict import EFFORT, audit
from thompson.syntax import tree
from thompson.syntax.parser import parse_with_spans

# `search` is `match` at each position in turn.
_MODES: tuple[Mode, ...] = ("match", "fullmatch", "findall")


def with_possessive_repeats(finding: Finding) -> Finding | None:
    """The finding for a pattern with the same matches and groups, if there is a faster one."""
    if finding.growth not in ("polynomial", "exponential"):
        return None
    pattern = finding.pattern
    plus = "+" if isinstance(pattern, str) else b"+"
    for end in sorted(_ends_of_safe_repeats(finding), reverse=True):
        pattern = pattern[:end] + plus + pattern[end:]
    if pattern == finding.pattern:
        return None
    other = audit(pattern, finding.flags, finding.mode)
    if other.degree is not None and (finding.degree is None or other.degree < finding.degree):
        return other
    return None


def _ends_of_safe_repeats(finding: Finding) -> list[int]:
    parsed, spans = parse_with_spans(finding.pattern, finding.flags)
    if parsed.recalls:
        return []
    nodes = tree.descendants(parsed.root)
    atomic = {node.children[0] for node in nodes if isinstance(node, tree.Atomic)}
    candidates = {
        node
        for node in nodes
        if isinstance(node, tree.Repeat) and node.greedy and node.most == tree.UNBOUNDED
        if isinstance(node.children[0], tree.Chars) and node not in atomic
        if spans[node][0] in finding.spans
    }
    effort = Effort(EFFORT)
    form = Form(parsed, spans, counts.unchanged, None)
    try:
        for mode in _MODES:
            candidates -= _gaining_by_giving_back(Automaton(form, mode, effort), effort)
    except TooHard:
        return []
    return [spans[node][0][1] for node in candidates]


def _gaining_by_giving_back(automaton: Automaton, effort: Effort) -> set[tree.Node]:
    nodes, states = automaton.nodes, automaton.nfa.states
    gaining = set()
    loops = [
        node
        for node in nodes
        if node.kind == "split" and nodes[node.next].source in automaton.form.enclosures
        if states[nodes[node.next].state].next == node.state
    ]
    places = Places(automaton, effort).of_all_texts(automaton.symbols.everything)
    effort.spend(len(places) * len(loops))
    for place in places:
        facing = 0
        for symbols in place.onward.values():
            facing |= symbols
        for loop in loops:
            body = nodes[loop.next]
            finishing = place.finishing[loop.scope]
            if facing & body.symbols and loop.next not in finishing and loop.other in finishing:
                gaining.add(automaton.form.enclosures[body.source][-1].node)
    return gaining
