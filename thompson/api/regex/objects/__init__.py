"""The objects of `regex`. Each wraps the one that `thompson` has for the same job.

pattern.py    `Pattern`. Start here.
subject.py    the text of one call, as the engines see it: as it is, or mirrored
recorder.py   a second search that keeps every capture, for `captures` and for partial matches
match.py      `Match`
iterators.py  what `finditer`, `scanner` and `splititer` return
"""

from thompson.api.regex.objects.match import RegexMatch
from thompson.api.regex.objects.pattern import RegexPattern, new_regex_pattern

__all__ = ["RegexMatch", "RegexPattern", "new_regex_pattern"]
