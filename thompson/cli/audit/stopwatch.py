"""A script that times `re` on longer and longer texts. It imports nothing of thompson.

Its input is one Python literal. For each text it prints n, and then the seconds once it knows them.
"""

import ast
import re
import sys
import time
import warnings
from collections import deque


def main() -> None:
    source, flags, mode, pieces, sizes, enough = ast.literal_eval(sys.stdin.read())
    warnings.simplefilter("ignore")
    pattern = re.compile(source, flags & ~re.DEBUG)
    for n in sizes:
        text = source[:0].join(piece * n if i % 2 else piece for i, piece in enumerate(pieces))
        print(n, end=" ", flush=True)
        started = time.process_time()
        if mode == "findall":
            deque(pattern.finditer(text), 0)
        else:
            getattr(pattern, mode)(text)
        seconds = time.process_time() - started
        print(seconds, flush=True)
        if seconds >= enough:
            break


if __name__ == "__main__":
    main()
