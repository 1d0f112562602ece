from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from inspections.background import sweep as sweeping
from inspections.background.heartbeat import beat, expect_heartbeats
from inspections.background.wake import wake, wake_slow, wanted
from slewlog.lanes import Lane

pytestmark = pytest.mark.django_db


def minutes_later(minutes):
    return time_machine.travel(timezone.now() + timedelta(minutes=minutes))


def test_a_failing_step_stops_no_other_and_is_reported_until_it_works(monkeypatch, client):
    ran = []
    monkeypatch.setattr(sweeping, "STEPS", [lambda now: 1 / 0, ran.append])
    sweeping.sweep()
    assert len(ran) == 1
    assert client.get("/healthz").json()["scheduler"] == "failing"

    del sweeping.STEPS[0]
    sweeping.sweep()
    assert client.get("/healthz").json()["scheduler"] == "ok"


def test_slow_steps_have_their_own_lane(monkeypatch):
    ran = []
    monkeypatch.setattr(sweeping, "SLOW_STEPS", [ran.append])
    assert (sweeping.sweep(Lane.ALERTS), len(ran)) == ([], 0)
    assert (sweeping.sweep(Lane.REPORTS), len(ran)) == ([], 1)


@pytest.mark.parametrize(("ask", "lane"), [(wake, Lane.ALERTS), (wake_slow, Lane.REPORTS)])
def test_a_wake_up_waits_for_the_commit(ask, lane, django_capture_on_commit_callbacks):
    wanted[lane].clear()
    with django_capture_on_commit_callbacks(execute=True):
        ask()
        assert not wanted[lane].is_set()
    assert wanted[lane].is_set()


def test_a_new_installation_has_one_grace_period(client):
    expect_heartbeats()
    assert client.get("/healthz?strict").status_code == 200
    with minutes_later(6):
        expect_heartbeats()
        response = client.get("/healthz")
        assert response.status_code == 200
        assert (response.json()["status"], response.json()["scheduler"]) == ("degraded", "stopped")
        assert client.get("/healthz?strict").status_code == 503


def test_pages_say_when_the_scheduler_has_stopped(login, technician):
    client = login(technician)
    beat(Lane.ALERTS, [])
    assert "scheduler has stopped" not in client.get("/").text
    with minutes_later(6):
        assert "scheduler has stopped" in client.get("/").text
        client.logout()
        assert "scheduler has stopped" not in client.get("/", follow=True).text


def test_planners_are_told_when_mail_is_not_being_sent(login, technician, planner, admin, settings):
    assert "Mail is not being sent" not in login(technician).get("/").text
    assert '"/account/mail/">Read it here' in login(planner).get("/").text
    assert '"/outbox/">Read it here' in login(admin).get("/").text
    settings.EMAIL_URL = "smtp://127.0.0.1"
    assert "Mail is not being sent" not in login(planner).get("/").text
