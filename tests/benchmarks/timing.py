"""What the benchmarks share."""

import os
import subprocess
import sys
import time


def seconds(work, repeats=3):
    """The best of several runs."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def in_turns(*works, least=3, budget=0.3):
    """The best time of each. They take turns, so that a change in the machine's speed hits all."""
    rounds, deadline = [], time.perf_counter() + budget
    while len(rounds) < least or time.perf_counter() < deadline:
        rounds.append([seconds(work, 1) for work in works])
    return [min(times) for times in zip(*rounds, strict=True)]


def in_new_process(program):
    """What a fresh interpreter prints. There, `peak()` and `held()` give its memory in MB."""
    kilobytes = "int(open('/proc/self/status').read().split(field)[1].split()[0])"
    peak = f"def peak(field='VmHWM:'): return {kilobytes} / 1024\nheld = lambda: peak('VmRSS:')\n"
    return subprocess.check_output([sys.executable, "-c", peak + program], text=True).strip()


def code(source):
    """A pattern as a cell of a table."""
    return f"`{source}`".replace("|", "\\|")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*names):
    print()
    row(*names)
    row(*["---"] * len(names))


def run_parts(*parts):
    """Run the parts named on the command line, or all. A folder there is for `given_puzzles`."""
    names = [part.__name__ for part in parts]
    chosen = [word for word in sys.argv[1:] if not os.path.isdir(word)]
    if unknown := set(chosen) - set(names):
        sys.exit(f"there is no part {unknown.pop()}; choose from {', '.join(names)}")
    for part in parts:
        if part.__name__ in chosen or not chosen:
            part()
