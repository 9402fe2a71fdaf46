"""For type checkers, so that `Pattern[str]` and `Match[bytes]` can be written as for `regex`."""

from typing import AnyStr, Generic

from thompson.api.regex.objects import RegexMatch, RegexPattern

class Pattern(RegexPattern, Generic[AnyStr]): ...
class Match(RegexMatch, Generic[AnyStr]): ...
