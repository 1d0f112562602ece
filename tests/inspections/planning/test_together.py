"""Greasing rounds, and handling ticked work at once."""

import html
import re
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from inspections.findings.operations.findings import report_symptom
from inspections.models import Service, Task
from inspections.models.planning import Assignment, Deferral
from inspections.planning.operations.decisions import assign_task, defer_task
from inspections.planning.operations.together import record_together
from inspections.planning.work_plan import planned_tasks
from tests import build
from tests.pdfs import pdf_text

GEAR = "gear_lubrication"


@pytest.fixture
def rings(planner, site):
    """Two machines on which everything is overdue."""
    installed_on = build.days_ago(400).date()
    return [build.bearing(planner, build.machine(planner, site, tag), installed_on=installed_on) for tag in "AB"]


def opened(client, action, **boxes):
    """The address that the page's form is sent to, and what the form holds before anything is typed."""
    page = client.get(f"/plan/{action}/", boxes)
    form = page.context["form"]
    assert [name for name in form.fields if f'name="{name}"' not in page.text] in ([], ["urgent"])
    values = {field.name: field.value() for field in form if field.value() is not None}
    return html.unescape(re.search(r'class="card form"\s+action="([^"]+)"', page.text)[1]), values


def test_greasing_is_one_round_for_each_site(login, admin, planner, technician, site, other_site, rings):
    build.bearing(admin, build.machine(admin, other_site, "C"), installed_on=other_site.today())
    assign_task(planner, rings[0], task=GEAR, assignee=technician)
    client = login(admin)
    plan = client.get("/plan/").context
    rounds = [(one.site, dict(one.counts), one.machines, set(one.assignees)) for one in plan["rounds"]]
    assert rounds == [(site, {"overdue": 4}, ["A", "B"], {technician, None}), (other_site, {"ok": 1}, ["C"], {None})]
    assert {task.task for visit in plan["visits"] for task in visit.tasks} == {
        "bolt_check",
        "seal_check",
        "wear_measurement",
    }
    assert 'data-count="4"' in client.get("/plan/").text
    assert len(client.get("/plan/", {"task": "greasing", "site": site.pk}).context["round"]) == 4
    assert [one.site for one in client.get("/plan/?status=overdue").context["rounds"]] == [site]
    assert len(client.get("/plan/?machine=A").context["visits"][0].tasks) == 5


def test_a_busy_day_is_counted_and_a_quiet_one_names_its_machines(login, planner, rings, monkeypatch):
    due_on = build.task(rings[0], "bolt_check").due_on

    def day(on):
        weeks = login(planner).get("/plan/", {"view": "month", "month": f"{on:%Y-%m}"}).context["weeks"]
        return next(day for week in weeks for day in week if day.on == on)

    assert [visit["tag"] for visit in day(due_on).visits] == ["A", "B"]
    greased = day(build.task(rings[0], GEAR).due_on)
    assert (greased.greasing.count, greased.greasing.status, greased.visits) == (2, "overdue", [])
    monkeypatch.setattr("inspections.planning.plan_month.MOST_TASKS_NAMED", 1)
    assert (day(due_on).visits, day(due_on).other.count) == ([], 2)


def test_a_round_is_recorded_once_however_often_it_is_sent(login, planner, technician, site, rings):
    defer_task(planner, rings[1], task=GEAR, until=site.today() + timedelta(days=3), reason="No access")
    client = login(technician)
    address, form = opened(client, "record", rounds=site.pk, plan="horizon=0")
    form |= {"done_at": f"{form['done_at']:%Y-%m-%dT%H:%M}", f"grease_{GEAR}": "Open gear 1"}
    form |= {f"hours_{rings[0].machine_id}": "812,5"}
    assert [client.post(address, form).url for _ in range(2)] == ["/plan/?horizon=0"] * 2
    assert set(Service.objects.values_list("bearing__machine__tag", "task", "grease", "hours")) == {
        ("A", GEAR, "Open gear 1", 812.5),
        ("A", "raceway_lubrication", "", 812.5),
        ("B", "raceway_lubrication", "", None),
    }
    assert Service.objects.count() == 3
    assert [build.task(ring, GEAR).status for ring in rings] == ["ok", "overdue"]


def test_bolts_and_wear_need_their_own_results_and_seals_a_word(login, technician, rings):
    client, ring = login(technician), rings[0]
    assert "need their own results" in client.get("/plan/record/", {"visits": ring.machine_id}).text
    address, form = opened(client, "record", visits=ring.machine_id)
    form["done_at"] = f"{form['done_at']:%Y-%m-%dT%H:%M}"
    assert form["tasks"] == [str(build.task(ring, "seal_check").pk)]
    assert "A, Slew, Check seals: Confirm that the seals" in client.post(address, form).text
    form["seals_intact"] = "on"
    assert "valid choice" in client.post(address, form | {"tasks": build.task(ring, "bolt_check").pk}).text
    client.post(address, form)
    assert list(Service.objects.values_list("task", "passed")) == [("seal_check", True)]


