"""Logging in to a mail server on loopback, with a password or with a token from a mock token endpoint."""

import json
import threading
from base64 import b64decode
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qs

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from inspections.mail.delivery import send_queued
from inspections.mail.outbox import queue
from inspections.models.mail import Message
from slewlog.environment import mail_server
from slewlog.oauth import OAuthClient
from tests.inspections.mail.conftest import Postbox

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")
USER, PASSWORD, SECRET = "crane@example.org", "Schlüssel€", "client-s3cret"


class LockedPostbox(Postbox):
    token = "token-1"

    async def auth_XOAUTH2(self, server, arguments):
        said = b64decode(arguments[1]).decode()
        if said == f"user={USER}\x01auth=Bearer {self.token}\x01\x01":
            return AuthResult(success=True)
        await server.challenge_auth('{"status":"401"}')
        return AuthResult(success=False, handled=False, message=f"535 5.7.3 Not {said.split()[-1]} {arguments[1]}")

    def check_password(self, server, session, envelope, mechanism, given):
        right = (given.login.decode(), given.password.decode()) == (USER, PASSWORD)
        return AuthResult(success=right, handled=False)


@pytest.fixture
def locked(request, settings, planner):
    box = LockedPostbox()
    controller = Controller(
        box,
        hostname="127.0.0.1",
        port=box.port,
        server_hostname="localhost",
        ready_timeout=60,
        authenticator=box.check_password,
        auth_required=True,
        auth_require_tls=False,
        auth_exclude_mechanism=getattr(request, "param", []),
    )
    controller.start()
    settings.EMAIL_BACKEND = "slewlog.smtp.Backend"
    settings.EMAIL_URL = f"smtp://crane%40example.org:Schl%C3%BCssel%E2%82%AC@127.0.0.1:{box.port}"
    for name, value in mail_server(settings.EMAIL_URL).items():
        setattr(settings, name, value)
    queue("a", planner, "Stop", "Text")
    yield box
    controller.stop()


@pytest.fixture
def issuer(settings, locked):
    state = SimpleNamespace(asked=[], answer=None, seconds=3600)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            state.asked.append(parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode()))
            token = {"access_token": f"token-{len(state.asked)}", "token_type": "Bearer", "expires_in": state.seconds}
            status, body = state.answer or (200, json.dumps(token))
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        settings.EMAIL_HOST_PASSWORD = ""
        settings.EMAIL_OAUTH = OAuthClient(f"http://127.0.0.1:{server.server_port}/token", "app", SECRET, "smtp")
        yield state
        server.shutdown()


@pytest.mark.parametrize("locked", [["PLAIN"], ["LOGIN"]], indirect=True)
def test_a_password_need_not_be_ascii(locked):
    assert send_queued().sent == 1


def test_a_rejected_log_in_keeps_the_mail(locked, settings):
    settings.EMAIL_HOST_PASSWORD = "wröng"
    assert send_queued().server_error.startswith("535")
    assert Message.objects.get().state == "queued"


@pytest.mark.parametrize(("seconds", "tokens"), [(3600, 1), (1, 2)])
def test_a_token_is_used_until_it_nearly_expires(issuer, locked, planner, seconds, tokens):
    issuer.seconds = seconds
    assert send_queued().sent == 1
    locked.token = f"token-{tokens}"
    queue("b", planner, "Stop", "Text")
    assert send_queued().sent == 1
    form = {"grant_type": ["client_credentials"], "client_id": ["app"], "client_secret": [SECRET], "scope": ["smtp"]}
    assert issuer.asked == [form] * tokens


def test_a_rejected_token_is_neither_shown_nor_used_again(issuer, locked):
    locked.token = "token-2"
    assert send_queued().server_error == "535 5.7.3 Not … …"
    assert send_queued(ignore_back_off=True).sent == 1


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((401, json.dumps({"error": "invalid_client", "error_description": SECRET})), "invalid_client"),
        ((400, json.dumps({"error": SECRET})), "HTTP 400"),
        ((502, f"<html>{SECRET}"), "HTTP 502"),
        ((200, "[]"), "HTTP 200"),
        ((200, '{"access_token": 7}'), "HTTP 200"),
    ],
)
def test_without_a_token_the_mail_waits_and_no_secret_is_shown(issuer, answer, words, caplog, settings):
    caplog.set_level("DEBUG")
    issuer.answer = answer
    send_queued()
    mail = Message.objects.get()
    assert (mail.state, words in mail.last_error) == ("queued", True)
    assert SECRET not in mail.last_error + caplog.text + repr(settings.EMAIL_OAUTH)
