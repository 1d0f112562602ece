from datetime import timedelta

import pytest
import time_machine
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from fleet.models import User
from inspections.mail.delivery import claim, send_queued
from inspections.mail.outbox import queue
from inspections.models.mail import Message
from inspections.models.outbox import retry_wait
from tests.processes import free_port, slewlog


def write(key, to, subject=None, **options):
    return queue(key, to, subject or key, "Text", "<p>Text</p>", **options)


def subjects(postbox):
    return [mail["Subject"].strip() for mail in postbox.accepted]


def later(**time):
    return time_machine.travel(timezone.now() + timedelta(**time))


def test_a_key_is_queued_once_and_goes_with_its_transaction(planner):
    assert write("a", planner)
    assert not write("a", planner, "Other")
    with transaction.atomic():
        write("b", planner)
        transaction.set_rollback(True)
    assert [message.subject for message in Message.objects.all()] == ["a"]


def test_alerts_go_first_with_both_parts_and_only_once(planner, postbox):
    write("digest", planner, kind=Message.Kind.DIGEST)
    write("alert", planner, kind=Message.Kind.ALERT)
    assert (send_queued().sent, send_queued().sent) == (2, 0)
    assert subjects(postbox) == ["alert", "digest"]
    assert [part.get_content_type() for part in postbox.accepted[0].iter_parts()] == ["text/plain", "text/html"]


def test_without_a_server_nothing_is_claimed(planner):
    write("a", planner)
    send_queued()
    assert Message.objects.values_list("state", "attempts").get() == ("queued", 0)


def test_a_claim_holds_until_its_lease_ends(planner, postbox, settings):
    write("a", planner)
    assert claim()
    assert send_queued(ignore_back_off=True).sent == 0
    with later(seconds=settings.SLEWLOG_MAIL_LEASE_SECONDS + 1):
        assert send_queued().sent == 1


def test_a_temporary_refusal_is_retried_later_with_the_same_id(planner, postbox):
    write("a", planner)
    postbox.data_reply = "451 Try later"
    assert send_queued().postponed == 1
    assert Message.objects.values_list("state", "last_error").get() == ("queued", "451 Try later")
    postbox.data_reply = "250 OK"
    assert send_queued().sent == 0
    with later(seconds=61):
        assert send_queued().sent == 1
    assert [mail["Message-ID"].strip() for mail in postbox.offered] == [Message.objects.get().message_id] * 2


def test_the_wait_doubles_up_to_an_hour():
    assert [retry_wait(n).total_seconds() for n in (1, 2, 6, 7, 9999)] == [60, 120, 1920, 3600, 3600]


@pytest.mark.parametrize(
    ("reply", "state"),
    [
        ("550 5.1.1 No such user", "failed"),
        ("450 Busy", "queued"),
        ("554 5.7.1 No relay", "queued"),
        ("421 Bye", "queued"),
    ],
)
def test_one_refused_address_blocks_nobody(planner, manager, postbox, reply, state):
    postbox.refusals[planner.email] = reply
    write("bad", planner)
    write("good", manager)
    send_queued()
    assert subjects(postbox) == ["good"]
    assert Message.objects.get(key="bad").state == state


def test_a_malformed_address_or_lost_attachment_blocks_nobody(planner, manager, postbox):
    User.objects.filter(pk=planner.pk).update(email="no address")
    write("bad", planner)
    write("lost", manager, attachments=["gone.pdf"])
    write("good", manager, attachments=[default_storage.save("reports/may.pdf", ContentFile(b"%PDF"))])
    assert send_queued().failed == 2
    assert [part.get_content() for part in postbox.accepted[0].iter_attachments()] == [b"%PDF"]


def test_a_dead_server_costs_one_attempt_and_loses_nothing(planner, postbox, settings):
    for key in "abc":
        write(key, planner)
    settings.EMAIL_PORT = free_port()
    assert send_queued().server_error
    assert sorted(Message.objects.values_list("attempts", flat=True)) == [0, 0, 1]
    settings.EMAIL_PORT = postbox.port
    assert send_queued(ignore_back_off=True).sent == 3


def test_only_the_newest_digest_is_sent_and_nothing_to_a_closed_account(planner, manager, postbox):
    for age in (2, 1, 0):
        write(f"{age} days", planner, kind=Message.Kind.DIGEST, now=timezone.now() - timedelta(days=age))
    write("left", manager)
    User.objects.filter(pk=manager.pk).update(is_active=False)
    send_queued()
    assert subjects(postbox) == ["0 days"]


def test_a_subject_stays_text(planner, postbox):
    write("a", planner, "Kraan é\r\nBcc: x@example.org =?utf-8?q?OK?=")
    send_queued()
    assert subjects(postbox) == ["Kraan é Bcc: x@example.org = ?utf-8?q?OK?="]
    assert postbox.accepted[0]["Bcc"] is None


@pytest.mark.slow
def test_remind_works_on_an_empty_folder(tmp_path):
    result = slewlog(tmp_path / "data", "remind")
    assert result.returncode == 0, result.stderr
    assert result.stdout.count("\n") == 1
    assert "not being sent" in result.stdout
