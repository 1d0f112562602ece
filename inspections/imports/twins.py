"""Which records of a file are stored already, by content, whether typed in, imported or since voided."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from typing import Any
from zoneinfo import ZoneInfo


@dataclass(slots=True)
class Draft:
    """A checked record that is not stored yet."""

    row: int
    record: Any
    given: Collection[str]  # the columns that the row filled
    rival: "Rival | None" = None  # `without_twins` sets this and the next
    is_voided: bool = False  # its twin is
    corrects: bool = False  # its rival has been voided for it


@dataclass(frozen=True)
class Likeness:
    time_field: str
    essence: Callable[[Any], Hashable]  # what twins always share, besides their day
    details: tuple[str, ...]  # what they share where the row gives it


@dataclass(frozen=True)
class Rival:
    """A stored record for a draft's subject and time, with other values, that no row of the file repeats."""

    record: Any
    likeness: Likeness


def without_twins(drafts: Sequence[Draft], stored: Iterable[Any], likeness: Likeness, zone: ZoneInfo) -> list[Draft]:
    """Returns the drafts that are not stored yet, each with its rival if it has one."""

    def local(record: Any) -> datetime:
        return getattr(record, likeness.time_field).astimezone(zone)

    def details(record: Any) -> dict[str, str]:
        return {name: _comparable(getattr(record, name)) for name in likeness.details}

    def exactly(record: Any) -> Hashable:
        # Files carry no fractions of a second.
        second = int(getattr(record, likeness.time_field).timestamp())
        return likeness.essence(record), second, *details(record).values()

    # Of two records that read the same, the one that is not voided counts.
    known = {exactly(record): record for record in sorted(stored, key=lambda record: not record.voided_at)}
    unclaimed, seen, unmatched = dict(known), set(), []
    for draft in drafts:
        key = exactly(draft.record)
        unclaimed.pop(key, None)
        draft.rival, draft.is_voided = None, key in known and bool(known[key].voided_at)
        if draft.corrects or (key not in known and (key, draft.record.note) not in seen):
            unmatched.append(draft)
        seen.add((key, draft.record.note))

    # A file often has only the day of what was typed in with its time, or fewer details. One record matches one row.
    by_day = defaultdict(list)
    for record in unclaimed.values():
        by_day[likeness.essence(record), local(record).date()].append(record)

    def is_twin(draft: Draft, record: Any) -> bool:
        minutes = {local(version).time().replace(second=0, microsecond=0) for version in (draft.record, record)}
        ours, theirs = details(draft.record), details(record)
        return (len(minutes) == 1 or time() in minutes) and all(
            ours[name] == theirs[name] for name in likeness.details if name in draft.given
        )

    fresh = []
    for draft in unmatched:
        that_day = by_day.get((likeness.essence(draft.record), local(draft.record).date()), []) if by_day else []
        twin = next((index for index, record in enumerate(that_day) if is_twin(draft, record)), None)
        if twin is None or draft.corrects:
            fresh.append(draft)
        else:
            draft.is_voided = bool(that_day.pop(twin).voided_at)

    others = defaultdict(list)
    for (_essence, day), records in by_day.items():
        for record in records:
            if not record.voided_at:
                others[_subject(record), day].append(record)
    for draft in fresh if others else ():
        at = local(draft.record).replace(second=0, microsecond=0)
        that_day = others[_subject(draft.record), at.date()]
        rivals = [old for old in that_day if at.time() in (time(), local(old).time().replace(second=0, microsecond=0))]
        if rivals and not draft.corrects:
            draft.rival = Rival(min(rivals, key=lambda old: (local(old), str(old.pk))), likeness)
            that_day.remove(draft.rival.record)
    return fresh


def _subject(record: Any) -> Hashable:
    """What a record is about. A replaced meter's first reading does not correct the old meter's last."""
    return tuple(getattr(record, name, None) for name in ("bearing_id", "method", "task", "new_meter"))


def _comparable(value: Any) -> str:
    return str(sorted(value.items()) if isinstance(value, dict) else value).casefold()
