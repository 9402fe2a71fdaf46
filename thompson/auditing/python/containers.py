"""The operations on lists, tuples, sets and dictionaries."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from typing import Any

from thompson.auditing.python.strings import Strings, too_large
from thompson.auditing.python.values import (
    MOST_VALUES,
    Arguments,
    Instance,
    Items,
    Spot,
    Table,
    Text,
    Unknown,
    Use,
    Values,
    doubt_in,
    identity,
    merged,
    tick,
    union,
    unknown_from,
    within,
)

_LONGEST_SPELLED = 200  # characters of a string that is taken apart by a loop
_MOST_IN_DOUBT = 300  # elements of a list, after which none that may not be there is added
_WIDEST_ROW = 12  # a longer element of a table is a list of its own


def as_items(values: Values) -> Items:
    """What a loop over them meets. It is the very list, if there is just one."""
    every = list(map(_items_of, values))
    if len(every) == 1:
        return every[0]
    elements = [element for items in every for element in items.elements]
    more = next((items.more for items in every if items.more), None)
    return Items(elements[:MOST_VALUES], False, too_large() if elements[MOST_VALUES:] else more)


def _items_of(value: Any) -> Items:
    if type(value) is Items:
        return value
    if type(value) is Table:
        return Items([[key] for key, _ in value.entries.values()], value.is_exact, value.more)
    if type(value) is Text and not value.doubt and len(value.value) <= _LONGEST_SPELLED:
        return Items([[ord(x) if value.is_bytes else replace(value, value=x)] for x in value.value])
    return Items([], more=None if value is None else unknown_from(value))


def any_element(items: Items) -> Values:
    return union(*items.elements, [items.more] if items.more else []) or [Unknown()]


def as_row(values: Values) -> Values:
    """An element of a table. A pattern that is made of its strings is reported where they are."""

    def marked(value: Any) -> Any:
        return replace(value, row=value.spot) if type(value) is Text else value

    def cells(items: Items) -> Items:
        elements = [list(map(marked, each)) for each in items.elements]
        return Items(elements, items.is_exact, items.more, items.made)

    is_row = [type(each) is Items and len(each.elements) <= _WIDEST_ROW for each in values]
    return [cells(each) if row else marked(each) for each, row in zip(values, is_row, strict=True)]


def subscripted(whole: Any, keys: Values) -> Values:
    if type(whole) is Items:
        size = len(whole.elements)
        if whole.is_exact and all(type(key) is int and -size <= key < size for key in keys):
            if not whole.more or min(keys) >= 0:
                return union(*[whole.elements[key] for key in keys])
        return any_element(whole)
    if type(whole) is Table:
        if all(identity(key) in whole.entries for key in keys):
            others = [[whole.more] if whole.more else [], whole.entries.get(Unknown, (0, []))[1]]
            return union(*[whole.entries[identity(key)][1] for key in keys], *others)
        return as_row(any_element(_values_of(whole)))
    if type(whole) is Instance and whole.spot and all(type(key) is int for key in keys):
        fields = whole.kind.fields  # as of a named tuple
        if all(0 <= key < len(fields) and fields[key] in whole.attributes for key in keys):
            return union(*[whole.attributes[fields[key]] for key in keys])
    if type(whole) is Text and not (whole.doubt or whole.is_bytes):
        size = len(whole.value)
        if all(type(key) is int and -size <= key < size for key in keys):
            return [replace(whole, value=whole.value[key]) for key in keys]
    return [unknown_from(whole)]


def _values_of(table: Table) -> Items:
    return Items([values for _, values in table.entries.values()], table.is_exact, table.more)


def sliced(strings: Strings, whole: Any, start: Any, stop: Any, step: Any) -> Any:
    is_known = all(end is None or type(end) is int for end in (start, stop, step)) and step != 0
    if is_known and type(whole) is Text and not whole.doubt:
        return strings.built([whole.value[start:stop:step]], [whole], whole.spot)
    if type(whole) is Items and strings.has_room_for(len(whole.elements)):
        if is_known and whole.is_exact and not whole.more:
            return Items(whole.elements[start:stop:step])
        return Items(whole.elements.copy(), False, whole.more)
    limits = [whole.longest] if type(whole) is Unknown and whole.longest is not None else []
    if step is None and type(stop) is int and stop >= 0:
        limits.append(max(stop - start, 0) if type(start) is int and start >= 0 else stop)
    elif step is None and type(start) is int and start < 0:
        limits.append(-start)
    return unknown_from(whole).cut_to(min(limits, default=None))


def copied(container: Items | Table, strings: Strings) -> Any:
    size = len(container.elements if isinstance(container, Items) else container.entries)
    if not strings.has_room_for(size):
        more = too_large()
        return Items([], more=more) if isinstance(container, Items) else Table({}, more=more)
    if isinstance(container, Items):
        return replace(container, elements=container.elements.copy(), made=tick())
    return Table(container.entries.copy(), container.is_exact, container.more)


def extend(items: Items, others: Items, is_certain: bool, strings: Strings) -> None:
    """A change that may not happen, or may happen many times, leaves the order in doubt."""
    new = others.elements.copy()
    items.is_exact &= is_certain and others.is_exact and not items.more
    if not is_certain:
        contents = {_contents(each): each for each in new[: _MOST_IN_DOUBT + 1]}
        dull = contents.pop((), [])
        items.more = doubt_in([each for each in (items.more, *dull) if each])
        if len(new) + len(items.optional) <= _MOST_IN_DOUBT:
            new = [each for key, each in contents.items() if key not in items.optional]
            items.optional = items.optional.union(contents)
    is_full = new and not is_certain and len(items.elements) + len(new) > _MOST_IN_DOUBT
    if is_full or not strings.has_room_for(len(new)):
        items.more = too_large()
        return
    items.elements += new
    items.optional |= others.optional
    items.more = items.more or others.more


def _contents(values: Values) -> tuple[object, ...]:
    """The first strings and patterns in an element, which are enough to know it again."""
    first = islice(within(values), _WIDEST_ROW)
    return tuple(identity(each) for each in first if type(each) in (Text, Use))


def store(table: Table, keys: Values, values: Values, is_certain: bool) -> None:
    is_certain &= len(keys) == 1
    for key in keys:
        is_known = type(key) not in (Unknown, Items, Instance) and not getattr(key, "doubt", None)
        name = identity(key) if is_known or type(key) is Text else Unknown
        old = table.entries.get(name, (key, []))[1]
        table.entries[name] = key, values if is_certain and is_known else merged(old, values)
        table.is_exact &= is_certain and is_known


def update(table: Table, others: Values, is_certain: bool, strings: Strings) -> None:
    is_certain &= len(others) == 1
    for other in others:
        if type(other) is Items:
            for pair in other.elements:
                keys, values = (union(*[subscripted(x, [i]) for x in pair]) for i in (0, 1))
                store(table, keys, values, is_certain and other.is_exact)
        elif type(other) is Table and strings.has_room_for(len(other.entries)):
            for key, values in list(other.entries.values()):
                store(table, [key], values, is_certain and other.is_exact)
        else:
            table.more = unknown_from(other)
        table.more = table.more or getattr(other, "more", None)


def keywords(arguments: Arguments, spot: Spot) -> Table:
    """A call's named arguments."""
    table = Table({}, more=arguments.more_named)
    for name, values in arguments.named.items():
        store(table, [Text(name, False, spot, ())], values, True)
    return table


