"""Another thread writes to the buffer that is being searched. `.ci/sanitize` checks the reads."""

import re
import sys
import threading
import time
from contextlib import contextmanager
from random import Random

import pytest

from tests.regex.engines import VARIANTS, forced, observe

SIZE = 150_000  # long enough that a search lets go of the GIL
ANSWERS = 8
MOST_TRIES = 200  # a search may raise if it reads a place twice, but most do not
CASES = [  # pattern, text, the places that change
    (rb"[ce][ab]*[df][ab]*", b"c" + b"a" * SIZE + b"d", [0]),
    (rb"([ce])([ab]*)([df])", b"c" + b"ab" * (SIZE // 2) + b"d", [0, SIZE // 2, SIZE + 1]),
    (rb"(?=(c[ab]*d))(?>(c)a*)(?<=(ca*))d|(a{50}) ", b"c" + b"a" * SIZE + b"d", [0, 999, SIZE + 1]),
    (rb"\b(\w+) (\w{2,9})$|(?:cd)+a", b"ab cd" * (SIZE // 5), range(0, SIZE, 997)),
]


@contextmanager
def scribbling(data, places):
    original, stop, rng = bytes(data), threading.Event(), Random(0)
    writes = []

    def scribble():
        while not stop.is_set():
            place = rng.choice(places)
            data[place] = rng.choice([original[place], ord(" ")])
            writes.append(place)
            time.sleep(0)

    interval, writer = sys.getswitchinterval(), threading.Thread(target=scribble)
    sys.setswitchinterval(1e-4)
    writer.start()
    try:
        yield writes
    finally:
        stop.set()
        writer.join()
        sys.setswitchinterval(interval)


@pytest.mark.slow
@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(("source", "text", "places"), CASES, ids=range(len(CASES)))
def test_spans_stay_inside_and_the_pattern_is_unharmed(variant, source, text, places):
    pattern, data = forced(variant, source), bytearray(text)
    answered = 0
    with scribbling(data, places) as writes:
        for _ in range(MOST_TRIES):
            if answered >= ANSWERS and writes:
                break
            pattern.search(b"ca " * 3000)  # false starts, after which a DFA runs both ways
            try:
                matches = [pattern.search(data), *pattern.finditer(data)]
            except RuntimeError as error:
                assert str(error) == "the text changed during the search"
                continue
            answered += 1
            for found in filter(None, matches):
                assert 0 <= found.start() <= found.end() <= len(data)
                assert all(s == (-1, -1) or 0 <= s[0] <= s[1] <= len(data) for s in found.regs)
    assert answered >= ANSWERS and writes
    data[:] = text
    assert observe(pattern, data) == observe(forced("auto", source), text)
    if b"(?<" not in source:
        for short in (b"caabd", b"c ad", b" aad", b"ab cd", b"cdcda  b"):
            assert observe(pattern, short) == observe(re.compile(source), short)
