import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.mail.message import sanitize_address

from slewlog.environment import mail_oauth, mail_server, sender
from slewlog.startup import warn_of_unsafe_settings
from tests.processes import slewlog


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("smtp://localhost", ["localhost", 25, "", "", False, False]),
        ("smtp+tls://me%40quay:p%2F%23+%25@localhost", ["localhost", 587, "me@quay", "p/#+%", True, False]),
        ("smtp+ssl://me:secret@[::1]:2465/", ["::1", 2465, "me", "secret", False, True]),
    ],
)
def test_email_url_forms(url, expected):
    names = ["HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS", "USE_SSL"]
    assert mail_server(url) == {f"EMAIL_{name}": value for name, value in zip(names, expected, strict=True)}


@pytest.mark.parametrize("url", ["localhost", "smtp://", "smtp://me:25/x@localhost", "smtp://localhost?tls=1"])
def test_an_unclear_email_url_is_refused(url):
    with pytest.raises(ImproperlyConfigured, match="EMAIL_URL"):
        mail_server(url)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("EMAIL_URL", "smtp://me:secret#@localhost"),
        ("REDIS_URL", "redis://:secret/@localhost"),
        ("REDIS_URL", ""),
        ("SLEWLOG_SWEEP_SECONDS", "0"),
    ],
)
def test_a_bad_setting_fails_in_one_line_without_the_password(tmp_path, name, value):
    result = slewlog(tmp_path, "worker", **{name: value})
    [line] = result.stderr.splitlines()
    assert (result.returncode, name in line, "secret" in line) == (1, True, False)


@pytest.mark.parametrize(
    "text", ["Slewlog", "Slewlog <a@example.org", "a@b.org, c@d.org", "a@", "A\nB <a@example.org>"]
)
def test_a_sender_that_cannot_be_parsed_is_refused(monkeypatch, text):
    monkeypatch.setenv("SLEWLOG_FROM_EMAIL", text)
    with pytest.raises(ImproperlyConfigured, match="SLEWLOG_FROM_EMAIL"):
        sender("localhost")


@pytest.mark.parametrize("text", ["", "a@localhost", "Kräne B.V. <a@kräne.example>", '"Quay, North" <a@example.org>'])
def test_a_sender_that_is_taken_can_be_sent(monkeypatch, text):
    monkeypatch.setenv("SLEWLOG_FROM_EMAIL", text)
    assert sender("::1") == (text or "Slewlog <slewlog@[::1]>")
    assert sanitize_address(sender("::1"), "utf-8").isascii()


@pytest.mark.parametrize(
    ("url", "change", "words"),
    [
        ("smtp+tls://me@mail.invalid", {"CLIENT_SECRET": ""}, "EMAIL_OAUTH_CLIENT_SECRET"),
        ("smtp+tls://me@mail.invalid", {"TOKEN_URL": "http://login.invalid/token"}, "https"),
        ("smtp+tls://me@mail.invalid", {"TOKEN_URL": "https://login.invalid/your tenant/token"}, "TOKEN_URL"),
        ("smtp://me@mail.invalid", {}, "smtp.tls"),
        ("smtp+tls://mail.invalid", {}, "mailbox"),
    ],
)
def test_oauth_needs_all_its_settings_and_encryption(monkeypatch, url, change, words):
    sound = {"TOKEN_URL": "https://login.invalid/token", "CLIENT_ID": "app", "CLIENT_SECRET": "s", "SCOPE": "smtp"}
    for name, value in sound.items():
        monkeypatch.setenv(f"EMAIL_OAUTH_{name}", value)
    assert mail_oauth("smtp+tls://me@mail.invalid").client_id == "app"
    for name, value in change.items():
        monkeypatch.setenv(f"EMAIL_OAUTH_{name}", value)
    with pytest.raises(ImproperlyConfigured, match=words):
        mail_oauth(url)


@pytest.mark.parametrize(("scheme", "warned"), [("smtp", True), ("smtp+tls", False)])
def test_a_password_without_tls_draws_a_warning(settings, caplog, scheme, warned):
    for name, value in mail_server(f"{scheme}://me:s3cret@mail.invalid").items():
        setattr(settings, name, value)
    warn_of_unsafe_settings()
    assert ("without TLS" in caplog.text, "s3cret" in caplog.text) == (warned, False)
