from inspections.models import checks, field, figures, findings, mail, photos, planning, scheduler, spares  # noqa: F401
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
