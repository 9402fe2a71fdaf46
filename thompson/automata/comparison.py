"""Whether two patterns match the same texts, or give the same results in a call."""

from dataclasses import dataclass
from typing import Any, get_args

from thompson.automata.classes import Symbols, text_of_codes
from thompson.automata.dfa import MAX_STATES, are_text, determinize_together, too_many_states
from thompson.automata.graphs import Effort, TooHard, without_collecting
from thompson.automata.positions import as_nfa, regular
from thompson.automata.product import Pair, reachable_pairs
from thompson.automata.results import Difference, Mode, Results, check_mode
from thompson.errors import UnsupportedError

_PAIRS_PER_STATE = 4  # a pair is far cheaper than a state of the subset construction
_UNITS_PER_STATE = 100  # of `Effort`


@dataclass(frozen=True)
class Comparison:
    """What `compare` returns.

    Attributes:
        only_first: A shortest text that only the first pattern matches, or None.
        only_second: Likewise for the second.
        differently: A shortest text that both match, but with other spans or groups, or None.
            It is looked for only if `compare` is given a `mode`.

    Example:
        >>> compare("(a|b)*", "(a*b*)*").equivalent
        True
    """

    only_first: Any
    only_second: Any
    differently: Any = None

    @property
    def equivalent(self) -> bool:
        """Whether they match the same texts, and with a `mode` also in the same way."""
        return self.counterexample is None

    @property
    def first_contains_second(self) -> bool:
        """Whether the first matches every text that the second does."""
        return self.only_second is None

    @property
    def second_contains_first(self) -> bool:
        """Whether the second matches every text that the first does."""
        return self.only_first is None

    @property
    def counterexample(self) -> Any:
        """A shortest text that tells the patterns apart, or None."""
        texts = (self.only_first, self.only_second, self.differently)
        return min((text for text in texts if text is not None), key=len, default=None)


def compare(
    first: Any,
    second: Any,
    alphabet: str | bytes | None = None,
    max_states: int = MAX_STATES,
    mode: Mode | None = None,
) -> Comparison:
    """Find out whether two patterns match the same whole texts, or give the same results.

    Without a `mode`, `<.*>` and `<.*?>` are equivalent, though a search finds different parts of a
    text with them. To check that a changed pattern still does the same job, give the mode.

    Args:
        first: A string, bytes or a compiled pattern.
        second: Another.
        alphabet: The characters that texts may have. By default, all.
        max_states: The most states that an automaton may have.
        mode: A call whose results are compared, with the spans of the match and of every group:
            "search", "match", "fullmatch", or "findall", which also stands for `finditer`, `sub`
            and `split`. The groups' names are not compared.

    Returns:
        A `Comparison`.

    Raises:
        UnsupportedError: It needs more states than that, or with a `mode`, a lookbehind has a
            group inside it.

    Example:
        >>> compare("a+", "a*").counterexample
        ''
        >>> compare("<.*>", "<.*?>", mode="search").counterexample
        '<>>'
    """
    if mode is not None:
        return _compare_results([first, second], alphabet, max_states, mode)
    one, two = (d.minimized() for d in determinize_together([first, second], alphabet, max_states))
    start = (one.start, two.start)
    columns = [(column, column) for column in range(len(one.classes))]
    came_from: dict[Pair, tuple[Pair, int] | None] = {start: None}
    witnesses: dict[bool, Any] = {}  # by whether it is the first that matches
    for pair, targets in reachable_pairs(one.table, two.table, start, columns):
        in_first = pair[0] in one.accepting
        if in_first != (pair[1] in two.accepting) and in_first not in witnesses:
            witnesses[in_first] = _text_to(pair, came_from, one.alphabet)
        if len(witnesses) == 2:
            break
        for column, target in enumerate(targets):
            came_from.setdefault(target, (pair, column))
        if len(came_from) > _PAIRS_PER_STATE * max_states:
            raise too_many_states(max_states)
    return Comparison(witnesses.get(True), witnesses.get(False))


def _compare_results(patterns: list[Any], alphabet: Any, max_states: int, mode: Mode) -> Comparison:
    check_mode(mode)
    nfas = [regular(as_nfa(pattern, True)) for pattern in patterns]
    is_text = are_text(patterns) if alphabet is None else isinstance(alphabet, str)
    effort = Effort(_UNITS_PER_STATE * max_states)
    try:
        with without_collecting():
            codes = map(ord, alphabet) if isinstance(alphabet, str) else alphabet
            results = Results(nfas, Symbols(nfas, is_text, effort, codes), mode, effort)
            if results.shortest() is None:
                return Comparison(None, None)
            words = [results.shortest(kind) for kind in get_args(Difference)]
    except TooHard as reason:
        if effort.left < 0:
            raise too_many_states(max_states) from None
        raise UnsupportedError(str(reason)) from None
    return Comparison(*[None if word is None else text_of_codes(word, is_text) for word in words])


def _text_to(pair: Pair, came_from: dict[Pair, tuple[Pair, int] | None], alphabet: Any) -> Any:
    symbols = []
    while step := came_from[pair]:
        pair, column = step
        symbols.append(alphabet[column : column + 1])
    return alphabet[:0].join(reversed(symbols))
