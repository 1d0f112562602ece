"""Whether background work is being done, told by the time of the last sweep."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from inspections.background.jobs.leases import last_progress_at
from inspections.models.scheduler import Heartbeat
from slewlog.lanes import Lane
from slewlog.prepared import prepared_whole

# How long a lane may be silent: one sweep can take this long.
PATIENCE = {Lane.ALERTS: timedelta(minutes=5), Lane.REPORTS: timedelta(minutes=30)}
MISSED_TICKS = 3


class State(StrEnum):
    STARTING = "starting"
    OK = "ok"
    FAILING = "failing"
    STOPPED = "stopped"


@dataclass(frozen=True)
class Pulse:
    state: State
    beat_at: datetime | None = None

    @property
    def is_sound(self) -> bool:
        return self.state in (State.STARTING, State.OK)


def expect_heartbeats() -> None:
    """Begin a new installation's grace period. A restart does not begin another."""
    for lane in Lane:
        Heartbeat.objects.get_or_create(lane=lane.value)


def beat(lane: Lane, failed_steps: list[str]) -> None:
    outcome = {"beat_at": timezone.now(), "failed_steps": failed_steps}
    Heartbeat.objects.update_or_create(lane=lane.value, defaults=outcome)


@prepared_whole
def _heartbeats() -> QuerySet[Heartbeat]:
    return Heartbeat.objects.all()


def pulses() -> dict[Lane, Pulse]:
    """Return the state of each lane's background work, in one query."""
    rows = {row.lane: row for row in _heartbeats()}
    return {lane: _pulse(lane, rows.get(lane) or Heartbeat()) for lane in Lane}


def _pulse(lane: Lane, row: Heartbeat) -> Pulse:
    patience = max(PATIENCE[lane], timedelta(seconds=MISSED_TICKS * settings.SLEWLOG_SWEEP_SECONDS))
    alive_at = row.beat_at or row.expected_since
    if lane == Lane.REPORTS and timezone.now() - alive_at > patience:
        alive_at = last_progress_at() or alive_at  # a long job holds up its sweep's heartbeat
    if timezone.now() - alive_at > patience:
        return Pulse(State.STOPPED, row.beat_at)
    if row.beat_at is None:
        return Pulse(State.STARTING)
    return Pulse(State.FAILING if row.failed_steps else State.OK, row.beat_at)
