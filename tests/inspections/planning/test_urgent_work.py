from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from fleet.operations.records import void_record
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.models.findings import FollowUp
from inspections.models.planning import UrgentAssignment
from inspections.planning.operations.urgent import assign_urgent_work
from inspections.upkeep.operations.services import record_service
from tests import build


def find(user, bearing, kind, ago=0):
    return report_symptom(user, bearing, kind=kind, found_at=build.days_ago(ago), detail="<i>Seen</i>")[0]


def wear_out(user, bearing):
    build.measure(user, bearing, ago=19, baseline=True)
    build.measure(user, bearing, "3.50")


def urgent(client, **query):
    return client.get("/plan/", query).context.get("urgent", [])


@pytest.fixture
def on_machine(planner, site):
    return lambda tag, **options: build.bearing(planner, build.machine(planner, site, tag), **options)


def test_limits_then_stops_then_findings_lead_the_plan(login, planner, outsider, on_machine):
    on_machine("Late", installed_on=build.days_ago(400).date())
    find(planner, on_machine("Odd"), "other", ago=5)
    find(planner, on_machine("Cracked"), "crack")
    wear_out(planner, on_machine("Worn"))
    client = login(planner)
    page = client.get("/plan/", {"horizon": 90})
    assert [work.status.bearing.machine.tag for work in page.context["urgent"]] == ["Worn", "Cracked", "Odd"]
    assert [(one.machine.tag, one.stop) for one in page.context["visits"]][:2] == [
        ("Worn", "limit_reached"),
        ("Late", ""),
    ]
    assert (page.text.count("No owner yet"), page.text.count("&lt;i&gt;Seen")) == (3, 2)
    assert len(urgent(client, machine="crack")) == 1
    assert "3 stops and open findings come before" in client.get("/plan/?view=month").text
    assert urgent(login(outsider)) == []


def test_those_that_do_not_fit_on_top_are_counted_and_listed(login, planner, bearing):
    for _ in range(9):
        find(planner, bearing, "other")
    client = login(planner)
    assert "Show all 9" in client.get("/plan/").text
    assert (len(urgent(client)), len(urgent(client, status="urgent"))) == (8, 9)


def test_a_finding_has_one_deadline_wherever_it_is_set(login, planner, technician, site, bearing, time_machine):
    crack, today = find(planner, bearing, "crack"), site.today()
    form = {"id": uuid4(), "urgent": crack.pk, "assignee": technician.pk, "deadline": today + timedelta(days=2)}
    for _ in range(2):
        assert login(planner).post(f"/plan/assign/?urgent={crack.pk}", form).url == "/plan/"
    assert (UrgentAssignment.objects.count(), FollowUp.objects.get().deadline) == (1, form["deadline"])
    follow_up(planner, crack, deadline=today + timedelta(days=1))
    [work] = urgent(login(technician), assignee="me")
    assert (work.owner, work.deadline, work.is_late) == (technician, today + timedelta(days=1), False)
    assert (urgent(login(planner), assignee="nobody"), build.status(bearing).condition) == ([], "stop")
    time_machine.move_to(timezone.now() + timedelta(days=3))
    assert "Was due" in login(planner).get("/plan/").text
    follow_up(planner, crack, note="Welded and tested", closes=True)
    assert urgent(login(planner)) == []


def test_a_reached_limit_keeps_its_owner_and_deadline(login, planner, technician, site, bearing):
    wear_out(planner, bearing)
    body = {"bearing": bearing.pk, "assignee": "planner", "deadline": site.today()}
    assert build.api(planner).post("/api/v1/urgent-assignments/", body).status_code == 201
    assign_urgent_work(planner, bearing, assignee=technician)
    build.measure(planner, bearing, "3.60")
    [work] = urgent(login(planner))
    assert (work.owner, work.deadline) == (technician, site.today())
    technician.sites.clear()
    assert urgent(login(planner))[0].owner is None


def test_a_new_stop_does_not_inherit_the_owner_of_the_one_before(login, planner, bearing):
    def half_loose(first):
        bolts = {"outer": range(first, 29, 2)}
        return record_service(planner, bearing, task="bolt_check", done_at=timezone.now(), loose_bolts=bolts)[0]

    check = half_loose(1)
    assign_urgent_work(planner, bearing, assignee=planner)
    assert urgent(login(planner))[0].owner == planner
    void_record(planner, check, reason="Wrong crane")
    half_loose(2)
    assert [(work.matter.condition, work.owner) for work in urgent(login(planner))] == [("stop", None)]


def test_senseless_assignments_are_refused(planner, technician, outsider, site, bearing, on_machine):
    noise = find(planner, bearing, "noise")
    for field, changes in [
        ("finding", {"finding": None}),
        ("finding", {"finding": find(planner, on_machine("Other"), "noise")}),
        ("assignee", {"assignee": outsider}),
        ("deadline", {"deadline": site.today() - timedelta(days=1)}),
        ("deadline", {"deadline": site.today() + timedelta(days=731)}),
    ]:
        with pytest.raises(ValidationError, match=f"'{field}'"):
            assign_urgent_work(planner, bearing, **{"finding": noise, "assignee": planner} | changes)
    with pytest.raises(PermissionDenied):
        assign_urgent_work(technician, bearing, finding=noise, assignee=technician)


def test_work_on_a_sound_bearing_says_that_its_machine_is_stopped(login, planner, site, machine, on_machine):
    on_machine("Late", installed_on=build.days_ago(400).date())
    build.bearing(planner, machine, position="Jib", installed_on=build.days_ago(125).date())
    find(planner, build.bearing(planner, machine, installed_on=site.today()), "crack")
    client = login(planner)
    first = client.get("/plan/?horizon=0").context["visits"][0]
    assert (first.machine, first.stop, {task.bearing.position for task in first.tasks}) == (machine, "stop", {"Jib"})
    assert "Do not operate" in client.get("/plan/?horizon=0&task=greasing").text


def test_a_stop_is_due_now_until_it_has_a_deadline(login, planner, site, bearing):
    crack, _noise = find(planner, bearing, "crack"), find(planner, bearing, "noise")
    client = login(planner)
    assert [work.is_due_now for work in urgent(client)] == [True, False]
    assert "Due now" in client.get(crack.get_absolute_url()).text
    assign_urgent_work(planner, bearing, finding=crack, assignee=planner, deadline=site.today() + timedelta(days=5))
    assert [work.is_due_now for work in urgent(client)] == [False, False]


def test_a_findings_page_shows_its_owner_while_it_is_open(login, planner, technician, bearing):
    noise = find(planner, bearing, "noise")
    path, assigning = noise.get_absolute_url(), f"/plan/assign/?urgent={noise.pk}"
    assert all(words in login(planner).get(path).text for words in ("No owner yet", assigning))
    assert assigning not in login(technician).get(path).text
    assign_urgent_work(planner, bearing, finding=noise, assignee=technician)
    assert f"</b> {technician} <div" in " ".join(login(planner).get(path).text.split())
    follow_up(planner, noise, note="Greased", closes=True)
    assert "Owner:" not in login(planner).get(path).text
