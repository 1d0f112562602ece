"""An alert that does not get through is kept, and both the monitor and the planners learn of it."""

from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from fleet.models import User
from inspections.background.heartbeat import beat
from inspections.mail.delivery import send_queued
from inspections.mail.outbox import queue
from inspections.models.mail import Message
from slewlog.lanes import Lane
from tests.processes import free_port

STRIP = "An alert has not reached"
NOT_FINAL = [
    "550 5.4.5 Daily user sending limit exceeded",
    "550 5.1.8 Access denied, bad outbound sender",
    "550 relay not permitted",
    "554 5.2.252 SendAsDenied; a@example.org not allowed to send as b@example.org",
    "550 Sender verify failed: no such user",
    "553 5.1.7 Bad sender address",
    "554 Transaction failed",
]


@pytest.fixture(autouse=True)
def _running(db, monkeypatch):
    for command in ("remind", "health"):
        monkeypatch.setattr(f"inspections.management.commands.{command}.start", lambda: None)
    for lane in Lane:
        beat(lane, [])


def alert(to, minutes_ago=0, kind=Message.Kind.ALERT):
    queue("stop", to, "Stop", "Text", kind=kind, now=timezone.now() - timedelta(minutes=minutes_ago))


def monitor(client):
    response = client.get("/healthz?strict")
    return response.status_code, response.json()["alerts"]


@pytest.mark.parametrize("step", ["recipient", "content"])
@pytest.mark.parametrize("reply", NOT_FINAL)
def test_a_refusal_of_the_sender_or_by_policy_is_tried_again(planner, postbox, reply, step):
    alert(planner)
    if step == "recipient":
        postbox.refusals[planner.email] = reply
    else:
        postbox.data_reply = reply
    assert send_queued().postponed == 1
    postbox.refusals, postbox.data_reply = {}, "250 OK"
    assert send_queued(ignore_back_off=True).sent == 1


@pytest.mark.parametrize(
    "reply", ["550 5.1.10 RecipientNotFound", "550 No such user here", "552 5.3.4 Too big", "554 5.6.0 Bad content"]
)
def test_a_refusal_of_the_recipient_or_the_content_is_final(planner, postbox, reply):
    alert(planner)
    postbox.data_reply = reply
    assert send_queued().failed == 1


@pytest.mark.parametrize(("minutes", "expected"), [(9, (200, "ok")), (11, (503, "late"))])
def test_an_alert_is_late_after_ten_minutes(client, login, planner, postbox, settings, minutes, expected):
    alert(planner, minutes)
    settings.EMAIL_PORT = free_port()
    send_queued()
    assert monitor(client) == expected
    assert client.get("/healthz").status_code == 200
    assert (STRIP in login(planner).get("/account/mail/").text) == (minutes > 10)
    settings.EMAIL_PORT = postbox.port
    send_queued(ignore_back_off=True)
    assert monitor(client) == (200, "ok")


def test_waiting_is_no_fault_without_a_server_or_for_other_mail(client, planner, settings):
    alert(planner, 60)
    assert monitor(client) == (200, "ok")
    settings.EMAIL_URL = "smtp://127.0.0.1"
    Message.objects.update(kind=Message.Kind.DIGEST)
    assert monitor(client) == (200, "ok")


@pytest.mark.parametrize("fault", ["dead", "quota"])
def test_an_alert_that_remind_could_not_send_is_late_at_once(client, planner, postbox, settings, fault):
    alert(planner)
    if fault == "dead":
        settings.EMAIL_PORT = free_port()
    postbox.data_reply = NOT_FINAL[0]
    with pytest.raises(CommandError, match="the mail is kept"):
        call_command("remind")
    assert monitor(client) == (503, "late")
    with pytest.raises(CommandError, match="an alert is late"):
        call_command("health")
    settings.EMAIL_PORT, postbox.data_reply = postbox.port, "250 OK"
    call_command("remind")
    assert monitor(client) == (200, "ok")


def test_remind_says_that_an_alert_was_put_off(client, planner, postbox, capsys):
    alert(planner)
    postbox.data_reply = "451 4.7.1 Try again later"
    call_command("remind")
    assert "An alert is late" in capsys.readouterr().err
    assert monitor(client) == (503, "late")


@pytest.mark.parametrize("remedy", ["retry", "give-up", "switch off"])
def test_a_refused_alert_degrades_until_an_admin_acts(client, login, admin, planner, technician, postbox, remedy):
    alert(planner)
    postbox.refusals[planner.email] = "550 5.1.1 No such user"
    send_queued()
    assert monitor(client) == (503, "refused")
    assert STRIP in login(planner).get("/account/mail/").text
    assert STRIP not in login(technician).get("/account/mail/").text
    postbox.refusals.clear()
    mail = Message.objects.get()
    if remedy == "switch off":
        User.objects.filter(pk=planner.pk).update(is_active=False)
    else:
        assert f"/outbox/{mail.pk}/{remedy}/" in login(admin).get(mail.get_absolute_url()).text
        client.post(f"/outbox/{mail.pk}/{remedy}/")
    assert send_queued().sent == (remedy == "retry")
    assert monitor(client) == (200, "ok")
