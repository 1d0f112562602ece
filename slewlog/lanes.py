"""Background work runs in two lanes, so that a long report never holds up an alert."""

from enum import StrEnum


class Lane(StrEnum):
    """Each is a thread in `serve`, or a Celery queue of this name."""

    ALERTS = "alerts"
    REPORTS = "reports"
