from datetime import timedelta
from uuid import uuid4

from tests import build

GEAR = "gear_lubrication"


def post(api, route, **body):
    return api.post(f"/api/v1/{route}/", body, format="json")


def tasks(api, query):
    return api.get(f"/api/v1/tasks/?{query}").json()["results"]


def test_tasks_show_and_filter_by_what_was_decided(api, technician, outsider, site, bearing):
    about = {"bearing": bearing.pk, "task": GEAR}
    body = about | {"id": str(uuid4()), "assignee": "technician"}
    assert [post(api, "assignments", **body).status_code for _ in range(2)] == [201, 200]
    assert "assignee" in post(api, "assignments", **about, assignee="outsider").json()
    deferral = post(api, "deferrals", **about, until=site.today() + timedelta(days=3), reason="Storm").json()
    for query in ("status=overdue", "assignee=technician", "assigned=true", "deferred=true", "within_days=7"):
        [task] = tasks(api, query)
        assert (task["task"], task["assignee"], task["deferral"]["reason"]) == (GEAR, "technician", "Storm")
    assert api.get(f"/api/v1/tasks/{task['id']}/").json() == task
    assert tasks(build.api(outsider), "") == []

    post(api, f"deferrals/{deferral['id']}/void", reason="It passed")
    assert post(api, "assignments", **about, assignee=None).json()["assignee"] is None
    assert len(tasks(api, "deferred=false&assigned=false")) == 5


def test_a_lay_up_is_ended_by_a_return(api, technician, site, machine, bearing):
    today = site.today().isoformat()
    body = {"machine": machine.pk, "since": today, "reason": "Idle"}
    assert post(build.api(technician), "lay-ups", **body).status_code == 403
    lay_up = post(api, "lay-ups", **body).json()
    assert (lay_up["until"], tasks(api, "")[0]["laid_up_since"]) == (None, today)
    assert post(api, "returns-to-service", lay_up=lay_up["id"], back_on=today).status_code == 201
    assert api.get("/api/v1/lay-ups/").json()["results"][0]["until"] == today


def test_central_lubrication_rewords_the_task(api, bearing):
    post(api, "central-lubrication", bearing=bearing.pk, raceway=False, gear=True, source="Manual")
    assert tasks(api, f"task={GEAR}")[0]["title"] == "Check central lubrication of gear"
