"""Patterns and texts that make other engines exponential or quadratic: ten times the text."""

import sys
from functools import partial

import thompson
from tests.benchmarks.timing import code, header, in_turns, row, seconds

# Pattern, call, and the text as (prefix, repeated part, suffix).
PAIRS = [
    (r"(a+)+b", "search", ("", "a", "")),
    (r"(a+)+b", "search", ("", "a", "cb")),
    (r"(a?){30}a{30}b", "search", ("", "a", "b")),
    (r"(a|aa)+$", "search", ("", "a", "!")),
    (r"(a*)*b", "fullmatch", ("", "a", "")),
    (r"^(\w+\s?)*$", "match", ("", "word ", "!")),
    (r"(x+x+)+y", "findall", ("", "x", "")),
    (r".*.*=.*;", "search", ("x=", "x", "\n;")),
    (r"\s+$", "sub", ("", " ", "x")),
    (r"((a|aa)+c|a+)", "findall", ("", "a", "")),
    (r".*[^A-Z]|[A-Z]", "findall", ("", "A", "")),
    (r"a*b|a", "split", ("", "a", "")),
    (r"/\*.*?\*/|.", "sub", ("", "/* ", "")),
    (r"(?=(a+)+b)", "search", ("", "a", "")),
    (r"(?=.*z)a", "findall", ("", "a", "z")),
    (r"(?!.*z)a", "sub", ("", "a", "")),
    (r"(?=(a*))a", "finditer", ("", "a", "")),
    (r"(?:(?=(.*)).)*", "fullmatch", ("", "a", "")),
    (r"(?<=b.*)a", "findall", ("b", "a", "")),
    (r"(?=.*(?<=b.*)c)a", "findall", ("b", "a", "c")),
    (r"(?>a+)b|(?>a*)c", "search", ("", "a", "")),
    (r"(?:a++|ab)*+c", "search", ("", "a", "bc")),
    (r"(?>(a|aa)+b)|a", "findall", ("", "a", "")),
    (r"(?=\w)\w+(?!\s*\()|\s+", "tokens", ("", "token ", "")),
    (r"[ab]*a[ab]{500}\b\B", "search", ("", "abaab", "")),
    (r"(?s).{1,5000}?.{1,5000}\b\B", "findall", ("", "ab", "")),
    (r"(?=(.{1,9000})x)", "findall", ("", "a", "x")),
    (r"(a|b)(?:a+)+\1c", "search", ("", "a", "bc")),
    (r"(<)?(?:a|aa)+(?(1)>|$)", "search", ("<", "a", "!")),
    # These need BACKREFS, and end in an answer or in BudgetError.
    (r"(\w*)*(\w*)\1\2\W", "search", ("", "ab", "")),
    (r"(.+)(.+)\2\1\b\B", "findall", ("", "a", "")),
    (r"(?s)<<(\w+).*?\n\1\b", "findall", ("", "<<A\n", "")),
]
SHORT = 100_000


def run(source, call, text):
    """What it ends in."""
    try:
        use(thompson.compile(source, thompson.BACKREFS), call, text)
    except thompson.BudgetError:
        return "`BudgetError`"
    return "an answer"


def use(pattern, call, text):
    if call == "tokens":
        at = 0
        while found := pattern.match(text, at):
            at = found.end()
    elif call == "finditer":
        for found in pattern.finditer(text):
            found.span(1)
    elif call == "sub":
        pattern.sub("", text)
    elif isinstance(found := getattr(pattern, call)(text), thompson.Match):
        found.groups()


def main():
    header("pattern", "call", f"{SHORT:,} characters, ms", "growth", "ends in")
    worst = 0
    for source, call, (prefix, part, suffix) in PAIRS:
        texts = [prefix + part * (size // len(part)) + suffix for size in (SHORT, 10 * SHORT)]
        short, long = in_turns(*(partial(run, source, call, text) for text in texts))
        worst = max(worst, long / short)
        ends = ", then ".join(dict.fromkeys(run(source, call, text) for text in texts))
        row(code(source), call, f"{short * 1e3:.3f}", f"{long / short:.1f}", ends)
    header("`(a?){n}a{n}` on n letters", "states", "compiled, ns a state and letter", "reference")
    for n in (30, 100, 300):
        source, text = f"(a?){{{n}}}a{{{n}}}", "a" * n
        pattern = thompson.compile(source)
        nfa = thompson.build_nfa(thompson.to_postfix(thompson.parse(source)))
        works = (lambda: pattern.fullmatch(text).groups(), lambda: thompson.simulate(nfa, text))  # noqa: B023
        row(n, len(nfa.states), *(f"{seconds(w) / n / len(nfa.states) * 1e9:.0f}" for w in works))
    print(f"\nworst growth: {worst:.1f}")
    return worst > 15


if __name__ == "__main__":
    sys.exit(main())
