"""`re`'s flags as plain integers, which are far quicker to test than enum members."""

IGNORECASE = 2
LOCALE = 4
MULTILINE = 8
DOTALL = 16
UNICODE = 32
VERBOSE = 64
DEBUG = 128
ASCII = 256
BACKREFS = 512  # our own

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


def completed(flags: int, is_text: bool) -> int:
    """Check the flags against the pattern's type, and add UNICODE where it is implied."""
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
