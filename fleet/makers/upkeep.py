"""The terms in which a maker declares how its bearings are looked after."""

from dataclasses import dataclass


class Ours(int):
    """A figure of our own, which fills a gap in the maker's interval and is not shown as the maker's."""


@dataclass(frozen=True)
class Every:
    """Operating hours or calendar time, whichever comes first."""

    hours: int | None = None
    months: int = 0
    days: int = 0
    source: str = ""  # only if it is not the maker's maintenance edition


@dataclass(frozen=True)
class ByDuty:
    light: Every
    normal: Every
    severe: Every
