"""The rarer ways in which a pattern names its groups."""

from collections.abc import Mapping

from thompson.syntax.reader import Reader
from thompson.syntax.tree import Atomic, Look, Node, Reference

_TOO_MANY_GROUPS = 2**30 - 1  # as in `re`


def group_number(reader: Reader, name: str, position: int) -> int | None:
    """The number that a name spells; None if it is a proper name."""
    try:
        number = int(name)
    except ValueError:
        number = -1
    if number < 0:
        reader.check_name(name, position)
        return None
    if not (name.isascii() and name.isdecimal()):
        reader.doubt_name(name, position)
    return number


def condition_number(reader: Reader, names: Mapping[str, int]) -> int:
    """The group that a conditional asks about, after its `(?(`."""
    position = reader.at
    name = reader.name(")")
    number = group_number(reader, name, position)
    if number is None:
        if name not in names:
            raise reader.error(f"unknown group name {name!r}", position)
        return names[name]
    if not 0 < number < _TOO_MANY_GROUPS:
        message = f"invalid group reference {number}" if number else "bad group number"
        raise reader.error(message, position)
    return number


def with_atomic_groups(items: list[Node], recalls: list[Node]) -> list[Node]:
    r"""Read `(?=(x))\1` as `(?>(x))`, which it has always stood for, and drop it from `recalls`."""
    result: list[Node] = []
    for item in items:
        look = result[-1] if result else None
        ahead = isinstance(look, Look) and not (look.behind or look.negated)
        if ahead and isinstance(item, Reference) and result[-1].children[0] is item.group:
            result[-1] = Atomic(item.group)
            recalls.remove(item)
        else:
            result.append(item)
    return result
