"""Keeps what a feed last said of each machine."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from hashlib import sha256

from inspections.models.telematics import FeedRow, MeterFeed
from inspections.telematics.rules.matching import id_key
from inspections.telematics.rules.snapshot import Equipment
from slewlog.bulk import insert_many


def store_rows(feed: MeterFeed, equipment: Iterable[Equipment], now: datetime, *, complete: bool) -> None:
    """Call it with the feed locked. Only a `complete` reading of the feed shows that a row has left it."""
    stored, rows, repeats = {row.key: row for row in feed.rows.all()}, [], Counter[str]()
    # Pages that overlap give a row twice. Two rows that differ in anything stay two.
    for one in {replace(one, snapshot_at=None): one for one in equipment}.values():
        identity = "\n".join(map(id_key, (one.make, one.pin, one.serial, one.equipment_id)))
        repeats[identity] += 1
        key = f"{sha256(identity.encode()).hexdigest()}-{repeats[identity]}"
        row = stored.pop(key, None) or FeedRow(feed=feed, key=key, first_seen_at=now)
        vars(row).update({name: getattr(one, name) for name in ("make", "model", "pin", "serial", "equipment_id")})
        row.listed = True
        _note_hours(row, one, now)
        rows.append(row)
    insert_many(rows, replacing_by=["feed", "key"])
    if complete:
        feed.rows.filter(pk__in=[row.pk for row in stored.values()]).update(listed=False)


def _note_hours(row: FeedRow, given: Equipment, now: datetime) -> None:
    # A snapshot's time is that of the answer. Hours that merely recur in a later one have not been read again.
    if given.hours is None or (given.at is None and given.hours == row.hours):
        return
    row.ran_backwards = row.hours is not None and given.hours < row.hours
    row.hours, row.has_own_time = given.hours, given.at is not None
    row.hours_at = given.at or min(given.snapshot_at or now, now)
