"""What a Celery worker runs."""

from inspections.background.sweep import sweep
from slewlog.celery import SWEEP, app
from slewlog.lanes import Lane


@app.task(name=SWEEP)
def sweep_lane(lane: str) -> None:
    sweep(Lane(lane))
