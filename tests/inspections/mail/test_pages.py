import pytest

from inspections.mail.delivery import send_queued
from inspections.mail.outbox import queue
from inspections.models.mail import MailPreferences, Message

FORM = {"digest": "weekly", "hour": "6", "weekday": "4", "time_zone": "Asia/Tokyo", "escalate_after_days": "3"}


@pytest.fixture
def message(planner):
    queue("a", planner, "Crane <1>", "See <b>this</b>")
    return Message.objects.get()


def test_preferences_are_saved(login, manager):
    assert login(manager).post("/account/mail/", FORM).status_code == 302
    saved = MailPreferences.objects.values_list(*FORM, "wear_alerts").get()
    assert saved == ("weekly", 6, 4, "Asia/Tokyo", 3, False)


@pytest.mark.parametrize(("field", "value"), [("hour", "24"), ("time_zone", "Mars"), ("escalate_after_days", "0")])
def test_bad_preferences_are_refused_at_their_field(login, manager, field, value):
    assert list(login(manager).post("/account/mail/", FORM | {field: value}).context["form"].errors) == [field]


def test_waiting_mail_can_be_read_by_its_recipient_and_admins_only(login, message, planner, manager, admin):
    for reader, listing in ((planner, "/account/mail/"), (admin, "/outbox/")):
        page = login(reader).get(listing).text
        assert "Crane &lt;1&gt;" in page
        assert "It waits, and can be read here" in page
        assert "See &lt;b&gt;this" in login(reader).get(message.get_absolute_url()).text
    assert login(manager).get(message.get_absolute_url()).status_code == 404
    assert "Crane &lt;1&gt;" not in login(manager).get("/account/mail/").text


def test_the_outbox_is_for_admins(login, manager):
    client = login(manager)
    answers = [client.get("/outbox/"), client.post("/outbox/test/"), client.post("/outbox/retry/")]
    assert [answer.status_code for answer in answers] == [403] * 3


def test_a_refused_message_goes_to_the_corrected_address_on_retry(login, message, planner, admin, postbox):
    postbox.refusals[planner.email] = "550 No such user"
    send_queued()
    assert "550 No such user" in login(admin).get("/outbox/?state=failed").text
    planner.email = "right@example.org"
    planner.save()
    for _again in range(2):
        login(admin).post(f"/outbox/{message.pk}/retry/")
        send_queued()
    assert [mail["To"] for mail in postbox.accepted] == ["right@example.org"]


def test_an_admin_sends_a_test_mail(login, admin, postbox):
    login(admin).post("/outbox/test/")
    send_queued()
    assert [(mail["To"], mail["Subject"]) for mail in postbox.accepted] == [(admin.email, "Slewlog test mail")]
