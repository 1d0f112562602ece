"""Logs in to a feed and reads its pages. It touches no table."""

import time
from dataclasses import dataclass, field
from http import HTTPStatus
from urllib.parse import urldefrag, urljoin

from django.utils.translation import gettext as _

from inspections.models.telematics import MeterFeed
from inspections.telematics.rules.snapshot import DEEPEST, Equipment, Page, Unreadable, read_page
from slewlog.encryption import OtherKey, decrypt
from slewlog.oauth import MAX_ANSWER_BYTES, NoToken, OAuthClient, basic_authorization
from slewlog.outbound.addresses import CallFailed, origin_of
from slewlog.outbound.calls import Reply, call

PAGE_SECONDS, PULL_SECONDS = 30, 240
PAGE_BYTES, MOST_PAGES, MOST_ROWS = 5_000_000, 200, 20_000
SHORT_WAIT_SECONDS = 5  # a provider that asks for no more than this is waited for on the spot
ACCEPT = "application/iso15143-snapshot+xml, application/iso15143-snapshot+json, application/xml, application/json"


@dataclass
class Fetched:
    """The rows of the pages before an error are kept."""

    equipment: list[Equipment] = field(default_factory=list)
    error: str = ""
    temporary: bool = False
    retry_after: float | None = None


def fetch(feed: MeterFeed) -> Fetched:
    fetched = Fetched()
    try:
        _read_pages(_Session(feed, fetched), feed.url, fetched)
    except CallFailed as failure:
        fetched.error, fetched.temporary = str(failure), failure.temporary
    except NoToken as failure:
        fetched.error = str(failure)
    except OtherKey:
        fetched.error = _(
            "Its password or secret was stored under another secret key. Edit the feed and enter it again."
        )
    return fetched


class _Session:
    def __init__(self, feed: MeterFeed, fetched: Fetched) -> None:
        self.feed, self.fetched, self.deadline = feed, fetched, time.monotonic() + PULL_SECONDS
        self.headers = {"Accept": ACCEPT}
        self._log_in()

    def page(self, url: str, *, is_first: bool) -> Page:
        reply = self._get(url)
        if reply.status == HTTPStatus.UNAUTHORIZED and self.feed.token_url and not is_first:
            self._log_in()  # the token has run out
            reply = self._get(url)
        elif not reply.ok and reply.retry_after is not None and reply.retry_after <= SHORT_WAIT_SECONDS:
            time.sleep(reply.retry_after)
            reply = self._get(url)
        if not reply.ok:
            raise self._refusal(reply)
        try:
            return read_page(reply.body)
        except Unreadable as why:
            words = {
                "malformed": _("The answer is neither well-formed JSON nor XML without a document type."),
                "too_deep": _("The answer is nested more than %s levels deep.") % DEEPEST,
                "not_a_fleet": _("The answer is not an ISO 15143-3 fleet snapshot. Check the address."),
            }
            raise CallFailed(words[str(why)]) from None

    def _log_in(self) -> None:
        feed, password = self.feed, decrypt(self.feed.encrypted_password)
        if feed.token_url:
            secret = decrypt(feed.encrypted_client_secret)
            client = OAuthClient(
                feed.token_url, feed.client_id, secret, feed.scope, feed.username, password, self._post
            )
            self.headers["Authorization"] = f"Bearer {client.token(None)}"
        elif feed.username:
            self.headers["Authorization"] = basic_authorization(feed.username, password)

    def _get(self, url: str) -> Reply:
        return call(url, self.headers, seconds=self._seconds_left(), max_bytes=PAGE_BYTES)

    def _post(self, url: str, headers: dict[str, str], form: bytes, _timeout: float | None) -> tuple[int, bytes]:
        reply = call(url, headers, form, seconds=self._seconds_left(), max_bytes=MAX_ANSWER_BYTES)
        if not reply.ok and reply.status not in (HTTPStatus.BAD_REQUEST, HTTPStatus.UNAUTHORIZED):
            failure = self._refusal(reply)
            raise CallFailed(_("No token was given. %s") % failure, temporary=failure.temporary)
        return reply.status, reply.body

    def _seconds_left(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise CallFailed(_("Reading the feed took more than %s seconds.") % PULL_SECONDS, temporary=True)
        return min(left, PAGE_SECONDS)

    def _refusal(self, reply: Reply) -> CallFailed:
        self.fetched.retry_after = reply.retry_after
        meanings: dict[int, str] = {
            HTTPStatus.UNAUTHORIZED: _("It did not accept the log-in."),
            HTTPStatus.FORBIDDEN: _("The account lacks access, or the provider is doing maintenance."),
            HTTPStatus.TOO_MANY_REQUESTS: _("The provider limits how often it may be asked."),
        }
        may_pass = reply.status in (HTTPStatus.FORBIDDEN, HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
        words = f"{reply.refusal} {meanings.get(reply.status, '')}".strip()
        return CallFailed(words, temporary=may_pass or reply.status >= 500)


def _read_pages(session: _Session, url: str, fetched: Fetched) -> None:
    seen: set[str] = set()
    while url and url not in seen:  # a last page may name itself as the next
        if len(seen) == MOST_PAGES:
            raise CallFailed(_("The feed has more than %s pages. The rest was not read.") % MOST_PAGES)
        page = session.page(url, is_first=not seen)
        seen.add(url)
        if len(fetched.equipment) + len(page.equipment) > MOST_ROWS:
            raise CallFailed(_("The feed has more than %s rows. The rest was not read.") % MOST_ROWS)
        fetched.equipment += page.equipment
        url = page.next_href and _on_same_server(url, page.next_href)


def _on_same_server(url: str, href: str) -> str:
    try:
        following = urldefrag(urljoin(url, href)).url
        if origin_of(following) == origin_of(url):
            return following
    except (ValueError, CallFailed):
        pass
    raise CallFailed(_("The feed's next page is on another server. It was not read, and no log-in was sent there."))
