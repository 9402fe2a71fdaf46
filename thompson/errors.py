"""The two errors, and the limits that the second one enforces."""

import re

MAX_STATES = 1_000_000
MAX_NESTING = 1_000


class error(re.error):
    """A pattern or a template is not valid. Has `msg`, `pos`, `lineno` and `colno`."""

    __module__ = "thompson"


class UnsupportedError(error):
    """The pattern is valid for `re`, but cannot be matched in linear time within our limits."""

    __module__ = "thompson"
