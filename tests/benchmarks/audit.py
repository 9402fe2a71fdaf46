"""`audit` on real patterns and packages, beside regexploit (from PyPI) and recheck (from npm).

Every claim, ours or a peer's, is judged as the command judges it: by its steps, and then on `re`.
It prints only counts. recheck must be on NODE_PATH, and a package that is not installed is named.
"""

import ast
import gc
import json
import math
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from random import Random
from statistics import median

import thompson
from tests.benchmarks.timing import header, row, run_parts, seconds
from tests.regex.real_patterns import in_lexers, real_patterns
from thompson.auditing import timing
from thompson.auditing.cases import UNEXAMINED
from thompson.auditing.finding import Finding
from thompson.auditing.slowness import HARMLESS_STEPS, SLOW_STEPS, Steps, slow_text
from thompson.automata.graphs import Effort, TooHard
from thompson.cli.audit import MAX_LENGTH

EXP = "exponential"
STDLIB_FOLDER = sysconfig.get_path("stdlib")
PACKAGES = ["django", "nltk", "pygments", "sphinx", "docutils", "markdown", "mistune", "mako"]
WRAPPERS = {
    "django": "_lazy_re_compile",
    "nltk": r"redos\.(compile|match|fullmatch|search|findall|finditer|split|subn?)",
}
LOAD_LEXERS = """
from pygments import lexers
for name, *_ in lexers.get_all_lexers():
    lexers.find_lexer_class(name)()
"""
SAMPLE = int(os.environ.get("SAMPLE", 400))  # patterns with a repeat, since recheck is slow
RECHECK = """
const { check } = require("recheck");
(async () => {
  for (const [source, flags] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
    const { status, attack } = await check(source, flags, { timeout: 2000 });
    const pieces = attack && [...attack.pumps.flatMap((p) => [p.prefix, p.pump]), attack.suffix];
    console.log(JSON.stringify([status, pieces]));
  }
  process.exit(0);
})();
"""


@cache
def ours(source, flags):
    return thompson.audit(source, flags)


def slow_and_timed(finding):
    """Its slow text, if it has one and `re` is slow on it."""
    try:
        slow = slow_text(finding)
    except TooHard:
        return None
    is_slow = slow and timing.timed(finding, slow, "re", finding.flags, math.inf).outcome == "slow"
    return slow if is_slow else None


def timed(findings):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(slow_and_timed, findings))


def analysis():
    patterns = real_patterns()
    gc.freeze()  # Pygments is in memory, and would make each collection slow
    header("call", "linear", "quadratic", "worse", "exponential", "unknown", "mean, ms", "most, s")
    for mode in ("search", "match", "fullmatch", "findall"):
        times, counts = [], Counter()
        for source, flags in patterns:
            started = time.perf_counter()
            finding = thompson.audit(source, flags, mode)
            times.append(time.perf_counter() - started)
            counts[min(finding.degree, 3) if finding.degree else finding.growth] += 1
        unknown = f"{counts['unknown']} ({counts['unknown'] / len(patterns):.2%})"
        known = [f"{counts[kind]:,}" for kind in (1, 2, 3, "exponential")]
        row(mode, *known, unknown, f"{1e3 * sum(times) / len(times):.1f}", f"{max(times):.2f}")


def confirmation():
    suspects = [ours(*each) for each in real_patterns() if ours(*each).pieces]
    results = list(zip(suspects, timed(suspects), strict=True))
    header("growth in `search`", "with a slow text", "confirmed", "reported by default")
    for growth in ("polynomial", "exponential", "unknown"):
        texts = [slow for finding, slow in results if finding.growth == growth]
        lengths = [slow.length for slow in texts if slow]
        row(growth, f"{len(texts):,}", f"{len(lengths):,}", sum(n <= MAX_LENGTH for n in lengths))


def by_regexploit(patterns):
    from regexploit.ast.sre import SreOpParser
    from regexploit.redos import find

    for source, flags in patterns:
        try:
            found = list(find(SreOpParser().parse_sre(source, flags)))
        except Exception:
            yield "unknown", None
            continue
        worst = next((each for each in found if each.starriness > 2), None)
        if worst is None:
            yield "safe", None
            continue
        pump, killer = worst.repeated_character, worst.killer
        pump, killer = (pump & killer, None) if killer and pump & killer else (pump, killer)
        yield (
            "vulnerable",
            (worst.example_prefix, pump.example(), killer.example() if killer else ""),
        )


def by_recheck(patterns):
    letters = {"i": re.I, "m": re.M, "s": re.S}
    jobs = [
        (source, "".join(x for x in letters if flags & letters[x])) for source, flags in patterns
    ]
    output = subprocess.check_output(["node", "-e", RECHECK], input=json.dumps(jobs).encode())
    return list(map(json.loads, output.splitlines()))


def by_us(patterns):
    for source, flags in patterns:
        finding = thompson.audit(source, flags)
        status = {"linear": "safe", "unknown": "unknown"}.get(finding.growth, "vulnerable")
        yield status, finding.pieces


def has_recheck():
    command = ["node", "-e", "require.resolve('recheck')"]
    return shutil.which("node") and subprocess.run(command, capture_output=True).returncode == 0


