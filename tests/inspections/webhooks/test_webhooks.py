import hmac
import json
from base64 import b64decode, b64encode
from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone

from fleet.models.ledger import AuditEntry
from fleet.operations.locks import batch
from fleet.operations.records import void_record
from inspections.background.sweep import sweep
from inspections.condition.operations.refresh import rebuild
from inspections.findings.operations.findings import report_symptom
from inspections.models import BearingStatus, Task
from inspections.models.mail import Message
from inspections.models.webhooks import Delivery, ToldOfBearing, Webhook
from inspections.reports.operations import sign_off
from inspections.webhooks.delivery import send_deliveries, signed_headers
from inspections.webhooks.operations import add_webhook, change_webhook, queue_ping, renew_secret, retry_deliveries
from slewlog.lanes import Lane
from tests import build
from tests.mock_server import mock_server


@pytest.fixture
def receiver(settings):
    settings.SLEWLOG_OUTBOUND_HOSTS = ["127.0.0.1"]
    with mock_server() as server:
        server.answers["/hook"] = (204, "", {})
        yield server


@pytest.fixture
def hook(admin, receiver, bearing):
    return add_webhook(admin, url=f"{receiver.url}/hook")[0]


@pytest.fixture
def clock():
    with time_machine.travel(timezone.now()) as traveller:
        yield lambda **span: traveller.shift(timedelta(**span))


def heard(receiver):
    """What one sweep brings."""
    receiver.requests.clear()
    assert sweep(Lane.REPORTS) == []
    return [json.loads(request.body) for request in receiver.requests]


def crack(user, bearing):
    return report_symptom(user, bearing, kind="crack", found_at=timezone.now(), detail="Outer ring")[0]


def mails():
    return Message.objects.filter(kind=Message.Kind.CONNECTION).count()


def test_the_signature_is_that_of_the_published_example():
    at, secret = datetime.fromtimestamp(1614265330, UTC), "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw"
    headers = signed_headers(secret, "msg_p5jXN8AQM9LWM0D4loKWxJek", at, '{"test": 2432232314}')
    assert headers["webhook-signature"] == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


def test_the_secret_is_given_once_and_signs_what_arrives(admin, receiver, login):
    api = build.api(admin)
    made = api.post("/api/v1/webhooks/", {"url": f"{receiver.url}/hook"}).json()
    url, secret = f"/api/v1/webhooks/{made['id']}/", made["secret"]
    assert api.post(f"{url}test/").status_code == 202
    assert [event["type"] for event in heard(receiver)] == ["ping"]
    [request] = receiver.requests
    signed = f"{request.headers['webhook-id']}.{request.headers['webhook-timestamp']}.".encode() + request.body
    digest = hmac.digest(b64decode(secret.removeprefix("whsec_")), signed, "sha256")
    assert request.headers["webhook-signature"] == f"v1,{b64encode(digest).decode()}"
    assert api.get(f"{url}deliveries/").json()["results"][0]["state"] == "sent"
    shown = [api.get(url).text, login(admin).get(f"/webhooks/{made['id']}/").text]
    assert secret[6:] not in repr([shown, *Webhook.objects.values(), *AuditEntry.objects.values()])
    assert api.post(f"{url}new-secret/").json()["secret"] != secret


@pytest.mark.parametrize("body", [{"url": "https://10.0.0.5/"}, {"url": "nowhere"}, {"events": []}, {"events": ["x"]}])
def test_bad_input_names_its_field(admin, body):
    response = build.api(admin).post("/api/v1/webhooks/", {"url": "https://erp.example/"} | body)
    assert (response.status_code, list(response.json())) == (400, list(body))


def test_the_form_shows_the_secret_once(admin, receiver, login):
    response = login(admin).post("/webhooks/new/", {"url": receiver.url, "events": ["task.overdue"], "enabled": "on"})
    assert ("whsec_" in response.text, "no-store" in response["Cache-Control"]) == (True, True)


def test_reloading_the_secrets_page_adds_no_second_webhook(admin, receiver, login):
    client, form = login(admin), {"url": receiver.url, "events": ["task.overdue"], "enabled": "on"}
    client.post("/webhooks/new/", form)
    assert "already been added" in client.post("/webhooks/new/", form).text
    assert len(client.get("/webhooks/").context["webhooks"]) == 1


def test_a_finding_and_the_stop_that_it_causes_are_sent_once(hook, receiver, planner, bearing):
    before = build.status(bearing).condition
    assert heard(receiver) == []  # nothing of the past
    finding = crack(planner, bearing)
    opened, changed = heard(receiver)
    assert (opened["type"], opened["data"]["finding"]["id"]) == ("finding.opened", str(finding.pk))
    assert changed["type"] == "condition.changed"
    assert (changed["data"]["previous"], changed["data"]["condition"]) == (before, "stop")
    assert (changed["data"]["bearing"]["id"], changed["data"]["causes"][0]["code"]) == (bearing.pk, "stop_finding")
    rebuild()
    assert heard(receiver) == []
    void_record(planner, finding, reason="Only paint")
    assert "finding.opened" not in [event["type"] for event in heard(receiver)]


def test_an_event_is_undone_with_its_record(hook, planner, bearing):
    with transaction.atomic():
        crack(planner, bearing)
        assert Delivery.objects.count() == 2
        transaction.set_rollback(True)
    assert Delivery.objects.count() == 0


def test_a_webhook_gets_only_its_events_and_none_while_paused(hook, receiver, admin, planner, bearing):
    change_webhook(admin, hook, enabled=False)
    crack(planner, bearing)
    change_webhook(admin, hook, enabled=True, events=["condition.changed"])
    crack(planner, bearing)
    assert heard(receiver) == []


