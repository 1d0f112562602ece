import re
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.db import connection
from django.test import Client
from django.utils import timezone

from fleet.models import User
from fleet.operations.first_admin import create_first_admin, setup_path
from fleet.operations.passwords import MAIL_THREAD
from fleet.operations.people import deactivate_person, password_link, reactivate_person, update_person
from slewlog.tally import Tally
from tests import build

NEW = {"password": "raceway-and-pinion", "password_again": "raceway-and-pinion"}


def attempt(username, password=build.PASSWORD, **extra):
    return Client().post("/login/", {"username": username, "password": password, **extra})


def lock_out(username):
    for count in range(10):
        attempt(username.upper() if count % 2 else username, "wrong")


def race(*actions):
    """Runs the actions at once, and counts those that were not refused."""
    start = threading.Barrier(len(actions))

    def run(action):
        start.wait()
        try:
            action()
            return 1
        except ValidationError:
            return 0
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        return sum(pool.map(run, actions))


@pytest.fixture
def ask_for_link(client, settings, monkeypatch):
    settings.EMAIL_URL = "smtp://127.0.0.1"
    monkeypatch.setattr("fleet.operations.passwords.tally", Tally(lambda: timezone.now().timestamp()))

    def ask(email):
        response = client.post("/password/forgotten/", {"email": email}, follow=True)
        for thread in threading.enumerate():
            if thread.name == MAIL_THREAD:
                thread.join()
        return response.status_code, [str(message) for message in response.context["messages"]]

    return ask


def test_log_in_ignores_case_and_stays_on_this_host(technician):
    assert attempt("Technician", next="/sites/").url == "/sites/"
    assert attempt("technician", next="https://example.org/").url == "/"
    assert "username or password is wrong" in attempt("technician", "wrong").text


def test_log_out_needs_a_post(login, technician):
    client = login(technician)
    assert client.get("/logout/").status_code == 405
    client.post("/logout/")
    assert client.get("/sites/").url == "/login/?next=/sites/"


@pytest.mark.parametrize("demo", [True, False])
def test_demo_accounts_are_listed_only_in_the_demo(client, admin, settings, demo):
    settings.SLEWLOG_DEMO = demo
    assert ("<code>demo</code>" in client.get("/login/").text) is demo


def test_a_lock_out_counts_every_spelling_and_passes(technician):
    lock_out("technician")
    assert "locked for 15 minutes" in attempt("technician").text
    with time_machine.travel(timezone.now() + timedelta(minutes=16)):
        assert attempt("technician").status_code == 302


def test_an_admin_sees_and_lifts_a_lock_out(login, admin, technician):
    lock_out("technician")
    assert "Locked out" in login(admin).get("/people/").text
    assert "Locked out" not in login(admin).post(f"/people/{technician.pk}/unlock/", follow=True).text
    assert attempt("technician").status_code == 302


def test_the_setup_link_creates_one_admin(client, db):
    link = setup_path()
    assert setup_path() == link
    assert "no admin yet" in client.get("/login/").text
    assert client.post("/setup/wrong/", {"username": "first", **NEW}).status_code == 404
    assert client.post(link, {"username": "first", **NEW}).url == "/"
    assert client.get("/people/").status_code == 200
    assert Client().post(link, {"username": "second", **NEW}).status_code == 404
    assert setup_path() is None
    assert "no admin yet" not in client.get("/login/").text


def test_of_two_setups_at_once_one_wins_and_the_link_stays_dead(transactional_db, client):
    link = setup_path()

    def create(name):
        return lambda: create_first_admin(link.split("/")[2], username=name, password=NEW["password"])

    assert race(create("one"), create("two")) == 1
    assert User.objects.update(is_active=False) == 1
    assert setup_path() != link
    assert client.get(link).status_code == 404


def test_two_admins_cannot_both_step_down_at_once(transactional_db):
    one, two = build.person("admin", name="one"), build.person("admin", name="two")
    assert race(lambda: update_person(one, one, role="planner"), lambda: deactivate_person(two, two)) == 1


def test_a_password_link_works_once_and_lifts_a_lock_out(client, technician):
    lock_out("technician")
    link = password_link(technician)
    assert "too common" in client.post(link, dict.fromkeys(NEW, "password1")).text
    assert "passwords differ" in client.post(link, NEW | {"password_again": "other"}).text
    assert client.post(link, NEW).url == "/"
    assert Client().get(link).status_code == 404
    assert attempt("technician", NEW["password"]).status_code == 302


def test_a_password_link_expires_and_does_not_survive_deactivation(client, admin, technician):
    link = password_link(technician)
    with time_machine.travel(timezone.now() + timedelta(days=3, minutes=1)):
        assert client.get(link).status_code == 404
    assert client.get(link).status_code == 200
    reactivate_person(admin, deactivate_person(admin, technician))
    assert client.get(link).status_code == 404


def test_reset_mail_is_limited_and_reveals_nothing(ask_for_link, technician, mailoutbox, settings, client):
    settings.SLEWLOG_URL = "https://slewlog.example.org"
    assert ask_for_link("Technician@example.org") == ask_for_link("nobody@example.org")
    ask_for_link("technician@example.org")
    assert [mail.to for mail in mailoutbox] == [["technician@example.org"]]
    assert client.get(re.search(r"https://slewlog.example.org(/\S+)", mailoutbox[0].body)[1]).status_code == 200
    with time_machine.travel(timezone.now() + timedelta(minutes=11)):
        ask_for_link("technician@example.org")
    assert len(mailoutbox) == 2


def test_a_dead_mail_server_is_logged(ask_for_link, technician, settings, caplog):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = not_listening.getsockname()
        assert ask_for_link(technician.email)[0] == 200
    assert "could not be mailed" in caplog.text


def test_without_mail_the_page_says_to_ask_an_admin(client, technician):
    assert "Ask an admin" in client.get("/password/forgotten/").text


def test_changing_a_password_needs_the_old_one_and_ends_other_log_ins(login, technician):
    client, other = login(technician), attempt("technician").client
    assert "not your current" in client.post("/account/password/", {"current_password": "x", **NEW}).text
    client.post("/account/password/", {"current_password": build.PASSWORD, **NEW})
    assert (client.get("/account/").status_code, other.get("/account/").status_code) == (200, 302)
