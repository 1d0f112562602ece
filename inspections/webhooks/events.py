"""Which changes are news for webhooks. Each bearing is compared with what they were last told of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from fleet.models import Bearing, Machine, Record
from fleet.operations.locks import lock
from inspections.models import BearingStatus, Task
from inspections.models.findings import Finding
from inspections.models.reports import SignedReport
from inspections.models.webhooks import ToldOfBearing, Webhook
from inspections.upkeep.rules.schedule import NEVER
from inspections.webhooks import payloads
from inspections.webhooks.outbox import Event, listeners, publish
from slewlog.bulk import insert_many

OUT_OF_SERVICE = "out_of_service"
AT_A_TIME = 500  # bearings in one summary, and in one query


def announce_refresh(
    bearings: Sequence[Bearing],
    statuses: Sequence[BearingStatus],
    tasks: Iterable[Task],
    cause: Record | None,
    *,
    in_bulk: bool,
) -> None:
    """Call it in a refresh's transaction. `in_bulk` is for imports and upgrades, which make only a summary."""
    if webhooks := listeners():
        if isinstance(cause, Finding) and not cause.voided_at:
            publish(webhooks, [payloads.finding_opened(cause)])
        _compare(webhooks, {bearing.pk: bearing for bearing in bearings}, statuses, tasks, timezone.now(), in_bulk)


def announce_report(report: SignedReport) -> None:
    """Call it in the transaction that stores the report."""
    if webhooks := listeners():
        publish(webhooks, [payloads.report_signed(report)])


def start_from_now() -> None:
    """Count all that holds now as told, so that the first webhook is not sent the fleet's past."""
    now, ids = timezone.now(), list(BearingStatus.objects.order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(ids), AT_A_TIME):
        chosen = ids[start : start + AT_A_TIME]
        rows = Task.objects.filter(bearing__in=chosen).only("bearing", "task", "last_done_on", "late_from")
        tasks = _by_bearing(rows)
        statuses = BearingStatus.objects.filter(pk__in=chosen).only("in_service", "rank", "green_from", "green_until")
        insert_many([_as_of(status, tasks[status.pk], now) for status in statuses], replacing_by=["bearing"])


def queue_changes_by_time(now: datetime) -> None:
    """Conditions turn and work falls overdue without any write, so the sweep has to look."""
    if not (webhooks := listeners()):
        return
    turned = ToldOfBearing.objects.filter(look_again_at__lte=now).values("bearing__machine_id")
    for machine in list(Machine.objects.filter(pk__in=turned).only("pk")):
        with transaction.atomic():
            lock(machine)
            statuses = list(BearingStatus.objects.filter(machine=machine).select_related("bearing__machine__site"))
            bearings = {status.pk: status.bearing for status in statuses}
            _compare(webhooks, bearings, statuses, Task.objects.filter(bearing__in=bearings), timezone.now(), False)


def queue_summaries(now: datetime) -> None:
    waiting = ToldOfBearing.objects.filter(awaits_summary=True).order_by("pk")
    while waiting.exists():
        with transaction.atomic():
            rows = list(waiting.select_for_update()[:AT_A_TIME])
            waiting.filter(pk__in=[told.pk for told in rows]).update(awaits_summary=False, condition_before_summary="")
            if rows:
                publish(listeners(), [payloads.conditions_summary(rows)], topic="condition.changed")


def _compare(
    webhooks: Sequence[Webhook],
    bearings: dict[int, Bearing],
    statuses: Sequence[BearingStatus],
    tasks: Iterable[Task],
    now: datetime,
    in_bulk: bool,
) -> None:
    told, own_tasks, rows = ToldOfBearing.objects.select_for_update().in_bulk(bearings), _by_bearing(tasks), []
    for status in statuses:
        old, new = told.get(status.pk) or ToldOfBearing(), _as_of(status, own_tasks[status.pk], now)
        heard = old.condition_before_summary if old.awaits_summary else old.condition
        if in_bulk or new.condition == old.condition:
            new.awaits_summary = new.condition != heard
            new.condition_before_summary = heard if new.awaits_summary else ""
        elif new.condition != heard:
            publish(webhooks, [payloads.condition_changed(bearings[status.pk], status, heard, new.condition, now)])
        if not in_bulk:
            publish(webhooks, _newly_overdue(bearings[status.pk], own_tasks[status.pk], old, new))
        rows.append(new)
    insert_many(rows, replacing_by=["bearing"])


def _newly_overdue(bearing: Bearing, tasks: list[Task], old: ToldOfBearing, new: ToldOfBearing) -> Iterator[Event]:
    fresh = set(new.overdue) - set(old.overdue)
    return (payloads.task_overdue(bearing, task) for task in tasks if _occurrence(task) in fresh)


def _as_of(status: BearingStatus, tasks: Sequence[Task], now: datetime) -> ToldOfBearing:
    turns = [status.green_from, status.green_until, *(task.late_from for task in tasks)]
    return ToldOfBearing(
        bearing_id=status.pk,
        condition=status.condition_at(now) if status.in_service else OUT_OF_SERVICE,
        overdue=sorted(_occurrence(task) for task in tasks if task.late_from <= now),
        look_again_at=min((moment for moment in turns if moment > now), default=NEVER),
    )


def _occurrence(task: Task) -> str:
    return f"{task.task} {task.last_done_on}"


def _by_bearing(tasks: Iterable[Task]) -> dict[int, list[Task]]:
    grouped = defaultdict(list)
    for task in tasks:
        grouped[task.bearing_id].append(task)
    return grouped
