"""Small SVG pieces, with presentation attributes only, so that page and PDF draw them alike."""

from collections.abc import Iterable
from math import ceil, floor, log10

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

INK, SOFT, GRID = "#111c28", "#465464", "#cfd7e0"
BAND_FILLS = {"watch": "#fff3cc", "plan_replacement": "#ffdfc4", "limit_reached": "#fad1d3"}


def element(name: str, content: object = "", **attributes: object) -> str:
    """`content` and the attributes are escaped."""
    written = "".join(
        f' {key.replace("_", "-")}="{escape(f"{value:.1f}" if isinstance(value, float) else value)}"'
        for key, value in attributes.items()
    )
    return f"<{name}{written}>{escape(content)}</{name}>"


def text(x: float, y: float, content: object, anchor: str = "middle", **attributes: object) -> str:
    return element("text", content, **{"x": x, "y": y, "text_anchor": anchor, "fill": SOFT, **attributes})


def line(points: Iterable[tuple[float, float]], stroke: str, width: float = 1, **attributes: object) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return element(
        "polyline", **{"points": path, "fill": "none", "stroke": stroke, "stroke_width": width, **attributes}
    )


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
