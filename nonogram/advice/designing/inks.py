"""Divide a picture's pixels among a few inks that a player can tell apart."""

from collections import Counter
from functools import reduce
from itertools import combinations
from math import dist
from typing import Any, NamedTuple

from nonogram.extras import optional

Color = tuple[int, ...]
PAPER_INK = 0
_SHADES = 64  # the colours of the picture from which the inks are chosen
_SAMPLE_SIDE = 200  # pixels
_DISTINCT = 28  # distance in CIELAB, where black to white is 100
_CROWDED = 5  # with more inks than this, they must stand closer together
_LEAST_SHARE = 0.002  # of the pixels, for a shade to become an ink
_SAME_SHADE = 24  # out of 255: noise and compression stay below it
_PLAIN_SHARE = 0.7  # of the border, in one shade
_STARTS = 6  # of the search for inks
_VIVID = 1.6  # how much a photo's colours are strengthened
_CLIPPED = 1  # per cent of a photo's pixels at each end, when its contrast is stretched
_BLACK, _WHITE = (0, 0, 0), (255, 255, 255)


class Inked(NamedTuple):
    """`pixels` is an image of indexes into `inks`. The first ink is the paper."""

    pixels: Any
    inks: list[Color]
    is_drawing: bool  # it stands on plain paper, unlike a photo


def in_black(image: Any, with_outline: bool) -> Inked:
    """What is dark turns black; `with_outline`, so does the edge of a pale shape on plain paper."""
    chops = optional("PIL.ImageChops", "image")
    grey = image.convert("L")
    threshold = _otsu_threshold(grey.histogram())
    ink = grey.point(lambda level: level < threshold)
    paper = _plain_paper(image)
    if with_outline and paper and min(paper) >= threshold:
        plain = optional("PIL.Image", "image").new("RGB", image.size, paper)
        differences = reduce(chops.lighter, chops.difference(image, plain).split())
        shape = differences.point(lambda difference: difference > _SAME_SHADE)
        inside = shape.filter(optional("PIL.ImageFilter", "image").MinFilter(3))
        ink = chops.lighter(ink, chops.subtract(shape, inside))
    return Inked(ink, [_WHITE, _BLACK], paper is not None)


def _otsu_threshold(counts: list[int]) -> int:
    """The grey level that best divides dark from light."""

    def separation(level: int) -> float:
        dark, light = sum(counts[:level]), sum(counts[level:])
        if not dark or not light:
            return -abs(level - 128)
        dark_mean = sum(i * n for i, n in enumerate(counts[:level])) / dark
        light_mean = sum(i * n for i, n in enumerate(counts[level:], level)) / light
        return float(dark * light * (light_mean - dark_mean) ** 2)

    return max(range(1, 256), key=separation)


def _border(image: Any) -> list[Any]:
    width, height = image.size
    places = [(x, y) for x in range(width) for y in (0, height - 1)]
    places += [(x, y) for y in range(height) for x in (0, width - 1)]
    return list(map(image.getpixel, places))


def _plain_paper(image: Any) -> Color | None:
    border: list[Color] = _border(image)
    ((commonest, _),) = Counter(border).most_common(1)
    alike = sum(dist(color, commonest) <= _SAME_SHADE for color in border)
    return commonest if alike >= _PLAIN_SHARE * len(border) else None


def in_colors(image: Any, most: int) -> Inked:
    """Up to `most` inks besides the paper. A picture that has no more than that keeps its own."""
    pillow = optional("PIL.Image", "image")
    plain_paper = _plain_paper(image)
    own = image.getcolors(most + 1)
    if not (own or plain_paper):
        image = _exaggerated(image)
    sides = [min(side, _SAMPLE_SIDE) for side in image.size]
    sample = image.resize(sides, pillow.Resampling.NEAREST)
    counts = own or sample.quantize(_SHADES, pillow.Quantize.MAXCOVERAGE, 2).convert().getcolors()
    shades: list[Color] = [color for _, color in counts]
    looks = _in_cielab(shades)
    weights = [count for count, _ in counts]
    chosen = list(range(len(shades))) if own else _distinct(looks, weights, most + 1)
    nearest = [min(chosen, key=lambda ink: dist(look, looks[ink])) for look in looks]

    pixels = _as_indexes(image, shades)
    ((paper, _),) = Counter(nearest[shade] for shade in _border(pixels)).most_common(1)
    chosen.sort(key=lambda ink: ink != paper)
    table = [chosen.index(ink) for ink in nearest]
    pixels = pixels.point(table + [PAPER_INK] * (256 - len(table)))
    inks = [shades[ink] for ink in chosen]
    return Inked(pixels, [plain_paper or inks[PAPER_INK], *inks[1:]], plain_paper is not None)


def _exaggerated(photo: Any) -> Any:
    """Most photos have too narrow a range of colours to give several that differ."""
    photo = optional("PIL.ImageOps", "image").autocontrast(photo, _CLIPPED, preserve_tone=True)
    return optional("PIL.ImageEnhance", "image").Color(photo).enhance(_VIVID)


def _as_indexes(image: Any, shades: list[Color]) -> Any:
    pillow = optional("PIL.Image", "image")
    palette = pillow.new("P", (1, 1))
    palette.putpalette([level for shade in shades for level in shade])
    indexes = image.quantize(palette=palette, dither=pillow.Dither.NONE)
    return pillow.frombytes("L", image.size, indexes.tobytes())


def _in_cielab(colors: list[Color]) -> list[tuple[float, ...]]:
    """In this space, the distance between two colours is about how different they look."""
    strip = optional("PIL.Image", "image").new("RGB", (len(colors), 1))
    strip.putdata(colors)
    strip = strip.convert("LAB")
    levels = (strip.getpixel((x, 0)) for x in range(len(colors)))
    return [(lightness * 100 / 255, a, b) for lightness, a, b in levels]


def _distinct(looks: list[tuple[float, ...]], weights: list[int], most: int) -> list[int]:
    """The shades that stand best for all of them, among those that are far enough apart."""
    apart = _DISTINCT * min(_CROWDED / most, 1) ** (1 / 3)  # the space has three dimensions
    distances = [[dist(one, other) for other in looks] for one in looks]
    usable = [shade for shade, n in enumerate(weights) if n >= _LEAST_SHARE * sum(weights)]

    def error(inks: list[int]) -> float:
        # The root of the weight lets a small, vivid part, such as an eye, earn an ink.
        errors = map(min, zip(*(distances[ink] for ink in inks), strict=True))
        return float(sum(n**0.5 * e**2 for n, e in zip(weights, errors, strict=True)))

    def with_shade(inks: list[int], shade: int) -> list[list[int]]:
        """It drives out the inks that are too near it, and one more if there is no room."""
        kept = [ink for ink in inks if distances[ink][shade] >= apart]
        return [[*rest, shade] for rest in combinations(kept, min(len(kept), most - 1))]

    def improved(inks: list[int]) -> list[int]:
        best = min((option for shade in usable for option in with_shade(inks, shade)), key=error)
        return improved(best) if error(best) < error(inks) else inks

    def spread_from(shade: int) -> list[int]:
        """Each next ink is the farthest from the others, so that none blocks two better ones."""
        inks = [shade]
        while len(inks) < most:
            gap, farthest = max((min(distances[ink][s] for ink in inks), s) for s in usable)
            if gap < apart:
                break
            inks.append(farthest)
        return inks

    starts = sorted(map(spread_from, usable), key=error)[:_STARTS]
    return min(map(improved, starts), key=error)