def method_of_items(
    items: Items, name: str, arguments: Arguments, is_certain: bool, strings: Strings
) -> Values:
    last = arguments.positional[-1] if arguments.positional else [Unknown()]
    if name in ("append", "add", "insert", "appendleft"):
        keeps_order = name in ("append", "add")
        extend(items, Items([last]), is_certain and keeps_order, strings)
    elif name in ("extend", "update"):
        extend(items, as_items(last), is_certain, strings)
    elif name in ("copy", "union"):
        whole = copied(items, strings)
        for others in arguments.positional:
            extend(whole, as_items(others), False, strings)
        return [whole]
    elif name in ("pop", "popleft", "remove", "discard", "clear", "sort", "reverse"):
        items.is_exact = False
        return any_element(items)
    return [Unknown()]


def method_of_table(
    table: Table, name: str, arguments: Arguments, is_certain: bool, strings: Strings
) -> Values:
    keys, default = arguments.get(0) or [Unknown()], arguments.get(1) or [None]
    if name in ("keys", "values"):
        return [_values_of(table) if name == "values" else as_items([table])]
    if name == "items" and strings.has_room_for(len(table.entries)):
        pairs = [[Items([[key], values])] for key, values in table.entries.values()]
        return [Items(pairs, table.is_exact, table.more)]
    if name == "copy":
        return [copied(table, strings)]
    if name in ("get", "pop", "setdefault"):
        are_known = all(type(key) in (Text, int) and not getattr(key, "doubt", 0) for key in keys)
        are_there = [identity(key) in table.entries for key in keys]
        if name == "setdefault" and not all(are_there):
            store(table, keys, default, is_certain)
            return subscripted(table, keys)
        if are_known and is_certain and table.is_exact and not (table.more or any(are_there)):
            return default
        found = subscripted(table, keys)
        return found if all(are_there) and table.is_exact else union(found, default)
    return [Unknown()]
