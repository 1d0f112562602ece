from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest
import time_machine
from django.utils import timezone

from inspections.mail import lines
from inspections.mail.digests import digest_for, queue_digests
from inspections.mail.escalation import queue_escalations
from inspections.mail.operations import set_mail_preferences
from inspections.models import Task
from inspections.models.mail import Message
from inspections.planning.operations.decisions import defer_task
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from tests import build

DIGESTS = Message.objects.filter(kind=Message.Kind.DIGEST)
ESCALATIONS = Message.objects.filter(kind=Message.Kind.ESCALATION)


@pytest.fixture
def neglected(planner, machine):
    return build.bearing(planner, machine, installed_on=date(2020, 1, 1))


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def digests_sent(start, hours):
    moments = (utc(start) + timedelta(hours=hour) for hour in range(hours))
    return [f"{moment:%m-%d %H}" for moment in moments if queue_digests(moment)]


@pytest.mark.parametrize(
    ("start", "sent"),
    [
        ("2025-03-28 23:00", ["03-29 01", "03-30 01", "03-31 00"]),  # Amsterdam has no 02:00 on the 30th
        ("2025-10-24 22:00", ["10-25 00", "10-26 00", "10-27 01"]),  # and two on the 26th
    ],
)
def test_one_digest_on_each_day_around_a_clock_change(neglected, planner, start, sent):
    set_mail_preferences(planner, hour=2)
    assert digests_sent(start, 56) == sent


def test_a_weekly_digest_comes_on_its_day_in_the_readers_zone(neglected, planner):
    set_mail_preferences(planner, digest="weekly", weekday=2, hour=8, time_zone="Pacific/Kiritimati")
    assert digests_sent("2025-06-03 16:00", 30) == ["06-03 18"]
    assert digests_sent("2025-06-10 16:00", 4) == ["06-10 18"]


@pytest.mark.parametrize("change", [{"hour": 15}, {"digest": "weekly", "weekday": 1}, {"time_zone": "America/Lima"}])
def test_new_preferences_bring_no_second_digest(neglected, planner, change):
    assert queue_digests(utc("2025-06-03 06:00")) == 1
    set_mail_preferences(planner, **change)
    assert digests_sent("2025-06-03 07:00", 14) == []


def test_remind_ignores_the_hour_but_not_the_period_and_others_must_opt_in(neglected, manager, technician, outsider):
    night = utc("2025-06-03 01:00")
    set_mail_preferences(technician, digest="daily")
    set_mail_preferences(outsider, digest="daily")
    assert [queue_digests(night, whatever_the_hour=any_hour) for any_hour in (False, True, True)] == [0, 2, 0]
    assert {message.recipient.username for message in DIGESTS.all()} == {"planner", "technician"}


def test_with_nothing_due_at_the_hour_the_digest_waits_for_the_next(planner, machine):
    assert queue_digests(utc("2025-06-03 05:00")) == 0
    build.bearing(planner, machine, installed_on=date(2020, 1, 1))
    assert digests_sent("2025-06-03 06:00", 25) == ["06-04 05"]


def test_a_fresh_bearing_causes_no_digest(planner, machine):
    build.bearing(planner, machine, installed_on=machine.site.today())
    assert digest_for(planner, timezone.now()) is None


def test_a_digest_leads_with_the_worst_in_the_readers_units(neglected, planner, site, outsider, other_site):
    build.bearing(outsider, build.machine(outsider, other_site, "Foreign"), installed_on=date(2020, 1, 1))
    worn = build.bearing(planner, build.machine(planner, site, "Worn"))
    enter_limit(planner, worn, method="tilting_clearance", kind="increase", limit_mm=Decimal("5.08"), source="Manual")
    build.measure(planner, worn, "5.08")
    planner.units = "imperial"
    planner.save()
    queue_digests(timezone.now(), whatever_the_hour=True)
    text = DIGESTS.get().text
    assert text.index("Worn") < text.index("Limit reached") < text.index("Crane 1") < text.index("No record yet")
    for words in ("Wear 0.200", "Provisional", "looser than the maker's", f"/bearings/{worn.pk}/"):
        assert words in text
    assert "Foreign" not in text


def test_a_long_digest_says_how_much_is_left_out(neglected, planner, monkeypatch):
    monkeypatch.setattr(lines, "MAX_TASKS", 2)
    [work] = digest_for(planner, timezone.now()).sections
    assert len(work.groups[0].lines) == 2
    assert work.more == f"And {Task.objects.count() - 2} more tasks."


def test_deferred_work_is_listed_apart_and_causes_no_digest_alone(neglected, planner, site):
    first, *others = Task.objects.values_list("task", flat=True)
    until = site.today() + timedelta(days=5)
    defer_task(planner, neglected, task=first, until=until, reason="Ship alongside")
    assert "Ship alongside" in digest_for(planner, timezone.now()).sections[-1].groups[0].lines[0].notes[0]
    for task in others:
        defer_task(planner, neglected, task=task, until=until, reason="Ship alongside")
    assert digest_for(planner, timezone.now()) is None


@pytest.mark.parametrize("days", [7, 2])
def test_work_escalates_after_the_managers_days(neglected, manager, outsider, days):
    set_mail_preferences(manager, **{} if days == 7 else {"escalate_after_days": days})
    mark = timezone.now() + timedelta(days=days)  # nothing is recorded, so it is late from the registration
    assert [queue_escalations(mark + timedelta(hours=hours)) for hours in (-2, 25, 27)] == [0, 1, 0]
    assert ESCALATIONS.get().recipient == manager


def test_each_occurrence_escalates_once_in_one_mail(neglected, planner, manager):
    now = timezone.now()
    assert [queue_escalations(now + timedelta(days=day)) for day in (0, 9, 10)] == [0, 1, 0]
    assert "Check bolts" in ESCALATIONS.get().text
    assert "Grease raceway" in ESCALATIONS.get().text
    record_service(planner, neglected, task="raceway_lubrication", done_at=now)
    with time_machine.travel(now + timedelta(days=400)):
        assert queue_escalations(timezone.now()) == 1
    assert "Grease raceway" in ESCALATIONS.first().text
    assert "Check bolts" not in ESCALATIONS.first().text
