"""Whether one limit allows more wear than another, whatever their kinds."""

from dataclasses import replace
from decimal import Decimal

from fleet.catalogue.wear_limits import Limit
from inspections.wear.rules.verdict import History, judge


def allows_more(history: History, old: Limit, new: Limit) -> bool:
    """Compared by the reading at which each point would reach its limit. No limit allows the most."""
    if "none" in (old.basis, new.basis):
        return old.basis != "none"
    before, after = _last_readings(history, old), _last_readings(history, new)
    if points := before.keys() & after.keys():
        return any(after[point] > before[point] for point in points)
    return old.limit_mm is not None and new.limit_mm is not None and new.limit_mm > old.limit_mm


def is_stricter_than_makers(history: History, limit: Limit) -> bool:
    """Compares the share of each limit that is used: a ratio, an increase and a reading compare in no other way."""
    makers = history.maker_limit
    if makers.basis == "none":
        return True
    under_makers, under_limit = (
        judge(replace(history, entered_limit=candidate)).share for candidate in (makers, limit)
    )
    if under_makers or under_limit:
        return (under_limit or 0) > (under_makers or 0)
    return not allows_more(history, makers, limit)


def _last_readings(history: History, limit: Limit) -> dict[str, Decimal]:
    return {
        point.point: history.sign * point.reference_mm + point.limit_mm
        for point in judge(replace(history, entered_limit=limit)).points
        if point.reference_mm is not None and point.limit_mm is not None
    }