@pytest.mark.parametrize("name", ["bolt_check", "wear_measurement"])
def test_one_refusal_stores_nothing(technician, rings, name):
    with pytest.raises(ValidationError, match="own results"):
        record_together(technician, [build.task(rings[0], GEAR), build.task(rings[1], name)], done_at=timezone.now())
    assert not Service.objects.exists()


def test_machines_are_assigned_and_deferred_at_once_and_nothing_turns_green(login, planner, technician, site, rings):
    for ring in rings:
        build.measure(planner, ring, ago=399, baseline=True)
    client, machines = login(planner), [ring.machine_id for ring in rings]
    typed = {
        "assign": {"assignee": technician.pk},
        "defer": {"until": site.today() + timedelta(days=9), "reason": "Ice"},
    }
    for action, values in typed.items():
        address, form = opened(client, action, visits=machines)
        assert [client.post(address, form | values).status_code for _ in range(2)] == [302, 302]
    assert (Assignment.objects.count(), Deferral.objects.count()) == (6, 6)
    held = [task for task in planned_tasks(Task.objects.all()) if task.deferral]
    assert {(task.assignee, task.status, task.bearing.status.condition) for task in held} == {
        (technician, "overdue", "attention")
    }


def test_a_stop_cannot_be_ticked_off_or_deferred(login, planner, bearing):
    crack = report_symptom(planner, bearing, kind="crack", found_at=timezone.now())[0]
    for action in ("record", "defer"):
        page = login(planner).get(f"/plan/{action}/", {"urgent": crack.pk}).text
        assert ("cannot be ticked off" in page, 'class="card form"' in page) == (True, False)


@pytest.mark.parametrize("action", ["record", "assign", "defer", "job-cards"])
def test_too_many_none_and_another_sites_are_refused(login, planner, outsider, site, bearing, action):
    def answer(user, **boxes):
        return login(user).get(f"/plan/{action}/", boxes).text

    assert "At most 100 tasks" in answer(planner, tasks=range(1, 102))
    assert "Tick at least one" in answer(planner, tasks=["x", "²", "9" * 30], urgent="x", plan="%%&day=x")
    theirs = {"tasks": build.task(bearing, GEAR).pk, "visits": bearing.machine_id, "rounds": site.pk}
    assert "Tick at least one" in answer(outsider, **theirs)


@pytest.mark.pdf
def test_one_pdf_holds_the_job_cards_of_the_ticked_tasks(login, technician, rings, monkeypatch):
    boxes = {"tasks": [build.task(rings[0], GEAR).pk, build.task(rings[1], "seal_check").pk]}
    first, second = pdf_text(login(technician).get("/plan/job-cards/", boxes).content).split("Job card: B", 1)
    assert [("Grease gear" in card, "Check seals" in card) for card in (first, second)] == [
        (True, False),
        (False, True),
    ]
    monkeypatch.setattr("inspections.planning.pages.together.MOST_JOB_CARDS", 1)
    assert "at most 1 machines" in login(technician).get("/plan/job-cards/", boxes).text


def test_work_that_is_due_later_keeps_its_day(login, planner, site, bearing):
    client = login(planner)
    address, form = opened(client, "defer", tasks=[build.task(bearing, name).pk for name in (GEAR, "seal_check")])
    form |= {"until": site.today() + timedelta(days=3), "reason": "Storm"}
    assert "1 task is due later" in client.post(address, form, follow=True).text
    assert Deferral.objects.get().task == GEAR
    assert "is not due until" in client.post(address, form | {"tasks": build.task(bearing, "seal_check").pk}).text


def test_a_stopped_machine_is_named_and_starts_unticked_in_a_round(login, planner, site, rings):
    report_symptom(planner, rings[0], kind="crack", found_at=timezone.now())
    client = login(planner)
    assert client.get("/plan/record/", {"rounds": site.pk}).text.count("Do not operate") == 2
    client.post(*opened(client, "record", rounds=site.pk))
    assert {service.bearing for service in Service.objects.all()} == {rings[1]}


def test_work_with_different_owners_is_not_taken_from_them_by_default(login, planner, technician, site, rings):
    assign_task(planner, rings[0], task=GEAR, assignee=technician)
    client = login(planner)
    address, form = opened(client, "assign", rounds=site.pk)
    assert list(client.post(address, form).context["form"].errors) == ["assignee"]
    assert Assignment.objects.count() == 1
    assert [client.post(address, form | {"assignee": "nobody"}).status_code for _ in range(2)] == [302, 302]
    assert {task.assignee for task in planned_tasks(Task.objects.all())} == {None}
