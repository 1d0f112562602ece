"""The SVG pieces of every chart and drawing. They use no ids or styles, so that pages and PDFs draw them alike."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil, floor, log10

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

Point = tuple[float, float]
_HATCH_PITCH = 10
INK, SOFT, GRID = "#111c28", "#465464", "#cfd7e0"
BAND_FILLS = {"watch": "#fff3cc", "plan_replacement": "#ffdfc4", "limit_reached": "#fad1d3"}


def element(name: str, content: object = "", **attributes: object) -> str:
    """Write an element, escaping its content and attributes. An underscore in an attribute's name becomes a hyphen."""
    markup = "".join(
        f' {key.replace("_", "-")}="{f"{value:.1f}" if isinstance(value, float) else escape(value)}"'
        for key, value in attributes.items()
    )
    return f"<{name}{markup}>{escape(content)}</{name}>"


def text(x: float, y: float, content: object, anchor: str = "middle", **attributes: object) -> str:
    return element("text", content, **{"x": x, "y": y, "text_anchor": anchor, "fill": SOFT, **attributes})


def _coordinates(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def line(points: Iterable[Point], stroke: str, width: float = 1, **attributes: object) -> str:
    return element(
        "polyline",
        **{"points": _coordinates(points), "fill": "none", "stroke": stroke, "stroke_width": width, **attributes},
    )


def polygon(corners: Iterable[Point], fill: str, outline_width: float = 1.5) -> str:
    return element("polygon", points=_coordinates(corners), fill=fill, stroke=INK, stroke_width=outline_width)


def hatch_strokes(outline: Sequence[Point], slope: int) -> Iterator[tuple[Point, Point]]:
    """Yield the parts of the parallel lines x + slope · y = c that lie inside `outline`."""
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
    """Draw a polygon with diagonal strokes across it, as a technical drawing shows cut metal."""
    strokes = "".join(f"M{_coordinates(stroke)}" for stroke in hatch_strokes(outline, slope))
    return polygon(outline, fill) + element("path", d=strokes, fill="none", stroke=SOFT, stroke_width=0.6)


def picture(width: int, height: int, description: str, parts: Iterable[str], css_class: str = "") -> SafeString:
    return mark_safe(
        f'<svg class="drawing {css_class}" viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="{escape(description)}" font-family="sans-serif" font-size="13">{"".join(parts)}</svg>'
    )


def shortened(label: str, length: int) -> str:
    return label if len(label) <= length else f"{label[: length - 1]}…"


def round_ticks(low: float, high: float, most: int = 6) -> list[float]:
    rough = (high - low) / most
    magnitude = 10.0 ** floor(log10(rough))
    step = next(magnitude * factor for factor in (1, 2, 5, 10) if magnitude * factor >= rough)
    return [round(count * step, 8) for count in range(ceil(low / step), floor(high / step) + 1)]
