from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from fleet.api.base import RecordReference, Reference, routes
from fleet.api.records import BOOKKEEPING, Records, RecordSerializer
from fleet.models import Bearing, Record
from inspections.models import BaselineDecision, Measurement
from inspections.wear.api.methods import MethodFilter, OfMethodSerializer
from inspections.wear.operations.decisions import accept_baseline, assume_baseline
from slewlog.api.fields import Number


class BaselineSerializer(OfMethodSerializer, RecordSerializer):
    bearing = Reference(Bearing, required=False)
    assumed_mm = Number(required=False, allow_null=True)
    measurement = RecordReference(Measurement, source="accepted", required=False, allow_null=True)

    class Meta:
        model = BaselineDecision
        fields = ["id", "bearing", "method", "quantity", "assumed_mm", "measurement", "source", *BOOKKEEPING]

    def validate(self, fields: dict[str, Any]) -> dict[str, Any]:
        accepted = fields.pop("accepted", None)
        if accepted is None:
            needed = ("bearing", "quantity" if fields.get("quantity") else "method", "assumed_mm")
            if missing := [name for name in needed if fields.get(name) is None]:
                raise ValidationError(dict.fromkeys(missing, _("Give this, or the measurement to accept.")))
            return fields
        its_own = {"bearing": accepted.bearing, "method": accepted.method, "quantity": accepted.quantity or None}
        for name, implied in (its_own | {"assumed_mm": None}).items():
            if fields.pop(name, implied) != implied:
                raise ValidationError({name: _("Leave this out when accepting a measurement.")})
        return {**fields, "measurement": accepted}


class Baselines(Records):
    """Either assume a baseline (`bearing`, `method`, `assumed_mm`), or accept a late one (`measurement`)."""

    queryset = BaselineDecision.objects.all()
    filterset_class = MethodFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        if "measurement" in fields:
            return accept_baseline(self.user, **fields)
        return assume_baseline(self.user, **fields)


urlpatterns = routes("baselines", Baselines)
