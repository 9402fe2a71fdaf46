"""The letters of `(?imsx)` and `(?im-sx:...)`."""

from thompson.syntax.flags import CHARACTER_TYPE, GLOBAL_IN_REGEX, INLINE, LOCALE, UNSUPPORTED
from thompson.syntax.reader import Reader


def read_flags(reader: Reader, token: str) -> tuple[int, int, bool]:
    """The flags turned on, those turned off, and whether they open a group. `token` is read."""
    read = _as_in_regex if reader.dialect.flags_may_be_anywhere else _as_in_re
    added, removed, token = read(reader, token)
    if added & removed:
        raise reader.error("bad inline flags: flag turned on and off", reader.at - 1)
    if token == ":" or reader.dialect.flags_may_be_anywhere:
        refuse_unsupported(reader, added, reader.at - 2)
    return added, removed, token == ":"


def refuse_unsupported(reader: Reader, flags: int, position: int) -> None:
    for flag, message in UNSUPPORTED.items():
        if flags & flag and flag in reader.dialect.flag_letters.values():
            raise reader.unsupported(message, position)


def _as_in_re(reader: Reader, token: str) -> tuple[int, int, str]:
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
    return added, removed, token


def _check_letter(reader: Reader, token: str, missing: str) -> None:
    if token not in INLINE:
        raise reader.error("unknown flag" if token.isalpha() else missing, reader.at - len(token))


def _as_in_regex(reader: Reader, token: str) -> tuple[int, int, str]:
    added, token = _letters(reader, token)
    removed = 0
    if token == "-":
        removed, token = _letters(reader, reader.token())
        if not removed:
            raise reader.error("bad inline flags: no flags after '-'", reader.at)
    if removed & GLOBAL_IN_REGEX:
        raise reader.error("bad inline flags: cannot turn off global flag", reader.at)
    if token not in (":", ")"):
        raise reader.error("unknown extension", reader.at - len(token))
    if token == ")" and removed & CHARACTER_TYPE & ~LOCALE:
        raise reader.unsupported("turning off the flag a or u is not supported", reader.at - 1)
    return added, removed, token


def _letters(reader: Reader, token: str) -> tuple[int, str]:
    """Their flags, and the token after them."""
    flags = 0
    while True:
        token += reader.token() if token == "V" else ""
        if token not in reader.dialect.flag_letters:
            return flags, token
        flags |= reader.dialect.flag_letters[token]
        token = reader.token()
