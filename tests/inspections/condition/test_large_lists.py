"""The quick ways to count and order a fleet give what the plain ways give, in a fixed number of queries."""

import random
from collections import Counter
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inspections.condition import fleet_list
from inspections.condition.api.bearing_rows import bearing_rows
from inspections.condition.rules.green import CONDITIONS
from inspections.models import BearingStatus, Task
from inspections.planning import plan_list
from tests import build

QUERIES = {"/": 11, "/plan/": 23, "/plan/?view=month": 13, "/bearings/{pk}/": 31, "/api/v1/bearings/": 7}


def add_machines(user, sites, count):
    """One or two bearings on each, of any age, and from unmeasured to worn out."""
    chance = random.Random(count)
    for number in range(count):
        machine = build.machine(user, sites[number % len(sites)], f"Crane {count}-{number}")
        for position in ("Slew", "Jib")[: 1 + number % 2]:
            age = chance.choice([3, 25, 100, 400])
            bearing = build.bearing(user, machine, position=position, installed_on=build.days_ago(age).date())
            if reading := chance.choice([None, "0.40", "0.40", "2.40", "3.50"]):
                build.measure(user, bearing, ago=age - 1, baseline=True)
                build.measure(user, bearing, reading)


def visits_in_order(tasks, now):
    """As the manual has it: by stop, then by the most urgent status, by wear and by the earliest day."""
    stopped = {one.machine_id for one in BearingStatus.objects.all() if one.condition in ("limit_reached", "stop")}
    assert stopped, "the quick way for stopped machines would go untested"

    def place(machine_id):
        own = [task for task in tasks if task.bearing.machine_id == machine_id]
        return (
            machine_id not in stopped,
            min(("overdue", "due_soon", "unknown", "ok").index(task.status_at(now)) for task in own),
            min(4, *(task.bearing.status.rank for task in own)),  # the fifth condition is the first without wear
            min(task.first_due_on or date.max for task in own),
            machine_id,
        )

    return sorted({task.bearing.machine_id for task in tasks}, key=place)


def test_query_counts_do_not_grow_with_the_fleet(planner, site, bearing, login):
    client = login(planner)
    build.measure(planner, bearing, baseline=True)

    def counts():
        found = {}
        for address in QUERIES:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address.format(pk=bearing.pk)).status_code == 200
            found[address] = len(queries)
        return found

    add_machines(planner, [site], 5)  # enough for the plan to show a stop, a round and visits
    assert counts() == QUERIES
    add_machines(planner, [site], 4)
    assert counts() == QUERIES


def test_quick_counts_and_orders_equal_the_plain_ones_as_time_passes(admin, site):
    sites = [site, build.site("Date Line", "Pacific/Kiritimati"), build.site("Far West", "Pacific/Pago_Pago")]
    add_machines(admin, sites, 9)
    statuses = BearingStatus.objects.all()
    for ahead in (0, 12, 40, 500):
        now = timezone.now() + timedelta(days=ahead)
        state = {
            one.pk: (CONDITIONS.index(one.condition_at(now)), one.overdue_at <= now, one.share) for one in statuses
        }
        worst = sorted(state, key=lambda pk: (state[pk][0], not state[pk][1], -state[pk][2], pk))
        counts = fleet_list.tally(statuses, now)
        assert counts == Counter(one[:2] for one in state.values())
        for first in range(0, len(worst), 3):
            places = range(first, first + 3)
            assert fleet_list.worst_ids(fleet_list.with_rank(statuses, now), counts, places, now) == worst[first:][:3]

        for row in bearing_rows(list(state), now):
            holding = statuses.get(pk=row["id"]).causes_at(now)
            assert bool(row["causes"]) == bool(holding) == (row["condition"] != "ok")
            assert (CONDITIONS.index(row["condition"]), row["overdue"]) == state[row["id"]][:2]
            tasks = Task.objects.filter(bearing_id=row["id"])
            assert {one["task"]: one["status"] for one in row["tasks"]} == {t.task: t.status_at(now) for t in tasks}

        for days in (0, 90):
            tasks = plan_list.coming_up(Task.objects.all(), sites, now, days)
            counts = sum((tally.counts for tally in plan_list.tallies(tasks, now)), Counter())
            assert counts == Counter(task.status_at(now) for task in tasks)
            plain, paged = visits_in_order(tasks, now), plan_list.VisitOrder(tasks, now)
            assert [row["visit"] for row in plan_list.visit_order(tasks, now)] == plain
            assert paged.count() == len(plain)
            for size in (1, 2, 4):
                for first in range(0, len(plain), size):
                    assert [row["visit"] for row in paged[first : first + size]] == plain[first : first + size]


@pytest.mark.parametrize("ordering", ["id", "worst"])
def test_pages_read_from_either_end_make_up_the_whole_list(planner, machine, ordering):
    ids = [build.bearing(planner, machine, position=f"Ring {number}").pk for number in range(5)]
    client = build.api(planner)
    pages = [client.get(f"/api/v1/bearings/?ordering={ordering}&page_size=2&page={n}").json() for n in (1, 2, 3)]
    assert [[row["id"] for row in page["results"]] for page in pages] == [ids[:2], ids[2:4], ids[4:]]
    assert [(page["count"], bool(page["next"])) for page in pages] == [(5, True), (5, True), (5, False)]


def test_typed_text_comes_back_as_it_was_typed(planner, machine):
    serial = 'A\x01B\x02"}]ü'
    build.bearing(planner, machine, serial=serial)
    assert build.api(planner).get("/api/v1/bearings/").json()["results"][0]["serial"] == serial
