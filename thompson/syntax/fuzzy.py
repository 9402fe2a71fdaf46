"""The fuzzy counts of `regex`, such as `{e<=1}`. They are only recognised, to refuse or to warn."""

from itertools import groupby

from thompson.syntax.reader import DIGITS, Reader

_LONGEST = 100  # characters, which keeps a pattern of many braces linear
_ERROR_KINDS = "deis"


def check_for_fuzzy_count(reader: Reader, follows_group: bool) -> None:
    """After a `{` that begins no repeat. It leaves the reader there."""
    after = reader.at
    items = reader.run(_ERROR_KINDS + DIGITS + "<=+,", _LONGEST).split(",")
    is_closed = reader.take("}") or reader.take(":")
    end, reader.at = reader.at, after
    is_fuzzy = is_closed and all(map(_is_limit, items))
    if reader.dialect.has_fuzzy_counts:
        if is_fuzzy:
            raise reader.unsupported("fuzzy matching is not supported", after - 1)
        if items[-1][:1] in set(_ERROR_KINDS) and all(map(_is_limit, items[:-1])):
            raise reader.error("expected }", end)
    elif is_fuzzy and (
        follows_group or "<" in reader.text[after:end]
    ):  # not the `{i}` of a template
        reader.warn_of_regex_syntax("fuzzy count", after - 1, end)


def _is_limit(item: str) -> bool:
    """Like `e`, `i<=2`, `1<s<3` or `2i+2d+1s<=4`."""
    runs = groupby(item.replace("<=", "<"), str.isdigit)
    shape = "".join(["9" if is_number else "".join(run) for is_number, run in runs])
    if any(shape in (kind, f"{kind}<9", f"9<{kind}<9") for kind in _ERROR_KINDS):
        return True
    costs = shape.removesuffix("<9").split("+")
    return shape.endswith("<9") and all(each.removeprefix("9") in set("dis") for each in costs)
