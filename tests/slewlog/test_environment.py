import pytest
from django.core.exceptions import ImproperlyConfigured

from slewlog.environment import mail_server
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
