"""Whether Redis answers. The heartbeat takes minutes to show that it does not, and cannot say why."""

import threading
import time

from django.conf import settings

TIMEOUT_SECONDS = 1
REMEMBER_SECONDS = 3  # so that a Redis that hangs holds up few pages

_asking = threading.Lock()
_latest = (float("-inf"), False)


def redis_is_down() -> bool:
    """Say whether Redis fails to answer. For an installation without Redis, the answer is always False."""
    global _latest
    if not settings.REDIS_URL:
        return False
    if time.monotonic() - _latest[0] > REMEMBER_SECONDS and _asking.acquire(blocking=False):
        try:
            is_down = not _answers()
            _latest = time.monotonic(), is_down
        finally:
            _asking.release()
    return _latest[1]


def _answers() -> bool:
    from slewlog.celery import app  # Celery is slow to import, and only needed with Redis

    options = {"max_retries": 0, "socket_timeout": TIMEOUT_SECONDS, "socket_connect_timeout": TIMEOUT_SECONDS}
    try:
        with app.connection_for_write(transport_options=options) as redis:
            return bool(redis.default_channel.client.ping())
    except Exception:
        return False
