"""What thompson costs besides matching: compiling, importing, memory, threads and Ctrl-C."""

import argparse
import random
import re
import signal
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pygments.lexers import PythonLexer

import thompson
from tests.benchmarks.timing import header, in_new_process, in_turns, row, run_parts
from tests.regex.lexers import lexer_on
from tests.regex.real_patterns import near_texts, real_patterns

RANDOM_AB = """
import random, time, thompson
text = bytearray()
for _ in range(100):
    text += random.randbytes(10**6).translate(b"ab" * 128)
before, started = peak(), time.perf_counter()
"""


def compiling():
    warnings.simplefilter("ignore")
    cases = [
        (source, flags, next(near_texts(source, flags, 1))[:30])
        for source, flags in real_patterns()
    ]

    def compile_all(engine):
        engine.purge()
        for source, flags, text in cases:
            engine.compile(source, flags | thompson.BACKREFS).search(text)

    theirs, ours = in_turns(lambda: compile_all(re), lambda: compile_all(thompson))
    row(
        "compile all the real patterns, and search a short text with each",
        f"speed-up {theirs / ours:.2f}; re takes {theirs:.1f} s",
    )


def importing():
    code = "import time; t = time.perf_counter(); import thompson; print(time.perf_counter() - t)"
    row("import thompson", f"{min(float(in_new_process(code)) for _ in range(10)) * 1e3:.0f} ms")


def pygments():
    text = Path(argparse.__file__).read_text() * 3
    lexers = [lexer_on(engine, PythonLexer)[0] for engine in (re, thompson)]
    theirs, ours = in_turns(*(lambda x=x: sum(1 for _ in x.get_tokens(text)) for x in lexers))
    row(f"Pygments on {len(text) // 1000} kB of Python", f"speed-up {theirs / ours:.2f}")


def memory():
    report = "; print(f'{peak() - before:.0f} MB more, {time.perf_counter() - started:.2f} s')"
    for pattern in (rb"[ab]*a[ab]{20}", rb"a[ab]{20}b\b\B", rb"((a)|b)*(?<=a.*)(?!.*c)"):
        found = in_new_process(f"{RANDOM_AB}thompson.search({pattern!r}, text){report}")
        row(f"`{pattern.decode()}` over 100 MB".replace("|", "\\|"), found)


def threads():
    pattern, text = thompson.compile(r"[a-z]+ \w+ing\d"), "some words going on " * 2_000_000
    with ThreadPoolExecutor(2) as pool:
        ways = (map, pool.map)
        one, two = in_turns(*(lambda way=way: [*way(pattern.search, [text] * 4)] for way in ways))
    row("two threads on 40 MB texts", f"speed-up {one / two:.2f} over one")


def interrupting():
    text, delays = random.randbytes(10**8).translate(b"ab" * 128), []
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    for source in (rb"a[ab]{20}b\b\B", rb"(?=(a|b)*(?!.*c))(?:a|b)*(?<=c.*)", rb"(?:\w\w)*\W"):
        started = time.perf_counter()
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            thompson.search(source, text)
            raise AssertionError(f"the search for {source!r} ended before the signal")
        except KeyboardInterrupt:
            delays.append(time.perf_counter() - started - 0.05)
        signal.setitimer(signal.ITIMER_REAL, 0)
    row(f"from Ctrl-C to the exception, worst of {len(delays)}", f"{max(delays) * 1e3:.0f} ms")


def leaks():
    code = """
import thompson
many = thompson.compile("(a)(b)(c)(d)(e)(?P<f>f)(?=(g+))?")
data, words = thompson.compile(rb"(\\w)+"), thompson.compile(r"(\\w+) (я)")
def calls(rounds):
    for i in range(rounds):
        many.search("xabcdefgg").groupdict(); words.sub(r"\\2\\1", "go я"); words.split("a я b")
        next(data.finditer(bytearray(b"ab c"))).regs; many.findall("abcdef"); words.match("!")
        words.sub(lambda m: m.expand(r"\\1"), "go я"); data.fullmatch(memoryview(b"ab"))
        thompson.match(f"(x{i % 600})+[я-ё]", "x1x1я")
        try: words.search(b"bytes")
        except TypeError: pass
calls(20_000); before = peak(); calls(100_000); print(f"{peak() - before:.2f} MB")
"""
    row("growth in memory over a million calls", in_new_process(code))


if __name__ == "__main__":
    header("cost", "measured")
    run_parts(compiling, importing, pygments, memory, threads, interrupting, leaks)
