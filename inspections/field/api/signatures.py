from typing import Any

from fleet.api.base import Reference, routes
from fleet.api.meter_readings import MeterReadingFilter
from fleet.api.records import BOOKKEEPING, Records, RecordSerializer
from fleet.models import Machine, Record, Role
from inspections.field.operations import sign_visit
from inspections.models.field import VisitSignature
from slewlog.api.fields import Uuid, on_clock


class SignatureSerializer(RecordSerializer):
    machine = Reference(Machine)
    visit = Uuid(required=False, allow_null=True)

    class Meta:
        model = VisitSignature
        fields = ["id", "machine", "signed_at", "name", "visit", *BOOKKEEPING]


class Signatures(Records):
    """The signing of a visit. Send the drawing to `photos/` with the kind `signature`."""

    queryset = VisitSignature.objects.all()
    serializer_class = SignatureSerializer
    filterset_class = MeterReadingFilter
    writer = Role.TECHNICIAN

    def record(self, **fields: Any) -> tuple[Record, bool]:
        fields["signed_at"] = on_clock(fields["signed_at"], fields["machine"].site.zone)
        return sign_visit(self.user, **fields)


urlpatterns = routes("signatures", Signatures)
