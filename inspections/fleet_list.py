"""The fleet, worst first, as the home page and the API filter it."""

from datetime import datetime
from typing import Any

from django.db.models import Case, F, IntegerField, Q, QuerySet, Value, When

from fleet.catalogue.makers import known_maker
from inspections.models import BearingStatus
from inspections.rules.condition import CONDITIONS

_OK, _ATTENTION = CONDITIONS.index("ok"), CONDITIONS.index("attention")


def with_rank(statuses: QuerySet[BearingStatus], now: datetime) -> QuerySet[Any]:
    """Adds `rank_now`, the condition's place in CONDITIONS at `now`."""
    in_doubt = When(rank=_OK, doubt_at__lte=now, then=Value(_ATTENTION))
    return statuses.annotate(rank_now=Case(in_doubt, default=F("rank"), output_field=IntegerField()))


def worst_first(ranked: QuerySet[Any], now: datetime) -> QuerySet[Any]:
    on_time = Case(When(overdue_at__lte=now, then=Value(0)), default=Value(1))
    return ranked.order_by("rank_now", on_time, "-share", "pk")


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
    """`text` looks in the serial number, designation, position and the machine's tag."""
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
    for word in text.split():
        anywhere = Q()
        for column in ("serial", "designation", "position", "machine__tag"):
            anywhere |= Q(**{f"bearing__{column}__icontains": word})
        ranked = ranked.filter(anywhere)
    return ranked
