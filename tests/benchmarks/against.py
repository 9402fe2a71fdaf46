"""This checkout's time on the other benchmarks' jobs, against another commit's, in one run.

usage: python -m tests.benchmarks.against COMMIT [PART...]

COMMIT may also be a folder with a built checkout, or a wheel for this Python. Each side is a
process of its own. They take turns on each job, and the median of the turns' ratios counts.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import warnings
from dataclasses import replace
from functools import partial

from tests.benchmarks.timing import code, header, in_turns, row
from tests.shared import ROOT

TURNS = 15
TURN_SECONDS = 0.01
# The packages come from the folder that is given, and the jobs from this checkout.
WORKER = """
import sys
sys.path.insert(0, sys.argv[1])
import nonogram, thompson
assert thompson.__file__.startswith(sys.argv[1]), thompson.__file__
del sys.path[0]
from tests.benchmarks.against import serve
serve(sys.argv[2])
"""


def each(work, items):
    return lambda: [work(item) for item in items]


def race():
    import thompson
    from tests.benchmarks.race import MODELS, own_workloads

    for name, model, source, haystack in own_workloads():
        yield (
            name,
            partial(MODELS[model], thompson.compile(source), haystack, haystack.splitlines()),
        )


def floor():
    import thompson
    from tests.benchmarks.floor import JOBS
    from tests.benchmarks.race import MODELS
    from tests.benchmarks.texts import text

    for _, model, source, name in JOBS:
        pattern, haystack = thompson.compile(source, thompson.BACKREFS), text(name)
        yield code(source), partial(MODELS[model], pattern, haystack, haystack.splitlines())


def cliffs():
    import thompson
    from tests.benchmarks.cliffs import JOBS, LENGTH, compiled, run
    from tests.benchmarks.texts import text

    for source, name, call in JOBS:
        haystack = text(name)[:LENGTH]
        shown = code(source[:40])
        yield f"{shown}, warm", partial(run, compiled(thompson, source), call, haystack)
        yield (
            f"{shown}, cold",
            lambda s=source, c=call, h=haystack: run(compiled(thompson, s), c, h),
        )


def real_patterns():
    import thompson
    from tests.benchmarks.real_patterns import compiled, lex, scan
    from tests.regex.real_patterns import real_patterns

    warnings.simplefilter("ignore")
    sources = sorted(real_patterns(), key=repr)[::10]
    patterns = [compiled(thompson, *pair) for pair in sources]
    yield "compile", lambda: [compiled(thompson, *pair) for pair in sources]
    yield "compile, then `findall`", lambda: [scan(compiled(thompson, *pair)) for pair in sources]
    yield "`findall`, warm", lambda: [scan(pattern) for pattern in patterns]
    yield "`match`, warm", lambda: [lex(pattern) for pattern in patterns]


def many_and_long():
    import thompson
    from tests.benchmarks.cliffs import rules
    from tests.benchmarks.many_and_long import STREAMED, lists
    from tests.benchmarks.texts import text

    for name, sources, texts in lists():
        yield name, each(thompson.Set(sources).matches, texts)
    sources, texts = rules()
    patterns = [*map(thompson.compile, sources)]
    yield "1,200 rules, one by one", lambda: [p.search(t) for t in texts[:100] for p in patterns]
    whole = text("source")[: 2**20].encode()
    pieces = [whole[at : at + 2**16] for at in range(0, len(whole), 2**16)]
    for source in STREAMED:
        pattern = thompson.compile(source)
        yield f"a stream of `{source.decode()}`", lambda p=pattern: [*p.stream().scan(pieces)]


def hostile():
    from tests.benchmarks.hostile import PAIRS, SHORT, run

    for source, call, (prefix, part, suffix) in PAIRS:
        haystack = prefix + part * (SHORT // len(part)) + suffix
        yield code(source), partial(run, source, call, haystack)


def puzzles():
    import nonogram
    from tests.benchmarks.easy_puzzles import line_solvable
    from tests.benchmarks.puzzles import dominoes, drawing, noise, tournament_like

    easy = line_solvable(50, 0.7)
    drawn = [drawing(seed) for seed in (1, 2, 4)]  # seed 0 is never settled
    yield "line logic, 50 × 50", partial(nonogram.solve, easy)
    yield "a first hint", partial(nonogram.hint, easy)
    yield "10- to 18-Dom", each(nonogram.solve, [dominoes(n) for n in range(10, 19)])
    yield "noise, 30 × 30", each(nonogram.solve, [noise(30, 0.4, seed) for seed in range(5)])
    yield "60 like TAAI's", each(partial(nonogram.solve, max_solutions=1), tournament_like(60))
    yield "drawings, solved", each(nonogram.solve, [replace(p, goal=None) for p in drawn])
    yield "drawings, checked", each(nonogram.check, drawn)
    yield "generating", each(partial(nonogram.generate, 15, "probe", 1), range(20))


PARTS = {
    part.__name__: part
    for part in (race, floor, cliffs, real_patterns, many_and_long, hostile, puzzles)
}


def serve(part):
    """Name each job, and time it for as long as the other end asks for that."""
    if hasattr(os, "sched_setaffinity"):  # two cores of a shared machine differ in speed
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for name, work in PARTS[part]():
        print(name, flush=True)
        while input():
            print(in_turns(work, least=1, budget=TURN_SECONDS)[0], flush=True)


def ask(worker, line):
    print(line, file=worker.stdin, flush=True)
    return worker.stdout.readline().strip()


def compare(part, other):
    header(part, "theirs, ms", "ours ÷ theirs")
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT}
    options["env"] = os.environ | {"PYTHONHASHSEED": "0"}
    workers = [
        subprocess.Popen([sys.executable, "-c", WORKER, str(folder), part], **options)
        for folder in (other, ROOT)
    ]
    names = [worker.stdout.readline().strip() for worker in workers]
    ratios = []
    while all(names):
        turns = [[float(ask(worker, "time")) for worker in workers] for _ in range(TURNS)]
        ratios.append(statistics.median(ours / theirs for theirs, ours in turns))
        row(names[0], f"{min(turns)[0] * 1e3:.3f}", f"{ratios[-1]:.2f}")
        names = [ask(worker, "") for worker in workers]
    if any(worker.wait() for worker in workers):
        sys.exit(f"a worker for {part} failed")
    row("**geometric mean**", "", f"**{statistics.geometric_mean(ratios):.3f}**")
    row("**worst**", "", f"**{max(ratios):.2f}**")


def main(commit, *parts):
    with tempfile.TemporaryDirectory() as folder:
        if os.path.isdir(commit):
            folder = os.path.abspath(commit)
        elif commit.endswith(".whl"):
            install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps"]
            if subprocess.call([*install, "--target", folder, commit]):
                sys.exit(f"{commit} cannot be installed for this Python")
        else:
            subprocess.check_call(["git", "clone", "-q", ROOT, folder])
            subprocess.check_call(["git", "checkout", "-q", commit], cwd=folder)
            build = [sys.executable, "setup.py", "-q", "build_ext", "--inplace"]
            subprocess.run(build, cwd=folder, check=True, capture_output=True)
        for part in parts or PARTS:
            compare(part, folder)


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(PARTS):
        sys.exit(f"{__doc__}\nThe parts are {', '.join(PARTS)}.")
    main(*sys.argv[1:])
