"""The files that `thompson grep` reads."""

import codecs
import mmap
import os
import stat
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatchcase
from itertools import chain
from typing import Any

from thompson import terminal
from thompson.cli.grep.lines import encoded
from thompson.cli.grep.report import Block
from thompson.terminal import expand_wildcards, printable, reason_for

_BLOCK = 2**18  # bytes; they stay in the processor's cache from the read to the search
_MAPPED_BLOCK = 2 * _BLOCK  # larger, since no copy shares the cache with it
_LARGE = 2**25  # bytes of a named file that is mapped, since copying would be the slower part
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Files:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.failed = False
        self.paths = expand_wildcards(options.files) or ["." if options.recursive else "-"]
        globs = [(option, _comparable(glob)) for option, glob in options.globs]
        self.file_globs = [pair for pair in globs if pair[0] != "exclude-dir"]
        self.folder_globs = [glob.rstrip("/") for option, glob in globs if option == "exclude-dir"]

    def may_be_several(self) -> bool:
        return len(self.paths) > 1 or (self.options.recursive and os.path.isdir(self.paths[0]))

    def name_of(self, path: str) -> str:
        if path == "-":
            return "(standard input)"
        return path if self.options.files else path.removeprefix("." + os.sep)

    def complain(self, path: str, reason: str | None, fails: bool = True) -> None:
        self.failed |= fails
        if not self.options.no_messages:
            print(printable(f"thompson: {self.name_of(path)}: {reason}"), file=sys.stderr)

    def wanted(self) -> Iterator[str]:
        for path in self.paths:
            if path == "-" or not os.path.exists(path):
                yield path
            elif not os.path.isdir(path):
                if self.takes_file(_endings(path)):
                    yield path
            elif not self.options.files or self.takes_folder(_endings(path)):
                yield from self.inside(path) if self.options.recursive else [path]

    def takes_file(self, names: list[str]) -> bool:
        """The last glob that fits decides. If none does, it is the opposite of the first."""
        for option, glob in reversed(self.file_globs):
            if any(fnmatchcase(name, glob) for name in names):
                return bool(option == "include")
        return not self.file_globs or self.file_globs[0][0] != "include"

    def takes_folder(self, names: list[str]) -> bool:
        return not any(fnmatchcase(name, glob) for glob in self.folder_globs for name in names)

    def inside(self, top: str) -> Iterator[str]:
        """A folder's files by name, and then its folders'."""
        follows = self.options.dereference_recursive
        walk = os.walk(
            top,
            onerror=lambda error: self.complain(error.filename, error.strerror),
            followlinks=follows,
        )
        for folder, subfolders, names in walk:
            subfolders[:] = [name for name in sorted(subfolders) if self.enters(folder, name)]
            for name in sorted(names):
                path = os.path.join(folder, name)
                is_broken_link = follows and not os.path.exists(path)
                is_file = os.path.isfile(path) and (follows or not os.path.islink(path))
                if (is_file or is_broken_link) and self.takes_file(_endings(name)):
                    yield path

    def enters(self, folder: str, name: str) -> bool:
        path = os.path.join(folder, name)
        if not self.takes_folder(_endings(name)):
            return False
        if self.options.dereference_recursive and self.is_above(path, folder):
            self.complain(path, "warning: recursive directory loop", fails=False)
            return False
        return True

    def is_above(self, path: str, folder: str) -> bool:
        """Whether a path leads to the folder, or to one on the way there from where it began."""
        while not os.path.samefile(path, folder):
            above = os.path.dirname(folder)
            is_given = any(folder + end in self.paths for end in ("", "/", os.sep))
            if is_given or above in ("", folder):
                return False
            folder = above
        return True

    def blocks(self, path: str, prints_lines: bool) -> Iterator[Block | None]:
        """A file as it can be read, and then None if it could not."""
        try:
            if path == "-":
                yield from in_utf_8(_read(sys.stdin.buffer, prints_lines, False))
            else:
                with open(path, "rb") as file:
                    yield from in_utf_8(_read(file, prints_lines, path in self.paths))
        except OSError as error:
            self.complain(path, reason_for(error))
            yield None


def _comparable(path: str) -> str:
    """Windows has two separators, and ignores case."""
    return path.replace("\\", "/").lower() if terminal.ON_WINDOWS else path


def _endings(path: str) -> list[str]:
    """A glob may fit a path that was given, or any end of it after a slash."""
    parts = _comparable(path).rstrip("/").split("/")
    return ["/".join(parts[first:]) for first in range(len(parts))]


def in_utf_8(blocks: Iterator[Block]) -> Iterator[Block]:
    """On Windows a byte order mark is obeyed, since PowerShell's `>` writes UTF-16 with one."""
    if not terminal.ON_WINDOWS or (first := next(blocks, None)) is None:
        yield from blocks
        return
    blocks = chain([first], blocks)
    encoding = next((name for mark, name in _MARKS.items() if first[0][: len(mark)] == mark), None)
    if encoding is None:
        yield from blocks
        return
    pieces = (data[start:end] for data, start, end in blocks)
    errors = "replace" if encoding == "utf-16" else "surrogateescape"
    for text in codecs.iterdecode(pieces, encoding, errors):
        data = encoded(text)
        yield data, 0, len(data)


def _read(file: Any, prints_lines: bool, may_map: bool) -> Iterator[Block]:
    if prints_lines and _is_output(file):
        raise OSError(0, "input file is also the output")
    if may_map and (size := os.fstat(file.fileno()).st_size) > _LARGE:
        with suppress(OSError):  # not every file system can
            whole = mmap.mmap(file.fileno(), size, access=mmap.ACCESS_READ)
            file.seek(size)
            yield from (
                (whole, at, min(at + _MAPPED_BLOCK, size)) for at in range(0, size, _MAPPED_BLOCK)
            )
    while block := file.read1(_BLOCK):
        yield block, 0, len(block)


def _is_output(file: Any) -> bool:
    try:
        own = os.fstat(file.fileno())
        output = os.fstat(sys.stdout.fileno())
    except OSError:  # one of them is no file
        return False
    return stat.S_ISREG(output.st_mode) and os.path.samestat(own, output)
