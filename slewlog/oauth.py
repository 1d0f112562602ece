"""OAuth 2 access tokens for the mail server and for feeds, by the client credentials grant or the password grant."""

import re
import time
from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass, field
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.parse import quote_plus
from urllib.request import Request, urlopen

# A token endpoint's own words may quote the secret, so only these codes of RFC 6749 are repeated.
ERROR_CODES = (
    *("invalid_request", "invalid_client", "invalid_grant"),
    *("unauthorized_client", "unsupported_grant_type", "invalid_scope"),
)
MARGIN_SECONDS = 60
MAX_ANSWER_BYTES = 100_000
# It takes the address, the headers, the form and a time-out, and returns the status and the body.
Post = Callable[[str, dict[str, str], bytes, float | None], tuple[int, bytes]]


class NoToken(OSError):
    """Senders treat it like a mail server that cannot be reached."""


def basic_authorization(user: str, password: str) -> str:
    return "Basic " + b64encode(f"{user}:{password}".encode()).decode()


def _post_unguarded(url: str, headers: dict[str, str], form: bytes, timeout: float | None) -> tuple[int, bytes]:
    """For an address from the operator's own settings, which may be private or lie behind their proxy."""
    try:
        try:
            response = urlopen(Request(url, form, headers), timeout=timeout)
        except HTTPError as refusal:
            response = refusal
        with response:
            return response.status, response.read(MAX_ANSWER_BYTES)
    except HTTPException:
        raise NoToken("The OAuth token endpoint did not answer in HTTP.") from None
    except OSError as error:
        raise NoToken(f"The OAuth token endpoint could not be reached: {getattr(error, 'reason', error)}") from None


@dataclass
class OAuthClient:
    token_url: str
    client_id: str
    client_secret: str = field(repr=False)
    scope: str
    username: str = ""  # with it, the grant is by password
    password: str = field(default="", repr=False)
    post: Post = field(default=_post_unguarded, repr=False)
    _kept: tuple[str, float] = field(default=("", float("-inf")), repr=False)  # a token, and when to stop using it

    def token(self, timeout: float | None) -> str:
        token, good_until = self._kept
        if time.monotonic() >= good_until:
            token, seconds = self._fetch(timeout)
            self._kept = token, time.monotonic() + seconds - MARGIN_SECONDS
        return token

    def forget_token(self) -> None:
        self._kept = "", float("-inf")

    def _fetch(self, timeout: float | None) -> tuple[str, float]:
        # It is slow to import, and the settings import this module.
        from oauthlib.oauth2 import BackendApplicationClient, LegacyApplicationClient

        client = (LegacyApplicationClient if self.username else BackendApplicationClient)(self.client_id)
        grant = {"username": self.username, "password": self.password} if self.username else {}

        def ask(headers: dict[str, str], **identity: object) -> tuple[int, bytes]:
            form = client.prepare_request_body(scope=self.scope or None, **grant, **identity)
            usual = {"Accept": "application/json", "Content-Type": "application/x-www-form-urlencoded"}
            return self.post(self.token_url, usual | headers, form.encode(), timeout)

        status, body = ask({}, include_client_id=bool(self.client_id), client_secret=self.client_secret or None)
        # Some servers take the client's secret only in the body, and others only in a header.
        if self.client_secret and b"invalid_grant" not in body and (status == 401 or b"invalid_client" in body):
            header = basic_authorization(quote_plus(self.client_id), quote_plus(self.client_secret))
            status, body = ask({"Authorization": header})
        try:
            answer = client.parse_request_body_response(body.decode(errors="replace"))
            [token] = re.findall(r"\A\s*([!-~]+)\s*\Z", answer["access_token"])  # it must fit in a header
            return token, float(answer.get("expires_in") or 0)
        except Exception as error:  # the answer may be anything, such as a proxy's page
            code = getattr(error, "error", "")
            detail = f", {code}" if code in ERROR_CODES else ""
            raise NoToken(f"The OAuth token endpoint gave no token (HTTP {status}{detail}).") from None