def peers():
    repeating = [each for each in real_patterns() if re.search(r"(?<!\\)[*+]", each[0])]
    sample = Random(0).sample(repeating, min(SAMPLE, len(repeating)))
    checkers = {"thompson": (by_us, sample)}
    checkers |= {"regexploit": (by_regexploit, repeating)} if find_spec("regexploit") else {}
    checkers |= {"recheck": (by_recheck, sample)} if has_recheck() else {}
    header("checker", "patterns", "s", "no verdict", "claims", "confirmed", "of those, we miss")
    for name, (checker, patterns) in checkers.items():
        started = time.perf_counter()
        verdicts = list(checker(patterns))
        took = time.perf_counter() - started
        claims = [
            Finding(source, flags, "search", "unknown", pieces=tuple(pieces))
            for (source, flags), (_, pieces) in zip(patterns, verdicts, strict=True)
            if pieces
        ]
        true = [claim for claim, slow in zip(claims, timed(claims), strict=True) if slow]
        own = [ours(claim.pattern, claim.flags) for claim in true]
        missed = sum(not each.pieces for each in own) + timed([x for x in own if x.pieces]).count(
            None
        )
        open_ = sum(status == "unknown" for status, _ in verdicts)
        row(name, f"{len(patterns):,}", f"{took:.1f}", open_, len(claims), len(true), missed)


def step_times():
    """How long `re` takes for the steps that count as slow, from a hundredth of them."""
    header("growth in `search`", "patterns", "least, s", "median, s", "most, s")
    findings = [ours(*each) for each in real_patterns()]
    for growth in ("polynomial", "exponential"):
        alike = [each for each in findings if each.growth == growth]
        times = []
        for finding in Random(0).sample(alike, min(len(alike), 200)):
            steps = Steps(finding.pattern, finding.flags, "search", Effort(10**9))
            n = 1
            while (count := steps.on(finding.text(n), 0)) < HARMLESS_STEPS:
                n = n + 1 if growth == "exponential" else 2 * n
            search = partial(re.compile(finding.pattern, finding.flags).search, finding.text(n))
            times.append(seconds(search) * SLOW_STEPS / count)
        row(growth, len(times), *[f"{each(times):.2f}" for each in (min, median, max)])


def report_of(*words):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "thompson", "audit", "--json", "-o", "out.json", *words]
        started = time.perf_counter()
        subprocess.run(command, cwd=folder, capture_output=True)
        took = time.perf_counter() - started
        return json.loads(Path(folder, "out.json").read_text()) | {"seconds": took}


def folder_of(package):
    return Path(find_spec(package).origin).parent


@cache
def package_report(package):
    return report_of(str(folder_of(package)))


def packages():
    names = ["files", "patterns", "not examined", "reported", "exponential", "with a rewrite"]
    header("package", *names, "of the same results", "s")
    reports = {"the standard library": lambda: report_of(STDLIB_FOLDER, "--exclude", "test")}
    reports |= {name: partial(package_report, name) for name in PACKAGES}
    for name, make in reports.items():
        if name in PACKAGES and not find_spec(name):
            row(name, "not installed")
            continue
        report = make()
        counts = Counter(report["counts"])
        worst = {x["pattern"]: x for x in report["findings"] if x["growth"] == "exponential"}
        mends = [each["rewrite"] for each in worst.values() if each["rewrite"]]
        cells = [counts["files"], counts["patterns"], sum(counts[each] for each in UNEXAMINED)]
        cells += [counts["reported"], len(worst), len(mends)]
        cells.append(sum(each["differs_on"] is None for each in mends))
        row(name, *[f"{each:,}" for each in cells], f"{report['seconds']:.0f}")


def lexers():
    """Of the patterns that Pygments really compiles and that are exponential in `match`."""
    real = [each for each in set(in_lexers()) if thompson.audit(*each, "match").growth == EXP]
    watched = report_of("--run", sys.executable, "-c", LOAD_LEXERS)
    header("Pygments", "exponential patterns", "reported")
    for name, report in [("reading", package_report("pygments")), ("`--run`", watched)]:
        # `words` and sets give their alternatives in an order of their own.
        found = [Counter(each["pattern"]) for each in report["findings"]]
        row(name, len(real), sum(Counter(source) in found for source, _ in real))


def wrappers():
    """The calls of a package's own wrapper, by syntax alone, and those counted at their own line.

    A pattern that comes from a caller or a table, or is already compiled, is counted there.
    """
    header("package", "calls of its wrapper", "with a literal", "counted", "others counted")
    for package, wrapper in WRAPPERS.items():
        if not find_spec(package):
            row(package, "not installed")
            continue
        report = package_report(package)
        counted = {(x["file"], x["line"]) for x in report["findings"] + report["others"]}
        calls = Counter(
            (any(isinstance(x, ast.Constant) for x in node.args[:1]), place in counted)
            for path in folder_of(package).rglob("*.py")
            for node in ast.walk(ast.parse(path.read_bytes()))
            if isinstance(node, ast.Call) and re.fullmatch(wrapper, ast.unparse(node.func))
            for place in [(str(path), node.lineno)]
        )
        literal = calls[True, True] + calls[True, False]
        row(package, calls.total(), literal, calls[True, True], calls[False, True])


if __name__ == "__main__":
    run_parts(analysis, confirmation, step_times, peers, packages, lexers, wrappers)
