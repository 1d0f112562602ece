"""A load diagram's picture, with the marks and the grid that follows from them drawn over it."""

from base64 import b64encode
from collections.abc import Iterator

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from selection.models.pictures import DiagramPicture
from selection.rules.tracing import BadMarks, Tracing, grid_of
from slewlog import svg

# tracing.css gives the marks the same colours while they are being made.
COLOURS = {"static_curve": "#c8102e", "life_curve": "#5b3ba5", "bolt_curve": "#00753b"}
AXIS_COLOUR = "#0b62c4"


def embedded(picture: DiagramPicture) -> str:
    """Gives a data: address, so that whoever sees a data sheet sees its picture. It is empty if the file is lost."""
    try:
        with picture.file.storage.open(str(picture.file.name)) as stored:
            return f"data:{picture.content_type};base64,{b64encode(stored.read()).decode()}"
    except OSError:
        return ""


def traced_picture(picture: DiagramPicture, tracing: Tracing) -> SafeString:
    size = max(picture.width, picture.height) / 160
    parts = [svg.element("image", href=embedded(picture), width=picture.width, height=picture.height)]
    parts += _grid_lines(tracing, size)
    for name, taps in tracing.curves.items():
        parts += [_ring(x, y, size, COLOURS[name]) for x, y in taps]
    if tracing.corner:
        parts.append(_ring(*tracing.corner, size, AXIS_COLOUR))
    for axis, rise in ((tracing.axial, 2), (tracing.moment, 5.5)):
        for x, y, value in axis.marks:
            anchor, shift = ("end", -2) if x > picture.width / 2 else ("start", 2)
            at = x + shift * size, max(y - (rise if y > picture.height / 2 else -rise) * size, 3 * size)
            label = f"{value:.10g} {axis.unit}"
            parts.append(_ring(x, y, size, AXIS_COLOUR))
            parts.append(svg.text(*at, label, anchor, font_size=3.2 * size, stroke="#fff", stroke_width=size))
            parts.append(svg.text(*at, label, anchor, font_size=3.2 * size, fill=AXIS_COLOUR))
    return svg.picture(picture.width, picture.height, _("The load diagram, with the marked points"), parts, "traced")


def worked_out_grid(picture: DiagramPicture, tracing: Tracing) -> SafeString:
    """It is laid over the picture while that is being marked."""
    parts = _grid_lines(tracing, max(picture.width, picture.height) / 160)
    return svg.picture(picture.width, picture.height, _("The grid that follows from the marks"), parts)


def _ring(x: float, y: float, size: float, colour: str) -> str:
    return svg.element("circle", cx=x, cy=y, r=size, fill="none", stroke=colour, stroke_width=size / 2)


def _grid_lines(tracing: Tracing, size: float) -> Iterator[str]:
    try:
        grid = grid_of(tracing)
    except BadMarks:
        return
    across, up = (
        sorted({*(tick / axis.far.value for tick in svg.round_ticks(0, axis.far.value)), 1})
        for axis in (tracing.axial, tracing.moment)
    )
    ends = [((share, 0), (share, 1)) for share in across] + [((0, share), (1, share)) for share in up]
    for start, end in ends:
        drawn = [grid.place(*start), grid.place(*end)]
        yield svg.line(drawn, AXIS_COLOUR, size / 4, stroke_dasharray=f"{size:.1f}", stroke_opacity="0.6")
