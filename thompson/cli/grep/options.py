"""grep's options. argparse writes the help, but the words are read as getopt reads them."""

import getopt
import sys
from argparse import ArgumentParser, Namespace

from thompson.terminal import refuse_single_quotes

# Each is (letter, name, help). An option without a letter has "".
_SWITCHES = [
    ("F", "fixed-strings", "the patterns are plain text"),
    ("E", "extended-regexp", "changes nothing: the syntax is always Python's"),
    ("P", "perl-regexp", "the same as -E"),
    ("i", "ignore-case", "ignore case"),
    ("w", "word-regexp", "match only whole words"),
    ("x", "line-regexp", "match only whole lines"),
    ("z", "null-data", "lines end in NUL, not in a newline"),
    ("", "crlf", "a line may end in CR LF; the CR is printed, but is not searched"),
    ("v", "invert-match", "select the lines that do not match"),
    ("n", "line-number", "number the lines"),
    ("b", "byte-offset", "print where each line or match starts in its file"),
    ("c", "count", "only count the lines"),
    ("o", "only-matching", "print only the matches"),
    ("l", "files-with-matches", "print only the names of files with a selected line"),
    ("L", "files-without-match", "print only the names of the other files"),
    ("q", "quiet", "print nothing, and stop at the first selected line"),
    ("s", "no-messages", "say nothing of files that cannot be read"),
    ("H", "with-filename", "name the file even if there is only one"),
    ("h", "no-filename", "never name the file; by itself, -h shows this help"),
    ("Z", "null", "put a NUL after each file's name"),
    ("a", "text", "print the lines of binary files too"),
    ("I", "skip-binary", "take binary files to have no match"),
    ("r", "recursive", "search the files in folders"),
    ("R", "dereference-recursive", "the same as -r, but follow symbolic links"),
    ("", "line-buffered", "changes nothing: a line never waits for more input"),
]
_COUNTS = [
    ("m", "max-count", "stop in each file after N selected lines"),
    ("A", "after-context", "also print N lines after each"),
    ("B", "before-context", "also print N lines before each"),
    ("C", "context", "also print N lines before and after; -N does the same"),
]
_SOURCES = [("e", "regexp", "a pattern; may be repeated"), ("f", "file", "patterns, one a line")]
_GLOBS = [
    ("", "include", "only files with such a name"),
    ("", "exclude", "no files with such a name"),
    ("", "exclude-dir", "no folders with such a name"),
]
_WHENS = ["auto", "always", "never"]
_OPPOSITES = [  # of each pair, the later one counts
    ("files-with-matches", "files-without-match"),
    ("with-filename", "no-filename"),
    ("text", "skip-binary"),
]
_DIGITS = "0123456789"

_VALUED = [*_COUNTS, *_SOURCES, *_GLOBS]
_NAMES = {f"-{letter}": name for letter, name, _ in _SWITCHES + _VALUED if letter}
_SHORT = "".join(letter for letter, _, _ in _SWITCHES) + _DIGITS
_SHORT += "".join(f"{letter}:" for letter, _, _ in _VALUED if letter)
_LONG = ["help", *(name for _, name, _ in _SWITCHES), *(f"{name}=" for _, name, _ in _VALUED)]
_LONG += ["color="]


def add_options(parser: ArgumentParser) -> None:
    """These are for the help alone."""
    parser.usage = "%(prog)s [options] PATTERN [FILE ...]"
    parser.add_argument("files", nargs="*", metavar="FILE", help="default: standard input")
    group = parser.add_argument_group("what to search for, and what to print")
    group.conflict_handler = "resolve"  # -h is ours
    for options, value in ((_SOURCES, "TEXT"), (_SWITCHES, ""), (_COUNTS, "N"), (_GLOBS, "GLOB")):
        for letter, name, text in options:
            flags = [f"-{letter}", f"--{name}"] if letter else [f"--{name}"]
            if value:
                group.add_argument(*flags, metavar=value, help=text)
            else:
                group.add_argument(*flags, action="store_true", help=text)
    group.add_argument(
        "--color",
        "--colour",
        choices=_WHENS,
        help="when to colour the matches; by itself it means auto",
    )


def read_options(words: list[str]) -> Namespace:
    """An attribute for each option, and `files`. `globs` has (option, glob) in the order given."""
    options = Namespace(regexp=[], file=[], globs=[], color="auto", help=words == ["-h"])
    vars(options).update({_attribute(name): False for _, name, _ in _SWITCHES})
    vars(options).update({_attribute(name): None for _, name, _ in _COUNTS})
    refuse_single_quotes(words)
    pairs, options.files = _split(words)
    for name, value in pairs:
        _apply(options, name, value)
    options.recursive |= options.dereference_recursive
    return options


def _split(words: list[str]) -> tuple[list[tuple[str, str]], list[str]]:
    """The options, each by its long name and with its value, and the other words."""
    pairs: list[tuple[str, str]] = []
    others: list[str] = []
    rest = list(words)
    while rest and rest[0] != "--":
        word = rest.pop(0)
        if word.startswith("--colour"):
            word = word.replace("colour", "color", 1)
        if word == "--color":
            pairs.append(("color", rest.pop(0) if rest and rest[0] in _WHENS else "auto"))
        elif word.startswith("-") and word != "-":
            pairs += _named(_read_word(word, rest))
        else:
            others.append(word)
    return pairs, others + rest[1:]


def _read_word(word: str, rest: list[str]) -> list[tuple[str, str]]:
    """The options in one word. If the last needs a value, that is taken from `rest`."""
    try:
        return getopt.getopt([word], _SHORT, _LONG)[0]
    except getopt.GetoptError as mistake:
        reason = mistake.msg
    try:
        found, unread = getopt.getopt([word, *rest[:1]], _SHORT, _LONG)
    except getopt.GetoptError:
        raise ValueError(f"{reason}; see thompson grep --help") from None
    del rest[: 1 - len(unread)]
    return found


def _named(found: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Digits in a row are one count of context lines."""
    pairs: list[tuple[str, str]] = []
    digits = ""
    for flag, value in found:
        digits = digits + flag[1] if flag[1] in _DIGITS else ""
        pairs.append(("context", digits) if digits else (_NAMES.get(flag, flag[2:]), value))
    return pairs


def _apply(options: Namespace, name: str, value: str) -> None:
    if name == "color":
        if value not in _WHENS:
            raise ValueError(f"--{name} takes {', '.join(_WHENS)}, not {value!r}")
        options.color = value
    elif _is_among(name, _COUNTS):
        value = value.removeprefix("=")  # as in -m=3
        if not value.isdecimal():
            raise ValueError(f"--{name}: expected a whole number, not {value!r}")
        setattr(options, _attribute(name), min(int(value), sys.maxsize))
    elif _is_among(name, _SOURCES):
        getattr(options, name).append(value)
    elif _is_among(name, _GLOBS):
        options.globs.append((name, value))
    else:
        for pair in _OPPOSITES:
            vars(options).update({_attribute(each): False for each in pair if name in pair})
        setattr(options, _attribute(name), True)


def _is_among(name: str, options: list[tuple[str, str, str]]) -> bool:
    return any(name == own for _, own, _ in options)


def _attribute(name: str) -> str:
    return name.replace("-", "_")
