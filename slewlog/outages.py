"""Answers 503, in words, when the database is away or busy, or the server is. Nothing here touches the database."""

import logging
import sqlite3
import sys
from enum import StrEnum
from typing import Any

from django.core.signals import got_request_exception
from django.db import InterfaceError, OperationalError
from django.db.backends.signals import connection_created
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from slewlog import waiting
from slewlog.middleware import Handler
from slewlog.write_queue import NoTurn, taking_turns

logger = logging.getLogger(__name__)
RETRY_SECONDS = 10
_SQLITE_AWAY = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY)
# SQLSTATE prefixes. Busy: deadlock, lock or statement time-out. Away: connection, resources, shutdown, disk.
_POSTGRES_BUSY = ("40", "55P03", "57014")
_POSTGRES_AWAY = ("08", "53", "57", "58")


class Outage(StrEnum):
    BUSY = "database_busy"
    AWAY = "database_unavailable"
    CROWDED = "server_busy"


def outage_behind(error: BaseException | None) -> Outage | None:
    """Describe the outage behind an error, or return None if waiting will not cure the error."""
    if isinstance(error, NoTurn):
        return Outage.BUSY
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if isinstance(error.__cause__, sqlite3.Error):
        code = getattr(error.__cause__, "sqlite_errorcode", 0) & 0xFF
        return Outage.BUSY if code == sqlite3.SQLITE_BUSY else Outage.AWAY if code in _SQLITE_AWAY else None
    state = getattr(error.__cause__, "sqlstate", None) or "08"  # a server that is gone gives no state
    return (
        Outage.BUSY if state.startswith(_POSTGRES_BUSY) else Outage.AWAY if state.startswith(_POSTGRES_AWAY) else None
    )


def for_the_log(error: BaseException) -> str:
    if outage_behind(error) == Outage.BUSY:
        return "the database is busy with another change, such as a long import"
    return f"the database is unavailable: {' '.join(str(error).split())}"


class OutageMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        got_request_exception.connect(_remember_error)
        connection_created.connect(waiting.bound_lock_waits)

    def __call__(self, request: HttpRequest) -> HttpResponse:
        seconds = waiting.seconds_left.get()
        if seconds is not None and seconds <= 0:
            return _turn_away(request, Outage.CROWDED, "it waited too long for a thread")
        with taking_turns(seconds or waiting.PATIENCE_SECONDS):
            response = self.get_response(request)
        return self.process_exception(request, vars(request).pop("unhandled_error", None)) or response

    def process_exception(self, request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
        if error is None or (outage := outage_behind(error)) is None:
            return None
        return _turn_away(request, outage, for_the_log(error))


def _turn_away(request: HttpRequest, outage: Outage, why: str) -> HttpResponse:
    logger.warning("%s %r was turned away: %s", request.method, request.path, why)
    response = _answer(request, outage)
    response["Retry-After"] = str(RETRY_SECONDS)
    add_never_cache_headers(response)
    vars(response)["_has_been_logged"] = True
    return response


def _remember_error(request: HttpRequest | None = None, **_signal: Any) -> None:
    """An error in other middleware, such as reading the session, is a 500 before `process_exception` could see it."""
    if request is not None:
        vars(request)["unhandled_error"] = sys.exception()


def _answer(request: HttpRequest, outage: Outage) -> HttpResponse:
    reason = {
        Outage.BUSY: _("The database is busy with another change, such as a long import."),
        Outage.AWAY: _("The database is not available at the moment."),
        Outage.CROWDED: _("The server is busy with other requests like this one."),
    }[outage]
    # A connection lost while committing leaves the outcome unknown, so this never promises that nothing was saved.
    if request.path.startswith("/api/"):
        advice = _("Try again shortly. A record with its own id is safe to send again.")
        return JsonResponse({"detail": f"{reason} {advice}", "code": outage}, status=503)
    context = {"reason": reason, "was_sending": request.method == "POST"}
    return HttpResponse(render_to_string("503.html", context), status=503)  # no request, so no context processor
