"""A JavaScript pattern, with no flags, respelled so that it means the same to `re`."""

from dataclasses import dataclass, field

import thompson

_ESCAPE = r"\\(?:c[A-Za-z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|k<[\w$]+>|\d+|.)"
_OPENER = r"\((?:\?(?:[:=!]|<[=!]|P?<(?P<name>[\w$]+)>))?"
_REPEAT = r"(?:[*+?]|\{\d+(?:,\d*)?\})\??"
_TOKEN = rf"(?s){_ESCAPE}|\[(?:\\.|[^\]])*\]|{_OPENER}|\)(?:{_REPEAT})?|{_REPEAT}|."
_SAME_LETTERS = "bdDsSwWfnrtv"  # any other letter after a backslash is only that letter


@dataclass
class _Group:
    """One that is open. `surely_set` are the groups that have captured, on every path to here."""

    opener: str
    number: int
    set_before: frozenset[int]
    surely_set: set[int] = field(default_factory=set)
    has_branches: bool = False


def from_javascript(pattern: str) -> str:
    """One difference remains: JavaScript forgets a repeated group's captures at each round."""
    tokens = list(thompson.finditer(_TOKEN, pattern))
    names = [found["name"] for found in tokens if found[0] == "(" or found["name"]]
    stack = [_Group("", 0, frozenset())]
    opened = 0
    closed: set[int] = set()
    parts = []
    for found in tokens:
        text = found[0]
        group = stack[-1]
        if text[0] == "(":
            captures = text == "(" or bool(found["name"])
            opened += captures
            before = frozenset(group.surely_set)
            stack.append(_Group(text, opened * captures, before, set(before)))
            text = "(" if captures else text
        elif text[0] == ")" and len(stack) > 1:
            stack.pop()
            closed.add(group.number)
            if not ("!" in group.opener or thompson.match(r"\)(?:[*?]|\{0+\b)", text)):
                stack[-1].surely_set |= {
                    group.number,
                    *(() if group.has_branches else group.surely_set),
                }
        elif text == "|":
            group.has_branches = True
            group.surely_set = set(group.set_before)
        elif number := _referred_to(text, names):
            # A reference to a group that has not captured matches the empty text.
            digit_follows = pattern[found.end() :][:2].lstrip("\\")[:1].isdecimal()
            text = f"(?:\\{number})" if digit_follows else f"\\{number}"
            if number not in group.surely_set:
                text = f"(?({number}){text})" if number in closed else "(?:)"
        elif text[0] == "[" and len(text) > 1:
            text = _class(text)
        elif text[0] == "\\" and text != r"\B":
            text = _escape(text)
        elif text == "{":  # as in `A{,2}`, which is no repeat
            text = r"\{"
        parts.append(text)
    return "".join(parts)


def _referred_to(token: str, names: list[str | None]) -> int:
    """The number of the group, or 0 if the token is no reference."""
    if token.startswith(r"\k<") and token[3:-1] in names:
        return names.index(token[3:-1]) + 1
    found = thompson.fullmatch(r"\\([1-9]\d?)", token)
    return int(found[1]) if found and int(found[1]) <= len(names) else 0


def _escape(token: str) -> str:
    body = token[1:]
    if octal := thompson.match(r"[0-3][0-7]{2}|[0-7]{1,2}", body):
        return f"\\x{int(octal[0], 8):02x}{body[octal.end() :]}"
    if body[:1] == "c":
        return f"\\x{ord(body[1]) % 32:02x}" if body[1:] else r"\\c"
    is_code = len(body) > 1 and body[0] in "xu"
    return token if is_code or body in _SAME_LETTERS or not body[0].isalnum() else body


def _class(token: str) -> str:
    if token in ("[]", "[^]"):
        return "(?!)" if token == "[]" else r"[\s\S]"
    text = thompson.sub(rf"(?s){_ESCAPE}", lambda found: _escape(found[0]), token)
    # A hyphen beside a class such as \d is only a hyphen.
    return thompson.sub(r"(\\[dswDSW])-(?!\]$)|(?<![\[^\\])-(\\[dswDSW])", r"\1\\-\2", text)
