import pytest
from django.utils import timezone

from inspections.condition.groups import GROUPS
from inspections.condition.rules.green import CONDITIONS
from inspections.findings.operations.findings import report_symptom
from inspections.upkeep.operations.services import record_service
from tests import build
from tests.downloads import exported


@pytest.fixture
def fleet(planner, machine):
    # The limit is 2.6 mm over a baseline of 0.30 mm.
    for position, reading in {"Worn": "3.50", "Watched": "2.40", "Sound": "0.40", "Noisy": "0.40", "New": None}.items():
        bearing = build.bearing(planner, machine, position=position)
        if reading:
            build.measure(planner, bearing, ago=19, baseline=True)
            build.measure(planner, bearing, reading)
        if position == "Noisy":
            report_symptom(planner, bearing, kind="noise", found_at=timezone.now())


def test_each_condition_is_on_one_tile_and_only_ok_is_ok():
    assert sorted(one for group in GROUPS.values() for one in group.conditions) == sorted(CONDITIONS)
    assert GROUPS["ok"].conditions == ("ok",)


def test_a_tile_leads_to_as_many_bearings_as_it_counts(login, planner, fleet):
    client = login(planner)
    wanted = {"do_not_operate": ["Worn"], "act_soon": ["Watched", "Noisy"], "not_known": ["New"], "ok": ["Sound"]}
    for group, positions in wanted.items():
        page = client.get("/", {"group": group}).context
        assert [tile["count"] for tile in page["tiles"]] == [1, 2, 1, 1]
        assert [row["bearing"].position for row in page["rows"]] == positions
        assert [row["Position"] for row in exported(client, "/", group=group)] == positions
    finer = client.get("/", {"group": "ok", "condition": "watch"}).context["rows"]
    assert [row["bearing"].position for row in finer] == ["Watched"]
    assert "notice error" in client.get("/?group=fine").text


def test_the_list_shows_the_next_inspection_and_only_mentions_greasing(login, planner, bearing):
    assert "No greasing recorded yet" in login(planner).get("/").text
    record_service(planner, bearing, task="gear_lubrication", done_at=build.days_ago(10))
    page = login(planner).get("/").text
    assert ("Check bolts" in page, "Grease gear" in page, "Greasing is overdue" in page) == (True, False, True)


def test_planners_find_the_import_on_the_page(login, planner, technician, bearing):
    assert ['href="/import/"' in login(user).get("/").text.split("<main")[1] for user in (planner, technician)] == [
        True,
        False,
    ]
