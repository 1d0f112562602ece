from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from fleet.operations.records import void_record
from inspections.models import Task
from inspections.models.planning import Assignment, LayUp, ReturnToService
from inspections.planning.operations.decisions import assign_task, defer_task
from inspections.planning.operations.lay_ups import lay_up_machine
from inspections.planning.work_plan import current_lay_up, planned_tasks
from inspections.upkeep.operations.services import record_service
from tests import build

GEAR = "gear_lubrication"


def planned(bearing, name=GEAR):
    return planned_tasks(Task.objects.filter(bearing=bearing, task=name))[0]


def defer(planner, bearing, days=10, name=GEAR):
    until = bearing.machine.site.today() + timedelta(days=days)
    return defer_task(planner, bearing, task=name, until=until, reason="<b>Ship</b> alongside")[0]


def listed(client, **query):
    # With a filter on the machine, greasing stays in its visit.
    visits = client.get("/plan/", {"machine": "n"} | query).context["visits"]
    return [(visit.machine.tag, task.task) for visit in visits for task in visit.tasks]


def test_decisions_lapse_with_the_work_and_return_if_it_is_voided(planner, technician, bearing):
    for _ in range(2):  # the second time round, the work is done twice on one day
        assign_task(planner, bearing, task=GEAR, assignee=technician)
        deferral = defer(planner, bearing)
        assert (planned(bearing).assignee, planned(bearing).deferral) == (technician, deferral)
        service, _new = record_service(technician, bearing, task=GEAR, done_at=timezone.now())
        assert (planned(bearing).assignee, planned(bearing).deferral) == (None, None)
    void_record(planner, service, reason="Wrong bearing")
    assert planned(bearing).assignee == technician


def test_deferring_changes_no_status_and_ends_after_its_day(planner, machine, time_machine):
    bearing = build.bearing(planner, machine, installed_on=build.days_ago(200).date())
    build.measure(planner, bearing, ago=199, baseline=True)
    defer(planner, bearing, name="bolt_check")
    check = planned(bearing, "bolt_check")
    assert (check.status, check.bearing.status.condition, bool(check.deferral)) == ("overdue", "attention", True)
    time_machine.move_to(timezone.now() + timedelta(days=12))
    assert planned(bearing, "bolt_check").deferral is None


@pytest.mark.parametrize(("days", "name"), [(0, GEAR), (366, GEAR), (5, "seal_check"), (5, "bolt_replacement")])
def test_senseless_deferrals_are_refused(planner, bearing, days, name):
    with pytest.raises(ValidationError):
        defer(planner, bearing, days, name)


def test_work_is_held_only_by_people_with_the_site(planner, technician, outsider, bearing):
    with pytest.raises(ValidationError, match="access"):
        assign_task(planner, bearing, task=GEAR, assignee=outsider)
    assign_task(planner, bearing, task=GEAR, assignee=technician)
    technician.sites.clear()
    assert planned(bearing).assignee is None


def test_the_plan_orders_and_filters_visits(login, planner, technician, outsider, site, bearing):
    build.bearing(planner, build.machine(planner, site, "A new one"), installed_on=site.today())
    assign_task(planner, bearing, task=GEAR, assignee=technician)
    late, fresh = ("Crane 1", GEAR), ("A new one", GEAR)
    client = login(technician)
    assert listed(client) == [late, fresh]
    for query in ({"horizon": 0}, {"assignee": "me"}, {"assignee": technician.pk}, {"status": "overdue"}):
        assert listed(client, **query) == [late]
    for query in ({"assignee": "nobody"}, {"machine": "NEW"}, {"day": site.today() + timedelta(days=7)}):
        assert listed(client, **query) == [fresh]
    assert listed(client, task="seal_check") == []
    assert listed(login(outsider), site=site.pk) == []


def test_tasks_hidden_by_an_unread_meter_are_listed(login, planner, machine):
    build.bearing(planner, machine, installed_on=build.days_ago(40).date())
    assert ("Crane 1", "bolt_check") in listed(login(planner), horizon=0, status="unknown")


