"""What a ring's bolt checks mean, taken in date order. docs/condition.md states the rules and their sources."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from dateutil.relativedelta import relativedelta

SETTLING_MONTHS = 6  # a new joint settles, so its first check may find many bolts loose
RECHECK = timedelta(days=21)  # retightened bolts need this long to show whether they hold
STOP_SHARE, CERTAIN_STOP_SHARE = 5, 2  # a fifth and a half of a circle
NEIGHBOURS = 3

Bolts = Mapping[str, Sequence[int]]  # bolt numbers by ring


@dataclass(frozen=True)
class BoltWork:
    """A bolt check, or a replacement of bolts."""

    key: str
    at: datetime
    day: date  # at the site
    is_check: bool = True
    loose: Bolts = field(default_factory=dict)
    replaced: Bolts = field(default_factory=dict)  # a replacement that names none replaces all


@dataclass(frozen=True)
class BoltState:
    loose: BoltWork | None = None  # the latest work that found loose bolts, if no later check has found none
    stops: Sequence[BoltWork] = ()  # those that found enough to stop the machine, and still do


def bolt_state(
    work: Sequence[BoltWork],
    counts: Mapping[str, int | None],
    installed_on: date | None,
    lifted: Collection[str] = (),
) -> BoltState:
    """`counts` are the bolts on each ring. `lifted` are the keys of checks whose stop a planner has lifted."""
    found = sorted((job for job in work if job.loose), key=lambda job: (job.at, _count(job.loose), job.key))
    if not found:
        return BoltState()
    first = min((job for job in work if job.is_check), key=lambda job: (job.at, not job.loose), default=None)
    first_on = first.day if first else None
    settled_on = installed_on + relativedelta(months=SETTLING_MONTHS) if installed_on else date.min
    stops = [
        job
        for job in found
        if _calls_for_stop(
            _loose_that_day(job, found), counts, settling=first in found and first_on == job.day <= settled_on
        )
        and job.key not in lifted
        and not is_mended(job.at, job.day, job.loose, work)
    ]
    rechecked = any(job.is_check and job.at > found[-1].at for job in work)
    return BoltState(None if rechecked else found[-1], stops)


def is_mended(at: datetime, day: date, bolts: Bolts, work: Sequence[BoltWork]) -> bool:
    """Whether bolts found faulty then have been replaced, or have held long enough. No `bolts`: unknown ones."""
    outstanding = _numbered(bolts)
    for job in work:
        if job.is_check and not job.loose and job.day >= day + RECHECK:
            return True
        if job.at >= at and not job.is_check and not (job.replaced and bolts):
            return True
        if job.at >= at:
            outstanding -= _numbered(job.replaced)
    return bool(bolts) and not outstanding


def _loose_that_day(work: BoltWork, found: Sequence[BoltWork]) -> Bolts:
    """One check may be saved in parts."""
    bolts = {bolt for job in found if job.day == work.day and job.at <= work.at for bolt in _numbered(job.loose)}
    return {ring: [number for name, number in bolts if name == ring] for ring in work.loose}


def _calls_for_stop(loose: Bolts, counts: Mapping[str, int | None], *, settling: bool) -> bool:
    for ring, numbers in loose.items():
        count = counts.get(ring)
        if count and len(numbers) * (CERTAIN_STOP_SHARE if settling else STOP_SHARE) >= count:
            return True
        # With the count unknown, the highest number is the least that it can be.
        may_be_half = not count and len(numbers) * CERTAIN_STOP_SHARE >= max(numbers, default=0)
        if (may_be_half or not settling) and _has_neighbours(set(numbers), count):
            return True
    return False


def _has_neighbours(numbers: set[int], count: int | None) -> bool:
    """The last bolt is the first one's neighbour."""
    return any(
        all(((number + step - 1) % count + 1 if count else number + step) in numbers for step in range(1, NEIGHBOURS))
        for number in numbers
    )


def _numbered(bolts: Bolts) -> set[tuple[str, int]]:
    return {(ring, number) for ring, numbers in bolts.items() for number in numbers}


def _count(bolts: Bolts) -> int:
    return sum(map(len, bolts.values()))
