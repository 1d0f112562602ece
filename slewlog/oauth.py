"""Access tokens for the mail server, by OAuth 2's client credentials grant."""

import time
from dataclasses import dataclass, field
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.request import Request, urlopen

# A token endpoint's own words may quote the secret, so only these codes of RFC 6749 are repeated.
ERROR_CODES = (
    *("invalid_request", "invalid_client", "invalid_grant"),
    *("unauthorized_client", "unsupported_grant_type", "invalid_scope"),
)
MARGIN_SECONDS = 60
MAX_ANSWER_BYTES = 100_000


class NoToken(OSError):
    """Senders treat it like a mail server that cannot be reached."""


@dataclass
class OAuthClient:
    token_url: str
    client_id: str
    client_secret: str = field(repr=False)
    scope: str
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
        from oauthlib.oauth2 import BackendApplicationClient  # slow to import, and the settings import this module

        client = BackendApplicationClient(self.client_id)
        form = client.prepare_request_body(scope=self.scope, include_client_id=True, client_secret=self.client_secret)
        status, body = self._post(form, timeout)
        try:
            answer = client.parse_request_body_response(body)
            return answer["access_token"].strip(), float(answer.get("expires_in") or 0)
        except Exception as error:  # the answer may be anything, such as a proxy's page
            code = getattr(error, "error", "")
            detail = f", {code}" if code in ERROR_CODES else ""
            raise NoToken(f"The OAuth token endpoint gave no token (HTTP {status}{detail}).") from None

    def _post(self, form: str, timeout: float | None) -> tuple[int, str]:
        request = Request(self.token_url, form.encode(), {"Accept": "application/json"})
        try:
            try:
                response = urlopen(request, timeout=timeout)
            except HTTPError as refusal:
                response = refusal
            with response:
                return response.status, response.read(MAX_ANSWER_BYTES).decode(errors="replace")
        except HTTPException:
            raise NoToken("The OAuth token endpoint did not answer in HTTP.") from None
        except OSError as error:
            reason = getattr(error, "reason", error)
            raise NoToken(f"The OAuth token endpoint could not be reached: {reason}") from None
