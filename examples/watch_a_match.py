"""The same text under both policies: which path survives when two meet?"""

from rich.console import Console

from thompson.trace import Trace

for policy in ("priority", "leftmost"):
    Console().print(Trace("(a*)(a*)", "aa", mode="fullmatch", policy=policy))
