"""SVG strokes for technical drawings. No ids, patterns or styles, so any number can share a page or a PDF."""

from collections.abc import Iterator, Sequence

from django.utils.html import escape

Point = tuple[float, float]
INK = "#111c28"
SOFT = "#465464"
_HATCH_PITCH = 10


def _trace(points: Sequence[Point]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def line(*points: Point, width: float = 0.7, colour: str = SOFT) -> str:
    return f'<path d="{_trace(points)}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def centre_line(start: Point, end: Point) -> str:
    return line(start, end).replace("/>", ' stroke-dasharray="12 3 2 3"/>')


def shape(points: Sequence[Point], fill: str, width: float = 1.5) -> str:
    return f'<path d="{_trace(points)}Z" fill="{fill}" stroke="{INK}" stroke-width="{width}"/>'


def box(one: Point, other: Point, fill: str, width: float = 1.5) -> str:
    return shape([one, (other[0], one[1]), other, (one[0], other[1])], fill, width)


def circle(centre: Point, radius: float, fill: str) -> str:
    place = f'cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius:.1f}"'
    return f'<circle {place} fill="{fill}" stroke="{INK}" stroke-width="1.5"/>'


def arrow(tip: Point, dx: int, dy: int) -> str:
    x, y = tip[0] - 9 * dx, tip[1] - 9 * dy
    return shape([tip, (x + 2.5 * dy, y + 2.5 * dx), (x - 2.5 * dy, y - 2.5 * dx)], INK, 0)


def text(at: Point, words: str, *, anchor: str = "start", size: int = 14, colour: str = INK) -> str:
    font = f'font-family="sans-serif" font-size="{size}" text-anchor="{anchor}" fill="{colour}"'
    return f'<text x="{at[0]:.1f}" y="{at[1]:.1f}" {font}>{escape(words)}</text>'


def hatch_strokes(outline: Sequence[Point], slope: int) -> Iterator[tuple[Point, Point]]:
    """The parts of the lines x + slope · y = c that lie inside `outline`."""
    levels = [x + slope * y for x, y in outline]
    corners = list(zip(outline, levels, strict=True))
    edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
    for level in range(int(min(levels)), int(max(levels)) + 1, _HATCH_PITCH):
        crossings = []
        for ((x1, y1), start), ((x2, y2), end) in edges:
            if (start <= level) != (end <= level):
                share = (level - start) / (end - start)
                crossings.append((x1 + share * (x2 - x1), y1 + share * (y2 - y1)))
        crossings.sort()
        yield from zip(crossings[::2], crossings[1::2], strict=True)


def hatched(outline: Sequence[Point], slope: int, fill: str) -> str:
    strokes = "".join(_trace(stroke) for stroke in hatch_strokes(outline, slope))
    return shape(outline, fill) + f'<path d="{strokes}" fill="none" stroke="{SOFT}" stroke-width="0.6"/>'
