"""What thompson does when any Python starts. thompson.pth and thompson.start call it.

It stands outside the package, so that a program which asks for nothing does not import that.
"""

import os
import sys

SWITCH = "THOMPSON_INSTALL"
_OFF = ("", "0", "false", "no", "off")
_QUOTES_AND_SPACE = "\"' "  # cmd.exe and some .env files leave them in a value
_has_started = False


def start() -> None:
    global _has_started
    if _has_started:  # a virtual environment's files are read twice
        return
    _has_started = True
    if is_on(SWITCH):
        install()
    if os.environ.get("THOMPSON_AUDIT_FOLDER"):
        _record()


def is_on(variable: str) -> bool:
    return os.environ.get(variable, "").strip(_QUOTES_AND_SPACE).lower() not in _OFF


def install() -> None:
    """The program runs even if that fails, as it does in a subinterpreter."""
    try:
        import thompson

        thompson.install()
    except (ImportError, RuntimeError) as cause:
        if sys.stderr is not None:
            print(f"thompson: this interpreter keeps its own re: {cause}", file=sys.stderr)


def _record() -> None:
    try:
        from thompson.auditing import recorder
    except ImportError:  # in a subinterpreter
        return
    recorder.start()
