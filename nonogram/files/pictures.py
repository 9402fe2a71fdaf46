"""A picture is either pixel art, or a screenshot or photo whose clues must be read."""

from collections.abc import Iterator
from contextlib import suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from nonogram.errors import NoPuzzleInPicture, PuzzleError
from nonogram.extras import missing
from nonogram.formats.parts.text import Finding, Note

if TYPE_CHECKING:
    from nonogram.scan.reading import Scan

_FORMATS = ["PNG", "JPEG", "WEBP", "GIF", "BMP", "TIFF"]
_SIGNS = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"RIFF", b"II*\0", b"MM\0*")
_BMP_RESERVED = slice(6, 10)  # zeros, which tell it from a text that starts with BM
_PACKAGES = ("cv2", "onnxruntime", "rapidocr")
_SMALLEST_SCREENSHOT = 100  # pixels a side
_HOW_TO_MEND = "`nonogram scan` shows what was read, and saves the clues for you to correct"
_HOW_TO_MAKE = "`nonogram make` turns a drawing into a puzzle"


def is_picture(data: bytes) -> bool:
    return data.startswith(_SIGNS) or (data.startswith(b"BM") and data[_BMP_RESERVED] == bytes(4))


def _opened(data: bytes) -> Any:
    from nonogram.formats.png import open_image

    if not find_spec("PIL"):
        raise missing("Pillow", "scan")
    return open_image(data, _FORMATS)


def _scanned(image: Any) -> "Scan":
    if not all(map(find_spec, _PACKAGES)):
        raise missing("OpenCV and RapidOCR to read clues from a picture", "scan")
    from nonogram.scan.reading import scan

    return scan(image)


def scanned(data: bytes) -> "Scan":
    return _scanned(_opened(data))


def confirmed(scan: "Scan") -> "Scan":
    if scan.problem:
        raise PuzzleError(f"{scan.problem}. {_HOW_TO_MEND}")
    return scan


def findings(scan: "Scan") -> Iterator[Finding]:
    yield confirmed(scan).puzzle
    yield from map(Note, scan.notes)


def read_picture(data: bytes) -> Iterator[Finding]:
    from nonogram.formats import png

    image = _opened(data)
    if not (data.startswith(b"\x89PNG") and png.is_pixel_art(image)):
        try:
            return findings(_scanned(image))
        except NoPuzzleInPicture as error:
            raise PuzzleError(f"{error}; {_HOW_TO_MAKE}") from None
    # A plain screenshot can have few colours too.
    is_ours = png.PAPER in image.info
    if min(image.size) >= _SMALLEST_SCREENSHOT and not is_ours and all(map(find_spec, _PACKAGES)):
        with suppress(NoPuzzleInPicture):
            return findings(_scanned(image))
    return png.read(data)
