"""Replacement templates, as `sub` and `expand` take them."""

from collections.abc import Mapping

from thompson.syntax.dialects import RE, Dialect
from thompson.syntax.reader import DIGITS, Reader

_LAST_BYTE = 255


def parse_template(
    template: str | bytes, groups: int, names: Mapping[str, int], dialect: Dialect = RE
) -> tuple[str | bytes | int, ...]:
    """The template's parts in order: literal text, and the numbers of groups."""
    reader = Reader(template, dialect)
    parts: list[str | bytes | int] = []
    text: list[str] = []

    def flush() -> None:
        if text:
            parts.append("".join(text) if reader.is_text else "".join(text).encode("latin-1"))
            text.clear()

    while not reader.done():
        start = reader.at
        piece = _piece(reader, names)
        if isinstance(piece, str):
            text.append(piece)
            continue
        if piece > groups:
            position = start + (3 if reader.text[start + 1] == "g" else 1)
            raise reader.error(f"invalid group reference {piece}", position)
        flush()
        parts.append(piece)
    flush()
    return tuple(parts)


def _piece(reader: Reader, names: Mapping[str, int]) -> str | int:
    start = reader.at
    token = reader.token()
    if len(token) == 1:
        return token
    letter = token[1]
    if letter == "g":
        return _reference(reader, names)
    if letter in DIGITS:
        is_group, number = reader.numbered_escape(letter, start)
        return number if is_group else chr(number if reader.is_text else number & _LAST_BYTE)
    if letter in reader.dialect.controls or letter == "\\":
        return chr(reader.dialect.controls.get(letter, ord(letter)))
    if reader.dialect.codes_in_templates and letter in ("xuUN" if reader.is_text else "x"):
        code = reader.escaped_code(letter, start)
        if reader.at > start + len(token):
            return chr(code)
    if letter.isascii() and letter.isalpha():
        raise reader.error(f"bad escape {token}", start)
    return token


def _reference(reader: Reader, names: Mapping[str, int]) -> int:
    if not reader.take("<"):
        raise reader.error("missing <", reader.at)
    position = reader.at
    name = reader.name(">")
    number = reader.group_number(name, position)
    if number is not None:
        return number
    if name not in names:
        raise IndexError(f"unknown group name {name!r}")
    return names[name]
