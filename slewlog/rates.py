"""Limits on requests a minute. They are not counted in the database, so that a request pays no query for them."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from rest_framework.throttling import BaseThrottle

from slewlog.tally import tally

LINK_TRIES = 60
PASSWORD_TRIES = 10

# By route name: what renders a PDF, rates the catalogue or calls a feed, whatever the method or only when posted to.
# The server also gives these routes threads of their own.
COSTLY = frozenset(
    {
        *(
            "bearing-report",
            "job-card-pdf",
            "plan-job-cards",
            "site-labels-pdf",
            "machine-labels-pdf",
            "enquiry",
            "selection-pdf",
        ),
        *("saved-check-pdf", "replacements", "api-bearings-report", "api-checks-report", "api-fleet-report"),
        *("api-fleet-report-zip", "api-bearings-replacements", "api-selection-search"),
        *("machine-report", "api-machines-report"),
    }
)
COSTLY_POSTS = frozenset(
    {
        *(
            "plan-record",
            "plan-assign",
            "plan-defer",
            "reports",
            "report-sign-off",
            "machine-report-sign-off",
            "selection-search",
            "api-signed-reports-list",
        ),
        *("meter-feed-test", "meter-feed-pull", "api-meter-feeds-test", "api-meter-feeds-pull"),
    }
)
LINKS = frozenset({"password-forgotten", "set-password", "setup"})


def is_costly(route: str | None, method: str) -> bool:
    return route in COSTLY or (method == "POST" and route in COSTLY_POSTS)


def _wait_for_costly(request: Any) -> int:
    if is_costly(request.resolver_match and request.resolver_match.url_name, request.method):
        return tally.wait("costly", request.user.pk, settings.SLEWLOG_COSTLY_PER_MINUTE)
    return 0


class ApiRate(BaseThrottle):
    def allow_request(self, request: Any, view: Any) -> bool:
        self.seconds = tally.wait("api", request.user.pk, settings.SLEWLOG_API_PER_MINUTE) or _wait_for_costly(request)
        return not self.seconds

    def wait(self) -> int:
        return self.seconds


class PageRate(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        name = request.resolver_match and request.resolver_match.url_name
        if not name or name.startswith("api-"):  # a token's owner is not known yet
            return None
        if name in LINKS:
            seconds = tally.wait(name, request.META.get("REMOTE_ADDR"), LINK_TRIES)
        elif name == "password-change" and request.method == "POST":
            seconds = tally.wait(name, request.user.pk, PASSWORD_TRIES)
        else:
            seconds = _wait_for_costly(request)
        if not seconds:
            return None
        text = _("That was asked for too often. Reload this page in %d seconds.") % seconds
        response = render(request, "message.html", {"title": _("One moment"), "text": text, "back": "/"}, status=429)
        response["Retry-After"] = seconds
        return response
