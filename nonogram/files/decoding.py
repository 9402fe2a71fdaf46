"""Bytes to text, in whatever encoding and line ends the file has."""

import codecs
import warnings
from contextlib import suppress

import thompson
from nonogram.errors import PuzzleError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def _sure_encoding(data: bytes) -> str | None:
    """The encoding that the bytes show or declare, if they do."""
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    if 0 in data[:64]:
        return "utf-16-be" if data[0:64:2].count(0) > data[1:64:2].count(0) else "utf-16-le"
    declared = thompson.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", data)
    for name in ("utf-8", declared[1].decode()) if declared else ("utf-8",):
        with suppress(LookupError, ValueError):
            data.decode(name)
            return name
    return None


def decode(data: bytes, encoding: str | None = None, name: str = "the file") -> str:
    """Text with plain line ends. If the encoding has to be guessed, a warning says so."""
    encoding = encoding or _sure_encoding(data)
    errors = "strict"
    if encoding is None:
        lossy = data.decode("utf-8", "replace")
        damaged = lossy.count("\ufffd")
        sound = len(lossy) - len(lossy.encode("ascii", "ignore")) - damaged
        encoding = "utf-8" if sound > damaged else "cp1252"
        errors = "replace"
        line = lossy.count("\n", 0, lossy.find("\ufffd")) + 1
        warnings.warn(
            f"{name}: line {line} is not UTF-8, so the text is read as {encoding} as far as it "
            "goes; give the encoding if that is wrong",
            UnicodeWarning,
            stacklevel=2,
        )
    try:
        text = data.decode(encoding, errors)
    except LookupError:
        raise PuzzleError(f"there is no text encoding {encoding!r}") from None
    except ValueError as error:
        raise PuzzleError(f"this is not text in {encoding}: {error}") from None
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\0")


def unfenced(text: str) -> str:
    """What stands in Markdown's fences, if it has any, on the same lines as before."""
    parts = thompson.split(r"(?m)^[ \t]*```[\w+#-]*[ \t]*$", text) if "```" in text else []
    if len(parts) < 3:
        return text
    if len(parts) > 3:  # the words between two fences may be labels
        return "".join(parts)
    return "\n" * parts[0].count("\n") + parts[1]
