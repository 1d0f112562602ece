"""Django's SMTP backend, with the log-ins that it lacks: OAuth 2, and a password that is not ASCII."""

from base64 import b64encode
from contextlib import suppress
from smtplib import SMTP, SMTPAuthenticationError
from typing import Any

from django.conf import settings
from django.core.mail.backends.smtp import EmailBackend

LOGGED_IN, GO_ON = 235, 334


class Backend(EmailBackend):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        # Without a password, Django leaves the log-in to us.
        self.secret, self.password = self.password or "", ""

    def open(self) -> bool | None:
        is_new = super().open()
        if not is_new or self.connection is None:
            return is_new
        try:
            self._log_in(self.connection, self.username or "")
        except OSError:
            with suppress(OSError):
                self.close()
            if not self.fail_silently:
                raise
            return None
        return True

    def _log_in(self, server: SMTP, user: str) -> None:
        if oauth := settings.EMAIL_OAUTH:
            token = oauth.token(self.timeout)
            try:
                # The empty second answer draws the error from a server that describes it in a challenge first.
                _authenticate(server, "XOAUTH2", [f"user={user}\x01auth=Bearer {token}\x01\x01", ""], token)
            except SMTPAuthenticationError:
                oauth.forget_token()
                raise
        elif user and self.secret:
            server.ehlo_or_helo_if_needed()
            if (user + self.secret).isascii():
                try:
                    server.login(user, self.secret)
                except SMTPAuthenticationError as refusal:
                    sent = [self.secret, f"\0{user}\0{self.secret}"]
                    raise _refusal(refusal.smtp_code, refusal.smtp_error, sent, self.secret) from None
            elif "PLAIN" in server.esmtp_features.get("auth", "").upper().split():
                _authenticate(server, "PLAIN", [f"\0{user}\0{self.secret}"], self.secret)
            else:
                _authenticate(server, "LOGIN", [user, self.secret], self.secret)


def _authenticate(server: SMTP, mechanism: str, answers: list[str], secret: str) -> None:
    """Log in with answers in UTF-8, where smtplib's own `auth` takes only ASCII."""
    server.ehlo_or_helo_if_needed()
    lines = [_encoded(answer) for answer in answers]
    code, reply = server.docmd("AUTH", mechanism if mechanism == "LOGIN" else f"{mechanism} {lines.pop(0)}")
    while code == GO_ON and lines:
        code, reply = server.docmd(lines.pop(0))
    if code != LOGGED_IN:
        raise _refusal(code, reply, answers, secret)


def _encoded(answer: str) -> str:
    return b64encode(answer.encode(errors="surrogateescape")).decode()


def _refusal(code: int, reply: bytes | str, answers: list[str], secret: str) -> SMTPAuthenticationError:
    """A server may quote what it was sent, and its reply is shown in the outbox."""
    words = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    for hidden in filter(None, [*map(_encoded, answers), secret]):
        words = words.replace(hidden, "…")
    return SMTPAuthenticationError(code, words.replace("\x01", ""))
