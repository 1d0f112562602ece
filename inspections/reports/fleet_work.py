"""Counts a site's work as on time or late, a chunk of machines at a time."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from fleet.models import Bearing, Machine, Site
from fleet.operations.meters import on_machine
from fleet.rules.days import day_at, start_of
from inspections.condition.operations.given_procedures import methods_of
from inspections.condition.operations.in_force import history_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.condition.rules.outlook import Upkeep
from inspections.models import ChosenInterval, Service
from inspections.models.planning import standing_lay_ups
from inspections.planning.rules.lay_ups import Idle
from inspections.reports.past_decisions import PastDecisions
from inspections.reports.past_schedule import PastSchedule
from inspections.reports.rules import LATE, UNJUDGED, occurrences, punctuality
from inspections.upkeep.rules.intervals import WEAR_MEASUREMENT
from inspections.upkeep.rules.schedule import Done
from inspections.wear.rules.verdict import History, closing_measurements, judge

MACHINES_PER_CHUNK = 200


def count_work(site: Site, since: date, until: date, advance: Callable[[int], None]) -> Counter[tuple[str, str]]:
    """Counts work by task and outcome, retired bearings included. `advance` hears how many more machines are done."""
    counts: Counter[tuple[str, str]] = Counter()
    machine_ids = list(Machine.objects.filter(site=site).order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(machine_ids), MACHINES_PER_CHUNK):
        chunk = machine_ids[start : start + MACHINES_PER_CHUNK]
        counts.update(_outcomes(site, chunk, since, until))
        advance(len(chunk))
    return counts


def _outcomes(site: Site, machine_ids: list[int], since: date, until: date) -> Iterator[tuple[str, str]]:
    zone = site.zone
    bearings = list(Bearing.objects.filter(machine_id__in=machine_ids).select_related("machine"))
    records = StoredRecords(bearings, zone)
    services = _services(machine_ids)
    of_site = list(ChosenInterval.objects.filter(site=site, bearing=None).select_related("recorded_by"))
    idle = defaultdict(list)
    lay_ups = standing_lay_ups().filter(machine_id__in=machine_ids)
    for machine_id, *days in lay_ups.values_list("machine_id", "since", "until"):
        idle[machine_id].append(Idle(*days))

    for bearing in bearings:
        timeline = on_machine(records.timeline(bearing), bearing.machine)
        own = [history_of(records, bearing, method) for method in methods_of(records, bearing)]
        installed = Done(bearing.installation_key, start_of(bearing.not_before, zone))
        registered_at = records.registrations[bearing.pk].at
        registered_on = day_at(registered_at, zone)
        upkeep = Upkeep(bearing.spec, bearing.duty, timeline, installed, registered_at, services[bearing.pk])
        decisions = PastDecisions(records, bearing, of_site)
        schedule = PastSchedule(upkeep, zone, own, records.bolt_work[bearing.pk, False], decisions.at)
        for task, times in {**services[bearing.pk], WEAR_MEASUREMENT: _complete_measurements(own)}.items():
            for previous, done in occurrences(installed, times, timeline, zone):
                if since <= day_at(done.at, zone) <= until:
                    interval = schedule.interval(task, done.at)
                    paused = idle[bearing.machine_id]
                    outcome = punctuality(interval, previous, done, timeline, zone, task=task, idle=paused)
                    # Nobody knows what was done before a history's first record, so it is late only after registration.
                    unknown_past = previous == installed and day_at(done.at, zone) <= registered_on
                    yield task, UNJUDGED if outcome == LATE and unknown_past else outcome


def _complete_measurements(histories: Sequence[History]) -> list[Done]:
    return [
        Done(measured.key, measured.at) for measured in closing_measurements([judge(history) for history in histories])
    ]


def _services(machine_ids: list[int]) -> dict[int, dict[str, list[Done]]]:
    services: dict[int, dict[str, list[Done]]] = defaultdict(lambda: defaultdict(list))
    rows = Service.objects.not_voided().filter(bearing__machine_id__in=machine_ids).order_by()
    for bearing_id, task, key, at in rows.values_list("bearing_id", "task", "id", "done_at"):
        services[bearing_id][task].append(Done(str(key), at))
    return services
