"""`install`: make the `re` module search with thompson, for a whole program.

Patterns and matches stay objects of `re`'s own types; hooks.py sends their searches to us. Every
function of `re` gets its pattern from `re._compile`, however it was imported. That is replaced too,
to save `re`'s compiling: it gives a *hollow* pattern, with our engine and no code of `re`'s. Any
other pattern is *adopted*, and gets its engine when it is first used.
"""

import _sre
import _thread
import gc
import re
import sys
from operator import index
from typing import Any

import _thompson_startup
from thompson.api import hooks, limits, lookalike
from thompson.api.importing import ImportWatch
from thompson.api.pattern import new_pattern, remember
from thompson.api.scanner import pattern_as_in_re
from thompson.api.unprotected import (
    HAS_BUDGET,
    UNKNOWN_PLACE,
    Place,
    Unprotected,
    leave,
    left_to,
    note,
    note_budget,
    noted,
    place_of_caller,
)
from thompson.engines.machinery import get_process_timeout, set_process_timeout
from thompson.engines.strategy import Config, CoreStrategy
from thompson.errors import UnsupportedError, error, warn_gently
from thompson.syntax.dialects import RE_UNDER_INSTALL
from thompson.syntax.flags import DEBUG
from thompson.syntax.parser import parse_again, parse_in
from thompson.syntax.tree import Tree

REGEX_VARIABLE = "THOMPSON_REGEX"
OLDEST_TESTED = 3, 11
NEWEST_TESTED = 3, 15  # raise it only when .ci/platforms passes on the new one
_ADVICE = (
    "; a larger budget can be set with thompson.install(budget=STEPS), "
    f"thompson run --budget STEPS or {limits.BUDGET_VARIABLE}=STEPS, and is now {{:,}}"
)

_re: Any = re
_own_compile = _re._compile
_own_init_scanner = _re.Scanner.__init__
_cache = _re._cache  # so that `re.purge` empties it
_NO_CODE = [_re._constants.FAILURE, _re._constants.SUCCESS]
_hooking = _thread.allocate_lock()  # a second thread would take the hooks for `re`'s own methods
_for_patterns = Config()
_for_phrases = Config(use_unfolding=False)
_takeovers: list[Any] = []  # one for each time that `regex` has been imported
_why_declined = ""  # set once `install` has found that it must leave `re` alone


def install(
    budget: float | None = None, timeout: float | None = None, regex: bool | None = None
) -> None:
    """Make the `re` module itself search with thompson, throughout this process.

    That includes patterns that are already compiled. Every pattern may then have backreferences.
    On a Python that thompson was not tested with, it changes nothing, and warns once.

    Args:
        budget: The steps after which a call raises `BudgetError`, if its pattern is not `linear`.
            The default is the environment variable `THOMPSON_BUDGET`, or else six billion.
        timeout: The seconds of work after which any call raises `TimeoutError`, unless it has a
            timeout of its own. The default is that of an earlier call, or else the environment
            variable `THOMPSON_TIMEOUT`, or else none.
        regex: Whether to do the same for the `regex` module, now or when it is imported. The
            default is that of an earlier call, or else the variable `THOMPSON_REGEX`, or else no.

    Raises:
        RuntimeError: This interpreter's `re` is not built as expected. Nothing has changed.
        ValueError: The budget or the timeout is not a positive number.

    Example:
        >>> import re
        >>> install()
        >>> re.search("(a+)+b", "a" * 100) is None
        True
        >>> uninstall()
    """
    if budget is None:
        budget = limits.in_environment(limits.BUDGET_VARIABLE, limits.steps_of, limits.USUAL_BUDGET)
    if timeout is None:
        timeout = get_process_timeout() or limits.in_environment(
            limits.TIMEOUT_VARIABLE, limits.seconds_of, limits.NO_TIMEOUT
        )
    steps = limits.steps_of(budget)
    seconds = limits.seconds_of(timeout)
    takes_regex = _thompson_startup.is_on(REGEX_VARIABLE) if regex is None else regex
    if doubt := _doubt_about_re():
        _decline(doubt)
        if not takes_regex:
            return
    else:
        _take_over_re()
    for config in (_for_patterns, _for_phrases):
        config.backrefs_budget = steps
        config.budget_advice = _ADVICE.format(steps)
    set_process_timeout(0 if seconds == limits.NO_TIMEOUT else seconds)
    if takes_regex:
        _regex_watch.start()
    elif regex is not None:
        _give_back_regex()


def _take_over_re() -> None:
    with _hooking:
        hooks.hook()
        lookalike.make_alike()
    hooks.set_adopting(_adopt)
    _re._compile = _compile
    _re.Scanner.__init__ = _init_scanner
    re.purge()


def _take_over_regex(package: Any) -> None:
    is_the_real_one = hasattr(package, "DEFAULT_VERSION") and package.__name__ == "regex"
    if is_the_real_one and all(each.settings is not package for each in _takeovers):
        from thompson.api.regex.installing import Takeover

        _takeovers.append(Takeover(package, _for_patterns))
        _takeovers[-1].begin()


_regex_watch = ImportWatch("regex", _take_over_regex)


