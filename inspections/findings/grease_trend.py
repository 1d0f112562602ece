"""One figure of a bearing's grease samples over time, with its alarm level."""

from collections.abc import Sequence
from datetime import date

from django.utils.formats import date_format
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from slewlog.svg import GRID, INK, element, line, picture, round_ticks, text

WIDTH, HEIGHT = 420, 200
LEFT, RIGHT, TOP, BOTTOM = 56.0, 404.0, 28.0, 172.0


def grease_trend(name: str, samples: Sequence[tuple[date, int]], alarm: int | None) -> SafeString:
    if not samples:
        return SafeString()
    first, last = min(samples)[0], max(samples)[0]
    top = max(alarm or 0, *(value for _day, value in samples), 5) * 1.15

    def y_of(value: float) -> float:
        return BOTTOM - value / top * (BOTTOM - TOP)

    parts = [text(2.0, 14.0, name, "start", fill=INK), text(LEFT, BOTTOM + 20, date_format(first), "start")]
    if last > first:
        parts.append(text(RIGHT, BOTTOM + 20, date_format(last), "end"))
    for tick in round_ticks(0, top, 5):
        parts += [
            line([(LEFT, y_of(tick)), (RIGHT, y_of(tick))], GRID),
            text(LEFT - 6, y_of(tick) + 4, f"{tick:.0f}", "end"),
        ]
    if alarm is not None:
        parts.append(line([(LEFT, y_of(alarm)), (RIGHT, y_of(alarm))], "#b3141c", 1.5))
        parts.append(text(LEFT + 4, y_of(alarm) - 4, _("Alarm"), "start", fill="#b3141c"))
    span = max((last - first).days, 1)
    drawn = [
        (LEFT + 8 + (day - first).days / span * (RIGHT - LEFT - 16), y_of(value)) for day, value in sorted(samples)
    ]
    parts += [line(drawn, INK, 2), *(element("circle", cx=x, cy=y, r=3.5, fill=INK) for x, y in drawn)]
    return picture(WIDTH, HEIGHT, name, parts)
