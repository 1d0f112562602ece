"""The stored records of many bearings at once, for lists."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from zoneinfo import ZoneInfo

from fleet.models import Bearing
from inspections.condition.operations.stored_records import StoredRecords


def with_records(bearings: Iterable[Bearing]) -> Iterator[tuple[Bearing, StoredRecords]]:
    """Bearings of one time zone share their queries. Select their machine and site with them."""
    by_zone: dict[ZoneInfo, list[Bearing]] = defaultdict(list)
    for bearing in bearings:
        by_zone[bearing.machine.site.zone].append(bearing)
    for zone, group in by_zone.items():
        records = StoredRecords.around(group, zone)
        yield from ((bearing, records) for bearing in group)
