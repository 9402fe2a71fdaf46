"""A picture is either pixel art, or a screenshot or photo whose clues must be read."""

from collections.abc import Iterable
from contextlib import suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from nonogram.errors import NoPuzzleInPicture, PuzzleError
from nonogram.extras import missing
from nonogram.formats.parts.text import Finding, Note

if TYPE_CHECKING:
    from nonogram.scan.page import Page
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


def _page(image: Any) -> "Page":
    if not all(map(find_spec, _PACKAGES)):
        raise missing("OpenCV and RapidOCR to read clues from a picture", "scan")
    from nonogram.scan.page import Page

    return Page(image)


def _puzzles_on(page: "Page", only_foremost: bool) -> list["Scan"]:
    """A puzzle that is passed over gets a note on the foremost one, which is the largest."""
    from nonogram.scan.page import in_reading_order

    everything = [page.foremost, *page.others()]
    readable = in_reading_order([each for each in everything if not each.problem])
    kept = [page.foremost] if only_foremost or not readable else readable
    if len(readable) > len(kept):
        places = (at for at, each in enumerate(readable, 1) if each is page.foremost)
        number = "".join(f", number {place}" for place in places)
        kept[0].notes.append(
            f"the picture has {len(readable)} puzzles, and the largest is taken{number}; "
            "--index chooses another"
        )
    for each in everything:
        if each.problem and not any(each is other for other in kept):
            kept[0].notes.append(f"a puzzle is left out: {each.problem}")
    return kept


def scanned(data: bytes, index: int | None = None) -> "Scan":
    """The largest puzzle, or the one of that number."""
    found = _puzzles_on(_page(_opened(data)), only_foremost=index is None)
    if index and index > len(found):
        raise PuzzleError(f"there is no puzzle number {index}, as {len(found)} can be read")
    return found[(index or 1) - 1]


def confirmed(scan: "Scan") -> "Scan":
    if scan.problem:
        raise PuzzleError(f"{scan.problem}. {_HOW_TO_MEND}")
    return scan


def read_picture(data: bytes, only_foremost: bool) -> Iterable[Finding]:
    from nonogram.formats import png

    def findings() -> list[Finding]:
        found: list[Finding] = []
        for scan in _puzzles_on(_page(image), only_foremost):
            found += [confirmed(scan).puzzle, *map(Note, scan.notes)]
        return found

    image = _opened(data)
    if not (data.startswith(b"\x89PNG") and png.is_pixel_art(image)):
        try:
            return findings()
        except NoPuzzleInPicture as error:
            raise PuzzleError(f"{error}; {_HOW_TO_MAKE}") from None
    # A plain screenshot can have few colours too.
    is_ours = png.PAPER in image.info
    if min(image.size) >= _SMALLEST_SCREENSHOT and not is_ours and all(map(find_spec, _PACKAGES)):
        with suppress(NoPuzzleInPicture):
            return findings()
    return png.read(data)
