"""`install`: make the `re` module search with thompson, for a whole program.

Patterns and matches stay objects of `re`'s own types; hooks.py sends their searches to us. Every
function of `re` gets its pattern from `re._compile`, however it was imported. That is replaced too,
to save `re`'s compiling: it gives a *hollow* pattern, with our engine and no code of `re`'s. Any
other pattern is *adopted*, and gets its engine when it is first used.
"""

import _sre
import _thread
import os
import re
import sys
from operator import index
from typing import Any

from thompson.api import hooks
from thompson.api.lookalike import make_alike
from thompson.api.pattern import new_pattern, remember
from thompson.api.scanner import Scanner, lexicon_pattern
from thompson.engines.strategy import Config, CoreStrategy
from thompson.errors import UnsupportedError, error, warn_caller
from thompson.syntax.flags import BACKREFS, DEBUG
from thompson.syntax.parser import parse, parse_again
from thompson.syntax.tree import Tree

BUDGET_VARIABLE = "THOMPSON_BUDGET"
# Steps. tests/benchmarks/references.py shows that `re` does less than this in five seconds.
USUAL_BUDGET = 6_000_000_000
ENDLESS_BUDGET = 2**60  # decades of work, and still safe to add to
_ADVICE = (
    "; a larger budget can be set with thompson.install(budget=STEPS), "
    f"thompson run --budget STEPS or {BUDGET_VARIABLE}=STEPS, and is now {{:,}}"
)

_re: Any = re
_own_compile = _re._compile
_own_scanner = _re.Scanner
_cache = _re._cache  # so that `re.purge` empties it
_NO_CODE = [_re._constants.FAILURE, _re._constants.SUCCESS]
_hooking = _thread.allocate_lock()  # a second thread would take the hooks for `re`'s own methods
_for_patterns = Config()
_for_phrases = Config(use_unfolding=False)


def install(budget: float | None = None) -> None:
    """Make the `re` module itself search with thompson, throughout this process.

    That includes patterns that are already compiled. Every pattern may then have backreferences.

    Args:
        budget: The steps after which a call raises `BudgetError`, if its pattern is not `linear`.
            The default is the environment variable `THOMPSON_BUDGET`, or else six billion.

    Raises:
        RuntimeError: This interpreter's `re` is not built as expected. Nothing has changed.
        ValueError: The budget is not a positive number.

    Example:
        >>> import re
        >>> install()
        >>> re.search("(a+)+b", "a" * 100) is None
        True
        >>> uninstall()
    """
    steps = _budget_in_environment() if budget is None else steps_of(budget)
    with _hooking:
        hooks.hook()
        make_alike()
    for config in (_for_patterns, _for_phrases):
        config.backrefs_budget = steps
        config.budget_advice = _ADVICE.format(steps)
    hooks.set_adopting(_adopt)
    _re._compile = _compile
    _re.Scanner = _InstalledScanner
    re.purge()


def uninstall() -> None:
    """Undo `install`. Patterns that were compiled in between keep searching with thompson.

    Example:
        >>> uninstall()
    """
    hooks.set_adopting(None)
    _re._compile = _own_compile
    _re.Scanner = _own_scanner
    re.purge()


def steps_of(budget: float | str) -> int:
    mistake = f"the budget must be a number of steps, such as 1e10 or inf, not {budget!r}"
    try:
        steps = float(budget)
    except (TypeError, ValueError) as cause:
        raise type(cause)(mistake) from None
    except OverflowError:
        return ENDLESS_BUDGET
    if not steps >= 0:
        raise ValueError(mistake)
    return int(min(steps, ENDLESS_BUDGET))


def _budget_in_environment() -> int:
    """A mistake only warns, since an error at start-up would leave the program to `re`."""
    try:
        return steps_of(os.environ.get(BUDGET_VARIABLE) or USUAL_BUDGET)
    except ValueError as mistake:
        warn_caller(f"{BUDGET_VARIABLE} is ignored: {mistake}", RuntimeWarning)
        return USUAL_BUDGET


def _engine(tree: Tree) -> Any:
    return new_pattern(CoreStrategy(tree, True, 0, _for_patterns))


def _hollow(engine: Any) -> Any:
    numbers = dict(engine.groupindex)
    names = hooks.group_names(engine.groups, numbers)
    pattern = _sre.compile(engine.pattern, engine.flags, _NO_CODE, engine.groups, numbers, names)
    hooks.attach(pattern, engine, True)
    return pattern


def _leave_to_re(pattern: Any, refusal: error) -> None:
    hooks.attach(pattern, None, False)
    source = pattern.pattern or refusal.pattern
    message = f"the pattern {source!r:.200} is left to re, with no guarantee: {refusal.msg}"
    warn_caller(message, RuntimeWarning)


def _compile(pattern: Any, flags: Any) -> Any:
    if not isinstance(pattern, (str, bytes)):
        return _own_compile(pattern, flags)  # it is compiled already, or an error
    key = type(pattern), pattern, index(flags)
    found = _cache.get(key)
    if found is None:
        try:
            engine = _engine(parse(pattern, key[2]))
        except UnsupportedError as refusal:
            found = _own_compile(pattern, flags)
            _leave_to_re(found, refusal)
            return found
        found = _hollow(engine)
        remember(_cache, key, found)
        if key[2] & DEBUG:
            _own_compile(pattern, flags)  # for what it prints
    return found


_compile.__module__ = "re"  # pickles of patterns name this function


def _adopt(pattern: Any) -> None:
    if pattern.pattern is None or sys.is_finalizing():  # it was built from a tree, or time is up
        hooks.attach(pattern, None, False)
        return
    try:
        engine = _engine(parse_again(pattern.pattern, pattern.flags))
    except error as refusal:
        _leave_to_re(pattern, refusal)
    else:
        hooks.attach(pattern, engine, False)


class _InstalledScanner(Scanner):
    def __init__(self, lexicon: Any, flags: int = 0) -> None:
        self.lexicon = lexicon
        try:
            self.scanner = _hollow(lexicon_pattern(lexicon, flags | BACKREFS, _for_phrases))
        except UnsupportedError as refusal:
            self.scanner = _own_scanner(lexicon, flags).scanner
            _leave_to_re(self.scanner, refusal)
