from inspections.models import (  # noqa: F401
    checks,
    documents,
    field,
    figures,
    findings,
    imports,
    jobs,
    mail,
    photos,
    planning,
    reports,
    rulings,
    scheduler,
    spares,
    telematics,
    webhooks,
)
from inspections.models.decisions import BaselineDecision, ChosenInterval, EnteredLimit, MeasuringPlan
from inspections.models.status import BearingStatus, Task
from inspections.models.work import Measurement, PointReading, Service

__all__ = [
    "BaselineDecision",
    "BearingStatus",
    "ChosenInterval",
    "EnteredLimit",
    "Measurement",
    "MeasuringPlan",
    "PointReading",
    "Service",
    "Task",
]
