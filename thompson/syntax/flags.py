"""Flags as plain integers, which are far quicker to test than enum members.

They have the values of `re`. Those that only `regex` has count only together with REGEX.
"""

IGNORECASE = 2
LOCALE = 4
MULTILINE = 8
DOTALL = 16
UNICODE = 32
VERBOSE = 64
DEBUG = 128
ASCII = 256
BACKREFS = 512  # our own

REVERSE = 0x400
WORD = 0x800
BESTMATCH = 0x1000
VERSION0 = 0x2000
FULLCASE = 0x4000
ENHANCEMATCH = 0x8000
POSIX = 0x10000
REGEX = 1 << 26  # the pattern is in a dialect of `regex`
VERSION1 = 1 << 27  # in `regex` it has the value that ASCII has here
WHOLLY_UNICODE = 1 << 28  # the pattern as a whole is not ASCII, whatever this part of it is

CHARACTER_TYPE = ASCII | LOCALE | UNICODE
INLINE = {
    "i": IGNORECASE,
    "L": LOCALE,
    "m": MULTILINE,
    "s": DOTALL,
    "u": UNICODE,
    "x": VERBOSE,
    "a": ASCII,
}
INLINE_IN_REGEX = INLINE | {
    "b": BESTMATCH,
    "e": ENHANCEMATCH,
    "f": FULLCASE,
    "p": POSIX,
    "r": REVERSE,
    "w": WORD,
    "V0": VERSION0,
    "V1": VERSION1,
}
FOLDS_FULLY = REGEX | IGNORECASE | FULLCASE
GLOBAL_IN_REGEX = VERSION0 | VERSION1 | BESTMATCH | ENHANCEMATCH | POSIX | REVERSE
UNSUPPORTED = {
    LOCALE: "LOCALE is not supported: it makes a pattern's meaning change while the program runs",
    WORD: "the flag WORD, for Unicode's word and line breaks, is not supported",
    POSIX: "the flag POSIX, for the longest match, is not supported",
}
# The flags that `regex` gives other values: ours, and then its own.
_RENUMBERED = ((ASCII, 0x80), (VERSION1, 0x100), (DEBUG, 0x200))
_RENUMBERED_BITS = 0x380 | REGEX | VERSION1 | WHOLLY_UNICODE


def from_regex(flags: int) -> int:
    moved = sum([ours for ours, theirs in _RENUMBERED if flags & theirs])
    return flags & ~_RENUMBERED_BITS | moved | REGEX


def to_regex(flags: int) -> int:
    return flags & ~_RENUMBERED_BITS | sum([theirs for ours, theirs in _RENUMBERED if flags & ours])


def completed(flags: int, is_text: bool) -> int:
    """Check the flags against the pattern's type, and add UNICODE where it is implied."""
    if flags & REGEX:
        if (flags & CHARACTER_TYPE).bit_count() > 1:
            raise ValueError("ASCII, LOCALE and UNICODE flags are mutually incompatible")
        if flags & LOCALE or not (is_text or flags & UNICODE):
            return flags if flags & LOCALE else flags | ASCII
    if not is_text:
        if flags & UNICODE:
            raise ValueError("cannot use UNICODE flag with a bytes pattern")
        if flags & LOCALE and flags & ASCII:
            raise ValueError("ASCII and LOCALE flags are incompatible")
        return flags
    if flags & LOCALE:
        raise ValueError("cannot use LOCALE flag with a str pattern")
    if flags & ASCII and flags & UNICODE:
        raise ValueError("ASCII and UNICODE flags are incompatible")
    return flags if flags & ASCII else flags | UNICODE
