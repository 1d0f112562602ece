"""Counts how often something is asked for: in Redis if there is one, so that all processes agree, or else in memory."""

import logging
import math
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any

from django.conf import settings

logger = logging.getLogger(__name__)
MINUTE = 60
REDIS_TIMEOUT_SECONDS = 0.5
REDIS_REST_SECONDS = 10  # so that a Redis that hangs holds up few requests


class Tally:
    """Each count starts with its first request, and is forgotten when its period ends."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock = clock, threading.Lock()
        self._counts: dict[str, tuple[int, float]] = {}  # with the end of its period
        self._tidy_at = self._ask_redis_at = -math.inf

    def wait(self, what: str, who: Any, limit: int, seconds: int = MINUTE) -> int:
        """Count a request. Returns 0 if it may go ahead, otherwise the seconds until one may."""
        if not limit:
            return 0
        key = f"slewlog:rate:{what}:{who}"
        count, seconds_left = self._count_in_redis(key, seconds) or self._count_here(key, seconds)
        return max(1, math.ceil(seconds_left)) if count > limit else 0

    def _count_here(self, key: str, seconds: int) -> tuple[int, float]:
        with self._lock:
            now = self._clock()
            if now >= self._tidy_at:
                self._counts = {name: kept for name, kept in self._counts.items() if kept[1] > now}
                self._tidy_at = now + MINUTE
            count, ends = self._counts.get(key, (0, now))
            count, ends = (count + 1, ends) if ends > now else (1, now + seconds)
            self._counts[key] = count, ends
            return count, ends - now

    def _count_in_redis(self, key: str, seconds: int) -> tuple[int, float] | None:
        if not settings.REDIS_URL or self._clock() < self._ask_redis_at:
            return None
        try:
            steps = _redis(settings.REDIS_URL).pipeline().set(key, 0, ex=seconds, nx=True).incr(key).ttl(key)
            _started, count, seconds_left = steps.execute()
        except Exception as error:  # work must go on without Redis, whatever is wrong with it
            logger.warning("Redis could not count a request, so this process counts by itself for now: %s", error)
            self._ask_redis_at = self._clock() + REDIS_REST_SECONDS
            return None
        return count, seconds_left


@cache
def _redis(url: str) -> Any:
    from redis import Redis  # slow to import, and only needed with Redis

    seconds = REDIS_TIMEOUT_SECONDS
    return Redis.from_url(url, socket_timeout=seconds, socket_connect_timeout=seconds)


tally = Tally()
