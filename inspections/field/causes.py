"""Causes as the tablet gets them, in the download and in the acknowledgement of a record."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from fleet.rules.meter import Timeline
from inspections.condition.causes import CAUSES, named
from inspections.condition.rules.green import ALWAYS, Cause
from inspections.findings.kinds import KINDS
from inspections.models import BearingStatus
from inspections.wear.rules.verdict import JUDGED, UNJUDGED


def causes_for_tablet(bearing_id: int, causes: Iterable[Cause]) -> list[dict[str, Any]]:
    return [
        {
            **{name: getattr(cause, name) for name in ("code", "condition", "since", "until", "by_clock")},
            "about": cause.facts.get("method") or cause.facts.get("kind") or "",
            "text": words.text,
            "remedy": words.remedy,
        }
        for cause in causes
        for words in named(bearing_id, [cause])
    ]


def cause_words() -> dict[str, dict[str, Any]]:
    """For the causes that the tablet finds itself. It fills in the facts."""
    words = {code: {"text": kind.text, "remedy": kind.remedy} for code, kind in CAUSES.items()}
    words["open_finding"]["loose_again"] = KINDS["bolt_loose_again"].label
    return words


def forecast_hours(causes: Iterable[Cause], timeline: Timeline) -> float | None:
    """What the meter will show, at recent use, two days before a forecast runs out. Harder use brings that forward."""
    ends = min((cause.since for cause in causes if cause.code == "forecast_passed"), default=None)
    if not (ends and timeline.latest and (per_day := timeline.hours_per_day())):
        return None
    return round(float(timeline.latest.hours) + per_day * ((ends - timeline.latest.at) / timedelta(days=1) - 2), 2)


def no_green_from(status: BearingStatus, now: datetime) -> datetime:
    """The moment from which an older tablet app, which judges the wear but reads no causes, must not show green."""
    unseen = any(not cause.by_clock and cause.code not in (*JUDGED, *UNJUDGED) for cause in status.causes_at(now))
    return ALWAYS if unseen else status.green_until
