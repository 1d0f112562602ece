from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from fleet.api.base import RecordReference, Reference, routes
from fleet.api.bearing_records import WearRecordFilter
from fleet.api.records import BOOKKEEPING, Records, RecordSerializer
from fleet.models import Bearing, Record
from inspections.models import BaselineDecision, Measurement
from inspections.wear.operations.decisions import accept_baseline, assume_baseline
from slewlog.api.fields import Number


class BaselineSerializer(RecordSerializer):
    bearing = Reference(Bearing, required=False)
    assumed_mm = Number(required=False, allow_null=True)
    measurement = RecordReference(Measurement, source="accepted", required=False, allow_null=True)

    class Meta:
        model = BaselineDecision
        fields = ["id", "bearing", "method", "assumed_mm", "measurement", "source", *BOOKKEEPING]
        extra_kwargs = {"method": {"required": False}}

    def validate(self, fields: dict[str, Any]) -> dict[str, Any]:
        accepted = fields.pop("accepted", None)
        if accepted is None:
            if missing := [name for name in ("bearing", "method", "assumed_mm") if fields.get(name) is None]:
                raise ValidationError(dict.fromkeys(missing, _("Give this, or the measurement to accept.")))
            return fields
        for name, implied in {"bearing": accepted.bearing, "method": accepted.method, "assumed_mm": None}.items():
            if fields.pop(name, implied) != implied:
                raise ValidationError({name: _("Leave this out when accepting a measurement.")})
        return {**fields, "measurement": accepted}


class Baselines(Records):
    """Either assume a baseline (`bearing`, `method`, `assumed_mm`), or accept a late one (`measurement`)."""

    queryset = BaselineDecision.objects.all()
    filterset_class = WearRecordFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        if "measurement" in fields:
            return accept_baseline(self.user, **fields)
        return assume_baseline(self.user, **fields)


urlpatterns = routes("baselines", Baselines)
