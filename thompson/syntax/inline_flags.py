"""The letters of `(?imsx)` and `(?im-sx:...)`."""

from thompson.syntax.flags import CHARACTER_TYPE, INLINE, LOCALE
from thompson.syntax.reader import Reader

NO_LOCALE = "LOCALE is not supported: it makes a pattern's meaning change while the program runs"


def _check_letter(reader: Reader, token: str, missing: str) -> None:
    if token not in INLINE:
        raise reader.error("unknown flag" if token.isalpha() else missing, reader.at - len(token))


def read_flags(reader: Reader, token: str) -> tuple[int, int, bool]:
    """The flags turned on, those turned off, and whether they open a group. `token` is read."""
    added = removed = 0
    while token not in (")", "-", ":"):
        _check_letter(reader, token, "missing -, : or )")
        if token == ("L" if reader.is_text else "u"):
            kind = "str" if reader.is_text else "bytes"
            message = f"bad inline flags: cannot use '{token}' flag with a {kind} pattern"
            raise reader.error(message, reader.at)
        added |= INLINE[token]
        if (added & CHARACTER_TYPE).bit_count() > 1:
            message = "bad inline flags: flags 'a', 'u' and 'L' are incompatible"
            raise reader.error(message, reader.at)
        token = reader.token()
    if token == "-":
        token = reader.token()
        while token != ":" or not removed:
            _check_letter(reader, token, "missing :" if removed else "missing flag")
            if INLINE[token] & CHARACTER_TYPE:
                message = "bad inline flags: cannot turn off flags 'a', 'u' and 'L'"
                raise reader.error(message, reader.at)
            removed |= INLINE[token]
            token = reader.token()
    if added & removed:
        raise reader.error("bad inline flags: flag turned on and off", reader.at - 1)
    if added & LOCALE and token == ":":
        raise reader.unsupported(NO_LOCALE, reader.at - 2)
    return added, removed, token == ":"
