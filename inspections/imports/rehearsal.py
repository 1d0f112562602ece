"""A dry run stores the records, reads the conditions that the rules then give, and undoes it all.

It goes machine by machine, each in a transaction of its own, so other people's writes wait only briefly.
"""

import time
from collections.abc import Callable, Collection

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.operations.locks import batch
from inspections.condition.causes import causes_now
from inspections.condition.rules.green import CONDITIONS, OUT_OF_OPERATION
from inspections.imports.importer import Advance, Importer
from inspections.imports.outcome import MAX_PROBLEMS, Effect
from inspections.models import BearingStatus
from slewlog.numbers import plain

_LONGEST_TURN_S = 0.5
_PAUSE_S = 0.12  # a writer that waits for SQLite tries again every 0.1 s


def rehearse(importer: Importer, advance: Advance) -> None:
    outcome, now = importer.outcome, timezone.now()
    statuses = BearingStatus.objects.for_user(importer.user).filter(in_service=True)
    before = {status.pk: status.condition_at(now) for status in statuses.iterator()}
    parts, ranked, turn_began = list(importer.parts()), [], time.monotonic()
    for done, part in enumerate(parts, 1):
        for status in _statuses_after(part, importer):
            effect = _effect(status, before.get(status.pk, ""))
            ranked.append((CONDITIONS.index(effect.after), -status.share, status.pk, effect))
        advance(done / len(parts))
        if done < len(parts) and time.monotonic() - turn_began > _LONGEST_TURN_S:
            time.sleep(_PAUSE_S)
            turn_began = time.monotonic()
    if outcome.ok:
        outcome.effect_count = len(ranked)
        # A bearing that may run again is listed however long the list is.
        outcome.effects = [
            effect
            for place, (*_order, effect) in enumerate(sorted(ranked))
            if place < MAX_PROBLEMS or (effect.before in OUT_OF_OPERATION and effect.after not in OUT_OF_OPERATION)
        ]


def _statuses_after(part: Callable[[], Collection[int]], importer: Importer) -> list[BearingStatus]:
    try:
        with transaction.atomic():
            with batch():
                machine_ids = part()
            rows = BearingStatus.objects.filter(in_service=True, machine__in=machine_ids)
            statuses = list(rows.select_related("bearing__machine__site"))
            transaction.set_rollback(True)
    finally:
        importer.user.forget_sites()  # a site that was created has been undone
    return statuses


def _effect(status: BearingStatus, before: str) -> Effect:
    now, wear = timezone.now(), ""
    if status.wear_mm is not None and status.limit_mm is not None:
        wear = _("%(wear)s of %(limit)s mm") % {"wear": plain(status.wear_mm), "limit": plain(status.limit_mm)}
    # Wear speaks for itself, so the cause that is named is the worst of the others.
    cause = next((cause.text for cause in causes_now(status, now) if cause.code not in CONDITIONS), "")
    return Effect(f"{status.bearing.machine.site}, {status.bearing}", before, status.condition_at(now), wear, cause)
