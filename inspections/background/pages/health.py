"""How the installation is doing: /healthz for monitors, and the strips at the top of every page for people."""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.utils.functional import SimpleLazyObject
from django.views.decorators.cache import never_cache

from inspections.background.broker import redis_is_down
from inspections.background.heartbeat import pulses
from inspections.mail.trouble import alert_trouble
from inspections.models.telematics import MeterFeed
from inspections.models.webhooks import Webhook
from slewlog.lanes import Lane


@login_not_required
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """A stopped scheduler or a stuck alert is a 503 only with `?strict`, so that a proxy goes on serving."""
    try:
        lanes, trouble = pulses(), alert_trouble()
    except DatabaseError:
        return JsonResponse({"status": "failing", "database": "unreachable"}, status=503)
    no_redis = redis_is_down()
    sound = not no_redis and not trouble and all(pulse.is_sound for pulse in lanes.values())
    report = {
        "status": "ok" if sound else "degraded",
        "database": "ok",
        "scheduler": lanes[Lane.ALERTS].state,
        "last_sweep": lanes[Lane.ALERTS].beat_at,
        "reports": lanes[Lane.REPORTS].state,
        "mail": "configured" if settings.EMAIL_URL else "not configured",
        "alerts": trouble or "ok",
    }
    if settings.REDIS_URL:
        report["redis"] = "unreachable" if no_redis else "ok"
    return JsonResponse(report, status=503 if "strict" in request.GET and not sound else 200)


def strips(request: HttpRequest) -> dict[str, Any]:
    """Give templates the warning strips. They load lazily, so fragments and the log-in page cost no query."""
    return {
        "background": SimpleLazyObject(pulses),
        "redis_is_down": redis_is_down,
        "alert_trouble": alert_trouble,
        "failing_connections": SimpleLazyObject(_failing_connections),
        "mail_is_off": not settings.EMAIL_URL,
    }


def _failing_connections() -> list[Any]:
    return [row for model in (MeterFeed, Webhook) for row in model.objects.filter(enabled=True, failing=True)]


urlpatterns = [path("healthz", health, name="health")]
