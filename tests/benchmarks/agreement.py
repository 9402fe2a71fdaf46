"""Every span of every group, against `re`, on real patterns. Exits with 1 if any differs."""

import re
import sys
import warnings
from collections import Counter

import thompson
from tests.regex.engines import observe
from tests.regex.real_patterns import near_texts, real_patterns


def verdict(source, flags):
    try:
        ours, theirs = (
            thompson.compile(source, flags | thompson.BACKREFS),
            re.compile(source, flags),
        )
    except thompson.UnsupportedError:
        return "refused"
    same = all(observe(ours, t) == observe(theirs, t) for t in near_texts(source, flags, 5))
    return "differ" if not same else "agree" if ours.linear else "agree with BACKREFS"


def tally(patterns):
    with warnings.catch_warnings(action="ignore"):
        return Counter(verdict(*pair) for pair in patterns)


if __name__ == "__main__":
    print(verdicts := dict(tally(real_patterns())))
    sys.exit("differ" in verdicts or "refused" in verdicts)