def _give_back_regex() -> None:
    _regex_watch.stop()
    while _takeovers:
        _takeovers.pop().end()


def uninstall() -> None:
    """Undo `install`. Patterns that were compiled in between keep searching with thompson.

    While any of those is alive, `re.Pattern` keeps the attributes that they need.

    Example:
        >>> uninstall()
    """
    set_process_timeout(0)
    _give_back_regex()
    hooks.set_adopting(None)
    _re._compile = _own_compile
    _re.Scanner.__init__ = _own_init_scanner
    re.purge()
    with _hooking:
        if not hooks.hollow_patterns():
            lookalike.undo()


def unprotected() -> list[Unprotected]:
    r"""List the patterns of this process that are outside the guarantee of linear time.

    They are those that thompson has compiled with a budget, and under `install` those that it has
    left to `re` or `regex`. If it has declined to change a module, they are all of its own.

    Returns:
        A record for each, with its `pattern`, `flags`, `file`, `line` and `reason`. `str` makes
        one line of it. Of those that one line of code has compiled, only the first 512 are listed.

    Example:
        >>> doubled = compile(r"(\w+) \1", BACKREFS)
        >>> [each.reason for each in unprotected() if each.pattern == doubled.pattern][0]
        'it has a backreference, so only a budget bounds its time'
    """
    for takeover in _takeovers:
        takeover.note_those_alive()
    if _why_declined:
        reason = left_to("re", _why_declined)
        of_re = [Unprotected(each.pattern, each.flags, UNKNOWN_PLACE, reason) for each in _alive()]
        return noted() + of_re
    if hooks.is_adopting():
        for pattern in _alive():
            if hooks.link_of(pattern) is None:
                _adopt(pattern, warns=False)
    return noted()


def _alive() -> list[Any]:
    return [each for each in gc.get_objects() if type(each) is re.Pattern]


def _doubt_about_re() -> str:
    """Why thompson's answers might not be those of this `re`. Empty if there is no doubt."""
    major, minor = sys.version_info[:2]
    if not OLDEST_TESTED <= (major, minor) <= NEWEST_TESTED:
        return f"this release of thompson was not tested with Python {major}.{minor}"
    if unknown := lookalike.unknown_attributes():
        return f"this release of thompson does not know re.Pattern.{unknown[0]}"
    return ""


def _decline(why: str) -> None:
    global _why_declined
    if not _why_declined:
        _why_declined = why
        warn_gently(f"every pattern is left to re, with no guarantee: {why}")


def _engine(tree: Tree) -> Any:
    return new_pattern(CoreStrategy(tree, True, 0, _for_patterns))


def _hollow(engine: Any) -> Any:
    numbers = dict(engine.groupindex)
    names = hooks.group_names(engine.groups, numbers)
    pattern = _sre.compile(engine.pattern, engine.flags, _NO_CODE, engine.groups, numbers, names)
    hooks.attach(pattern, engine, True)
    if not engine.linear:
        note_budget(engine)
    return pattern


def _leave_to_re(pattern: Any, refusal: error, place: Place, warns: bool = True) -> None:
    hooks.attach(pattern, None, False)
    leave(pattern.pattern or refusal.pattern, pattern.flags, "re", refusal.msg, place, warns)


def _compile(pattern: Any, flags: Any) -> Any:
    if not isinstance(pattern, (str, bytes)):
        return _own_compile(pattern, flags)  # it is compiled already, or an error
    key = type(pattern), pattern, index(flags)
    found = _cache.get(key)
    if found is None:
        try:
            engine = _engine(parse_in(RE_UNDER_INSTALL, pattern, key[2]))
        except UnsupportedError as refusal:
            found = _own_compile(pattern, flags)
            _leave_to_re(found, refusal, place_of_caller())
            return found
        found = _hollow(engine)
        if key[2] & DEBUG:
            _own_compile(pattern, flags)  # for what it prints
        else:
            remember(_cache, key, found)
    return found


_compile.__module__ = "re"  # pickles of patterns name this function


def _adopt(pattern: Any, warns: bool = True) -> None:
    if sys.is_finalizing():  # too late to compile
        hooks.attach(pattern, None, False)
        return
    if pattern.pattern is None:
        _leave_to_re(pattern, error("re has built it without a text"), UNKNOWN_PLACE, warns=False)
        return
    try:
        engine = _engine(parse_again(pattern.pattern, pattern.flags))
    except error as refusal:
        _leave_to_re(pattern, refusal, UNKNOWN_PLACE, warns)
        return
    hooks.attach(pattern, engine, False)
    if not engine.linear:
        note(pattern.pattern, pattern.flags, UNKNOWN_PLACE, HAS_BUDGET)


def _init_scanner(scanner: Any, lexicon: Any, flags: int = 0) -> None:
    try:
        scanner.scanner = _hollow(pattern_as_in_re(lexicon, index(flags), _for_phrases))
        scanner.lexicon = lexicon
    except UnsupportedError as refusal:
        _own_init_scanner(scanner, lexicon, flags)
        _leave_to_re(scanner.scanner, refusal, place_of_caller())
