"""`audit` on real patterns, beside regexploit (from PyPI) and recheck (from npm, on NODE_PATH).

Every claim, ours or a peer's, is put to `re` by the same timing. It prints only counts.
"""

import gc
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib.util import find_spec
from random import Random

import thompson
from tests.benchmarks.timing import header, row, run_parts
from tests.regex.real_patterns import real_patterns
from thompson.auditing.finding import Finding
from thompson.cli.audit import MAX_LENGTH
from thompson.cli.audit.timing import confirmed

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


def timed(findings):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(confirmed, findings))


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
        timings = [timing for finding, timing in results if finding.growth == growth]
        lengths = [timing.length for timing in timings if timing]
        row(growth, f"{len(timings):,}", f"{len(lengths):,}", sum(n <= MAX_LENGTH for n in lengths))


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
        true = [claim for claim, timing in zip(claims, timed(claims), strict=True) if timing]
        own = [ours(claim.pattern, claim.flags) for claim in true]
        missed = sum(not each.pieces for each in own) + timed([x for x in own if x.pieces]).count(
            None
        )
        open_ = sum(status == "unknown" for status, _ in verdicts)
        row(name, f"{len(patterns):,}", f"{took:.1f}", open_, len(claims), len(true), missed)


def standard_library():
    command = [sys.executable, "-m", "thompson", "audit", "--json", sysconfig.get_path("stdlib")]
    header("the standard library", "files", "patterns", "not worked out", "reported", "s")
    for name, more in [("with its tests", []), ("without", ["--exclude", "test"])]:
        started = time.perf_counter()
        output = subprocess.run(command + more, capture_output=True).stdout
        took = time.perf_counter() - started
        counts = Counter(json.loads(output)["counts"])
        cells = [f"{counts[key]:,}" for key in ("files", "patterns", "unresolved", "reported")]
        row(name, *cells, f"{took:.0f}")


if __name__ == "__main__":
    run_parts(analysis, confirmation, peers, standard_library)