def test_deferred_work_stays_in_the_list_and_moves_in_the_month(login, planner, bearing):
    until, client = defer(planner, bearing).until, login(planner)
    page = client.get("/plan/?task=greasing").text
    assert "Deferred to" in page
    assert "&lt;b&gt;Ship" in page
    weeks = client.get("/plan/", {"view": "month", "task": GEAR, "month": f"{until:%Y-%m}"}).context["weeks"]
    shown = [(day.on, one["status"], one["deferred"]) for week in weeks for day in week for one in day.visits]
    assert shown == [(until, "overdue", 1)]


@pytest.mark.parametrize("query", ["view=month&month=9999-12", "day=soon", "horizon=x", "machine_id=1e99", "site=0"])
def test_a_filter_that_cannot_be_read_is_named(login, planner, bearing, query):
    page = login(planner).get(f"/plan/?{query}").text
    assert "errorlist" in page or "notice error" in page


def test_the_number_of_queries_does_not_grow(login, planner, technician, site):
    client, token = login(planner), build.api(planner)

    def queries_after_adding(*tags):
        for tag in tags:
            bearing = build.bearing(planner, build.machine(planner, site, tag))
            assign_task(planner, bearing, task=GEAR, assignee=technician)
            defer(planner, bearing)
            lay_up_machine(planner, bearing.machine, since=site.today(), reason="Idle")
        with CaptureQueriesContext(connection) as queries:
            answers = [client.get("/plan/"), client.get("/plan/?view=month"), token.get("/api/v1/tasks/")]
        assert {answer.status_code for answer in answers} == {200}
        return len(queries)

    assert queries_after_adding("A") == queries_after_adding("B", "C", "D")


def test_a_visit_is_assigned_once_and_the_filters_are_kept(login, planner, technician, machine, bearing):
    form = {"id": uuid4(), "assignee": technician.pk, "tasks": list(bearing.tasks.values_list("pk", flat=True))}
    address = f"/machines/{machine.pk}/assign/?plan=horizon%3D90"
    assert login(technician).post(address, form).status_code == 403
    for _ in range(2):
        assert login(planner).post(address, form).url == "/plan/?horizon=90"
    assert Assignment.objects.count() == 5


def test_a_refused_deferral_names_its_task_and_defers_none(login, planner, site, machine, bearing):
    tasks = [build.task(bearing, name).pk for name in (GEAR, "seal_check")]
    form = {"tasks": tasks, "until": site.today() + timedelta(days=3), "reason": "Storm"}
    assert "Check seals: The work is not due" in login(planner).post(f"/machines/{machine.pk}/defer/", form).text
    assert planned(bearing).deferral is None


def test_laying_up_and_bringing_back_by_page(login, planner, site, machine, bearing):
    client, address, key = login(planner), f"/machines/{machine.pk}/lay-up/", uuid4()
    for _ in range(2):
        page = client.post(address, {"id": key, "since": site.today(), "reason": "Idle"}, follow=True)
    assert "for the lay-up" in page.text
    form = {"id": uuid4(), "lay_up": LayUp.objects.get().pk, "back_on": site.today()}
    assert [client.post(address, form).status_code for _ in range(2)] == [302, 302]
    assert current_lay_up(machine) is None
    client.post(f"/void/return/{ReturnToService.objects.get().pk}/", {"reason": "Too early"}, follow=True)
    assert current_lay_up(machine).reason == "Idle"


def test_central_lubrication_turns_greasing_into_a_check(login, planner, bearing):
    client, address = login(planner), f"/bearings/{bearing.pk}/central-lubrication/"
    assert "Manual, p. 5" in client.post(address, {"gear": "on", "source": "Manual, p. 5"}, follow=True).text
    assert "Check central lubrication of gear" in client.get("/plan/?task=greasing").text
    assert planned(bearing, "raceway_lubrication").title == "Grease raceway"
    client.post(address, {"source": "Pump removed"})
    assert planned(bearing).title == "Grease gear"