def test_time_alone_changes_a_condition_and_makes_work_overdue(clock, hook, receiver, planner, bearing):
    build.measure(planner, bearing, baseline=True, ago=19, hours=1)
    heard(receiver)
    assert build.status(bearing).condition == "ok"
    late_already = set(Task.objects.filter(late_from__lte=timezone.now()).values_list("task", flat=True))
    clock(days=800)
    events = heard(receiver)
    [changed] = [event["data"] for event in events if event["type"] == "condition.changed"]
    assert (changed["previous"], changed["condition"]) == ("ok", "attention")
    overdue = sorted(event["data"]["task"] for event in events if event["type"] == "task.overdue")
    assert overdue == sorted(set(Task.objects.values_list("task", flat=True)) - late_already) != []
    assert heard(receiver) == []


@pytest.mark.pdf
def test_a_signed_report_is_sent(hook, receiver, manager, bearing):
    report = sign_off(manager, bearing)[0]
    [event] = heard(receiver)
    assert (event["type"], event["data"]["report"]["sha256"]) == ("report.signed", report.sha256)


def test_an_import_makes_one_summary(hook, receiver, planner, machine, bearing):
    with batch():
        old = [
            build.bearing(planner, machine, position=f"P{n}", installed_on=build.days_ago(900).date()) for n in "123"
        ]
        crack(planner, bearing)
    [summary] = heard(receiver)
    conditions = {row["id"]: row["condition"] for row in summary["data"]["bearings"]}
    assert (summary["type"], conditions[bearing.pk]) == ("condition.summary", "stop")
    assert (set(conditions), heard(receiver)) == ({one.pk for one in (bearing, *old)}, [])


def test_an_upgrade_makes_one_summary(hook, receiver, bearing):
    ToldOfBearing.objects.update(condition="watch")  # as earlier rules had it
    BearingStatus.objects.update(rules_version=1)
    rebuild(only_outdated=True)
    [summary] = heard(receiver)
    assert [(row["id"], row["previous"]) for row in summary["data"]["bearings"]] == [(bearing.pk, "watch")]


def test_a_failure_is_retried_under_one_id_shown_and_mailed_once(clock, hook, receiver, admin, login):
    receiver.answers["/hook"] = (500, "", {})
    delivery = queue_ping(admin, hook)
    assert (len(heard(receiver)), len(heard(receiver)), mails()) == (1, 0, 0)
    for _hour in range(3):
        clock(hours=1)
        assert len(heard(receiver)) == 1
    assert (mails(), "HTTP 500" in login(admin).get(hook.get_absolute_url()).text) == (1, True)
    clock(days=3)
    heard(receiver)
    assert (Delivery.objects.get().state, mails()) == ("failed", 1)
    receiver.answers["/hook"] = "thanks"
    assert (retry_deliveries(admin, hook), len(heard(receiver)), Webhook.objects.get().state) == (1, 1, "ok")
    assert receiver.requests[0].headers["webhook-id"] == delivery.message_id
    clock(days=30)
    heard(receiver)
    assert not Delivery.objects.filter(pk=delivery.pk).exists()


def test_a_redirect_is_a_failure(hook, receiver, admin):
    receiver.answers["/hook"] = (307, "", {"Location": "/other"})
    queue_ping(admin, hook)
    assert (len(heard(receiver)), "redirect" in Delivery.objects.get().last_error) == (1, True)


def test_a_server_that_asks_for_a_pause_gets_one_and_holds_up_no_other(clock, hook, receiver, admin):
    receiver.answers |= {"/hook": (429, "", {"Retry-After": "600"}), "/second": "thanks"}
    second = add_webhook(admin, url=f"{receiver.url}/second")[0]
    for webhook in (hook, hook, second):
        queue_ping(admin, webhook)
    heard(receiver)
    assert [request.path for request in receiver.requests] == ["/hook", "/second"]
    clock(minutes=9)
    assert heard(receiver) == []
    clock(days=3)
    assert (len(heard(receiver)), [one.state for one in hook.deliveries.all()]) == (1, ["failed", "failed"])


def test_gone_pauses_the_webhook(hook, receiver, admin):
    receiver.answers["/hook"] = (410, "", {})
    queue_ping(admin, hook)
    heard(receiver)
    assert (Webhook.objects.get().state, mails()) == ("paused", 1)


def test_a_host_that_is_no_longer_allowed_gets_nothing(hook, receiver, admin, settings):
    queue_ping(admin, hook)
    settings.SLEWLOG_OUTBOUND_HOSTS = []
    assert (heard(receiver), mails(), change_webhook(admin, hook, enabled=False).state) == ([], 1, "paused")


def test_under_another_secret_key_events_wait_for_a_new_secret(hook, receiver, admin, settings):
    queue_ping(admin, hook)
    settings.SECRET_KEY = "that of a new data folder"
    assert (heard(receiver), "new secret" in Webhook.objects.get().error) == ([], True)
    renew_secret(admin, hook)
    assert send_deliveries(timezone.now(), everything=True) == 1


def test_the_lane_for_alerts_calls_no_webhook(hook, receiver, admin):
    queue_ping(admin, hook)
    assert (sweep(Lane.ALERTS), receiver.requests) == ([], [])


def test_only_one_sender_gets_a_delivery(hook, admin):
    queue_ping(admin, hook)
    one, other = Delivery.objects.get(), Delivery.objects.get()
    assert (one.lease(), other.lease(), Delivery.ready().count()) == (True, False, 0)
