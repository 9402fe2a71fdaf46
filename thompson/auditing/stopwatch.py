"""A script that times an engine on longer and longer texts. It imports nothing of thompson.

Its input is a line with one Python literal. For each text it prints n, and then the seconds once it
knows them. It ends when its input is closed, as it is if the audit is killed.
"""

import ast
import faulthandler
import os
import signal
import sys
import time
import warnings
from collections import deque
from importlib import import_module
from typing import Any

_BEYOND_DOUBT = 0.5  # seconds


def _end_with_parent(limit: float) -> None:
    """Neither way needs the interpreter, which a search can hold for years."""
    faulthandler.dump_traceback_later(limit, exit=True)
    if sys.platform != "win32":
        import fcntl

        # Closing the pipe sends SIGIO, which by itself ends a process on Linux alone.
        signal.signal(signal.SIGIO, signal.SIG_DFL if sys.platform == "linux" else _leave)
        fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(0, fcntl.F_SETFL, os.O_ASYNC)


def _leave(*_: object) -> None:
    os._exit(1)


def _timed(pattern: Any, mode: str, text: Any, pos: int) -> float:
    started = time.process_time()
    started_on_clock = time.perf_counter()
    if mode == "findall":
        deque(pattern.finditer(text, pos), 0)
    else:
        getattr(pattern, mode)(text, pos)
    # Windows counts processor time in ticks of 16 ms, and may charge a short call a whole one.
    return min(time.process_time() - started, time.perf_counter() - started_on_clock)


def main() -> None:
    job = ast.literal_eval(sys.stdin.readline())
    _end_with_parent(job["limit"])
    warnings.simplefilter("ignore")
    sys.path += job["folders"]
    pattern = import_module(job["engine"]).compile(job["pattern"], job["flags"])
    pieces = job["pieces"]
    for n in job["sizes"]:
        text = pieces[0][:0].join(piece * n if i % 2 else piece for i, piece in enumerate(pieces))
        print(n, end=" ", flush=True)  # which fails if the audit had gone before the signal was set
        seconds = _timed(pattern, job["mode"], text, job["pos"])
        if job["enough"] <= seconds < _BEYOND_DOUBT:  # the first use of much memory is slow
            seconds = min(seconds, _timed(pattern, job["mode"], text, job["pos"]))
        print(seconds, flush=True)
        if seconds >= job["enough"]:
            break


if __name__ == "__main__":
    main()
