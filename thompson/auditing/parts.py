"""Which parts of the pattern a pumped word runs through."""

from thompson.auditing.ambiguity import EXPONENTIAL, Ambiguity, Pump
from thompson.auditing.automaton import CallNFA
from thompson.auditing.form import Enclosure
from thompson.syntax.tree import Repeat

Nest = tuple[Enclosure, ...]  # what one set lies in, outermost first


def competing_parts(automaton: CallNFA, found: Ambiguity) -> list[Enclosure]:
    """In the order of the pattern, an outer part before those inside it."""
    parts: set[Enclosure] = set()
    for pump in found.pumps:
        one, other = (_nests(automaton, pump, cycle) for cycle in (0, 1))
        if found.degree == EXPONENTIAL:
            parts |= _where_they_part(one, other)
        else:
            parts.update(_loops_around(one)[-1:] + _loops_around(other)[-1:])
    return sorted(parts, key=lambda part: (part.span[0], -part.span[1]))


def _nests(automaton: CallNFA, pump: Pump, cycle: int) -> list[Nest]:
    sets = [automaton.states[step.consumers[cycle]].source for step in pump.steps]
    return [automaton.form.enclosures[each] for each in sets if each in automaton.form.enclosures]


def _loops_around(nests: list[Nest]) -> list[Enclosure]:
    """The repeats that have all these sets inside them, outermost first."""
    loops = [each for each in nests[0] if isinstance(each.node, Repeat)] if nests else []
    return [loop for loop in loops if all(loop in nest for nest in nests)]


def _where_they_part(one: list[Nest], other: list[Nest]) -> set[Enclosure]:
    """The loop that two cycles go round, and the parts inside it that only one of them takes."""
    loops = _loops_around(one + other)
    ones, others = ({each for nest in nests for each in nest} for nests in (one, other))
    if ones != others:
        return {*loops[-1:], *(ones ^ others)}
    inner = {each for each in ones if isinstance(each.node, Repeat) and each not in loops}
    return {*loops[-1:], *inner} if inner else set(loops[-2:])
