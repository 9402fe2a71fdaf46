"""What thompson does when any Python starts. thompson.pth and thompson.start call it.

It stands outside the package, so that a program which asks for nothing does not import that.
"""

import os
import sys

SWITCH = "THOMPSON_INSTALL"
_OFF = ("", "0", "false", "no", "off")


def start() -> None:
    if os.environ.get(SWITCH, "").strip().lower() not in _OFF:
        _install()
    if os.environ.get("THOMPSON_AUDIT_FOLDER"):
        _record()


def _install() -> None:
    try:
        from thompson import install

        install()
    except (ImportError, RuntimeError) as cause:  # as in a subinterpreter, or on an untested Python
        if sys.stderr is not None:
            print(f"thompson: {SWITCH} is ignored in this interpreter: {cause}", file=sys.stderr)


def _record() -> None:
    try:
        from thompson.auditing import recorder
    except ImportError:  # in a subinterpreter
        return
    recorder.start()
