"""Wear histories for the pure rules, with days counted from the installation."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

from fleet.catalogue.wear_limits import TILTING, Limit
from inspections.wear.rules.verdict import History, Measured, judge

INSTALLED = datetime(2020, 1, 1, tzinfo=UTC)
TABLE = Limit("published", Decimal("2.6"))
RATIO = Limit("ratio")


def on(day):
    return INSTALLED + timedelta(days=day)


def taken(day, values, key=None, **options):
    """`values` are for points 1, 2 and so on; a dash skips one."""
    readings = {str(point): Decimal(value) for point, value in enumerate(values.split(), 1) if value != "-"}
    return Measured(key or str(day), on(day), on(day).date(), readings, **options)


def base(values="0.30 0.30", day=0, **options):
    return taken(day, values, baseline=True, **options)


def verdict(*measurements, limit=TABLE, method=TILTING, **options):
    return judge(History(method, INSTALLED.date(), limit, measurements, **options))


def entered(limit_mm, absolute=False):
    return Limit("entered", Decimal(limit_mm), "Manual", absolute=absolute)
