"""The fleet, worst first, as the home page and the API filter it."""

from collections import Counter
from datetime import datetime
from typing import Any

from django.db.models import Case, Count, F, IntegerField, Q, QuerySet, Value, When

from fleet.catalogue.makers import known_maker
from fleet.search import BEARING_COLUMNS, matching
from inspections.condition.rules.green import CONDITIONS
from inspections.models import BearingStatus

_OK, _ATTENTION = CONDITIONS.index("ok"), CONDITIONS.index("attention")


def _out_of_date(now: datetime) -> Q:
    """Where `Standing.at` gives `attention` in place of `ok`."""
    return Q(rank=_OK) & (Q(green_from__gt=now) | Q(green_until__lte=now))


def with_rank(statuses: QuerySet[BearingStatus], now: datetime) -> QuerySet[Any]:
    """Adds `rank_now`, the condition's place in CONDITIONS at `now`."""
    in_doubt = When(_out_of_date(now), then=Value(_ATTENTION))
    return statuses.annotate(rank_now=Case(in_doubt, default=F("rank"), output_field=IntegerField()))


def worst_first(ranked: QuerySet[Any], now: datetime) -> QuerySet[Any]:
    on_time = Case(When(overdue_at__lte=now, then=Value(0)), default=Value(1))
    return ranked.order_by("rank_now", on_time, "-share", "pk")


def tally(statuses: QuerySet[BearingStatus], now: datetime) -> Counter[tuple[int, bool]]:
    """How many there are of each `rank_now`, with overdue work and without."""
    late, in_doubt = Q(overdue_at__lte=now), _out_of_date(now)
    # Grouped as the index is ordered, which needs no sorting.
    groups = statuses.values_list("site_id", "rank").annotate(
        every=Count("rank"),
        late=Count("rank", filter=late),
        doubted=Count("rank", filter=in_doubt),
        both=Count("rank", filter=in_doubt & late),
    )
    counts: Counter[tuple[int, bool]] = Counter()
    for _site, rank, every, overdue, doubted, both in groups:
        counts[rank, True] += overdue - both
        counts[rank, False] += every - overdue - (doubted - both)
        counts[_ATTENTION, True] += both
        counts[_ATTENTION, False] += doubted - both
    return +counts


def worst_ids(ranked: QuerySet[Any], counts: Counter[tuple[int, bool]], places: range, now: datetime) -> list[int]:
    """The ids at these places of `worst_first`. Given the `tally`, only the ranks that reach them are sorted."""
    ranks, skipped, passed = [], 0, 0
    for rank in range(len(CONDITIONS)):
        size = counts[rank, True] + counts[rank, False]
        if passed + size <= places.start:
            skipped += size
        elif size and passed < places.stop:
            ranks.append(rank)
        passed += size
    near = ranked.filter(rank__in=[*ranks, _OK] if _ATTENTION in ranks else ranks, rank_now__in=ranks)
    return list(worst_first(near, now).values_list("pk", flat=True)[places.start - skipped : places.stop - skipped])


def filtered(
    ranked: QuerySet[Any],
    now: datetime,
    *,
    site: int | None = None,
    condition: str = "",
    overdue: bool = False,
    maker: str = "",
    design: str = "",
    text: str = "",
) -> QuerySet[Any]:
    """`text` looks in the serial number, designation, maker, position and the machine's tag, ignoring separators."""
    if site:
        ranked = ranked.filter(site_id=site)
    if condition:
        ranked = ranked.filter(rank_now=CONDITIONS.index(condition))
    if overdue:
        ranked = ranked.filter(overdue_at__lte=now)
    if maker:
        ranked = ranked.filter(bearing__maker__iexact=known_maker(maker) or maker)
    if design:
        ranked = ranked.filter(bearing__design=design)
    return matching(ranked, text, BEARING_COLUMNS, "bearing__")
