"""`grep --crlf`."""

from typing import Any

from thompson.cli.grep.lines import Finder, split_lines


class CrlfFinder:
    """Has another finder search the lines without their CR, and gives them as they were."""

    def __init__(self, finder: Finder) -> None:
        self.finder = finder

    def lines(self, data: Any, start: int, end: int) -> tuple[list[int], list[bytes]]:
        plain = data[start:end].replace(b"\r\n", b"\n")
        numbers = []
        number = counted_to = 0
        for found in self.finder.lines(plain, 0, len(plain))[0]:
            number += plain.count(b"\n", counted_to, found)
            counted_to = found
            numbers.append(number)
        starts, lines = split_lines(data, start, end, b"\n") if numbers else ([], [])
        return [starts[each] for each in numbers], [lines[each] for each in numbers]

    def spans(self, line: str) -> list[tuple[int, int]]:
        return self.finder.spans(line.removesuffix("\r"))
