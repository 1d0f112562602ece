from typing import Any

from django_filters.rest_framework import ChoiceFilter

from fleet.api.base import routes
from fleet.api.records import BOOKKEEPING, Records
from fleet.models import Record, Role
from inspections.api.records import BearingRecordFilter, WorkSerializer
from inspections.labels import SERVICES
from inspections.models import Service
from inspections.operations.services import record_service
from slewlog.api.fields import on_clock


class ServiceSerializer(WorkSerializer):
    class Meta:
        model = Service
        fields = ["id", "bearing", "task", "done_at", "hours", "note", "hours_set_aside", *BOOKKEEPING]


class ServiceFilter(BearingRecordFilter):
    task = ChoiceFilter(choices=list(SERVICES.items()))


class Services(Records):
    """Maintenance done, newest first. Only a measurement closes the task `wear_measurement`."""

    queryset = Service.objects.select_related("bearing__machine")
    serializer_class = ServiceSerializer
    filterset_class = ServiceFilter
    writer = Role.TECHNICIAN

    def record(self, **fields: Any) -> tuple[Record, bool]:
        fields["done_at"] = on_clock(fields["done_at"], fields["bearing"].machine.site.zone)
        return record_service(self.user, **fields)


urlpatterns = routes("services", Services)
