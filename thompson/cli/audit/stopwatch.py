"""A script that times `re` on longer and longer texts. It imports nothing of thompson.

Its input is one Python literal. For each text it prints n, and then the seconds once it knows them.
"""

import ast
import re
import sys
import time
import warnings
from collections import deque
from typing import Any

_BEYOND_DOUBT = 0.5  # seconds


def _timed(pattern: Any, mode: str, text: Any) -> float:
    started = time.process_time()
    if mode == "findall":
        deque(pattern.finditer(text), 0)
    else:
        getattr(pattern, mode)(text)
    return time.process_time() - started


def main() -> None:
    source, flags, mode, pieces, sizes, enough = ast.literal_eval(sys.stdin.read())
    warnings.simplefilter("ignore")
    pattern = re.compile(source, flags & ~re.DEBUG)
    for n in sizes:
        text = source[:0].join(piece * n if i % 2 else piece for i, piece in enumerate(pieces))
        print(n, end=" ", flush=True)
        seconds = _timed(pattern, mode, text)
        if enough <= seconds < _BEYOND_DOUBT:  # the first use of much memory is slow by itself
            seconds = min(seconds, _timed(pattern, mode, text))
        print(seconds, flush=True)
        if seconds >= enough:
            break


if __name__ == "__main__":
    main()
