from datetime import timedelta

from django.utils import timezone

from inspections.findings.operations.findings import report_symptom
from inspections.mail.digests import queue_digests
from inspections.mail.operations import set_mail_preferences
from inspections.models.mail import Message
from inspections.planning.operations.decisions import assign_task
from inspections.planning.operations.urgent import assign_urgent_work
from tests import build


def digests(user):
    queue_digests(timezone.now(), whatever_the_hour=True)
    return list(Message.objects.filter(recipient=user, kind=Message.Kind.DIGEST))


def test_a_technician_gets_their_own_work_once_they_ask(login, planner, technician, site, bearing):
    build.bearing(planner, build.machine(planner, site, "Not theirs"))
    for task in ("gear_lubrication", "seal_check"):  # the seals are not due for months
        assign_task(planner, bearing, task=task, assignee=technician)
    assert digests(technician) == []
    client = login(technician)
    assert client.get("/account/mail/").context["form"]["only_my_work"].value() is True
    client.post("/account/mail/", {"digest": "daily", "hour": 6, "weekday": 0, "only_my_work": "on"})
    digests(technician)
    [mail] = digests(technician)
    assert mail.subject.endswith(": 1 task, 1 overdue")
    assert [words in mail.text for words in ("Grease gear", "assignee=me", "seals", "Not theirs")] == [1, 1, 0, 0]


def test_no_mail_comes_without_assigned_work(technician, bearing):
    set_mail_preferences(technician, digest="daily", only_my_work=True)
    assert digests(technician) == []


def test_it_names_their_findings_and_warns_of_other_peoples_stops(planner, technician, site, bearing):
    set_mail_preferences(technician, digest="weekly", only_my_work=True)
    noise, _crack = (report_symptom(planner, bearing, kind=k, found_at=timezone.now())[0] for k in ("noise", "crack"))
    assign_urgent_work(planner, bearing, finding=noise, assignee=technician, deadline=site.today() + timedelta(days=3))
    assign_task(planner, bearing, task="bolt_check", assignee=technician)
    theirs, stops = digests(technician)[0].text.split("== Do not operate these machines ==")
    assert ("Noise" in theirs, "Settle it by" in theirs, "Crack" in theirs, "Crack" in stops) == (1, 1, 0, 1)
