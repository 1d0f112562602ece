from django_filters.rest_framework import FilterSet
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.archiving import ArchivableResource
from fleet.api.base import Reference, RowSerializer, routes
from fleet.api.filters import FlagFilter, IdFilter, SearchFilter, TextFilter
from fleet.models import Machine, Site
from fleet.operations.archiving import archive_machine, restore_machine
from fleet.operations.deleting import delete_machine
from fleet.operations.machines import DETAILS, create_machine, update_machine
from fleet.search import MACHINE_COLUMNS
from slewlog.api.fields import Number


class MachineSerializer(RowSerializer):
    site = Reference(Site)
    meter_hours = Number(read_only=True, allow_null=True)
    estimated_hours_per_week = Number(required=False, allow_null=True, help_text="Only where `has_meter` is false.")

    class Meta:
        model = Machine
        fields = [
            *("id", "site", "tag", "description", *DETAILS),
            *("meter_hours", "meter_read_at", "hours_per_day", "archived_at", "archived_reason"),
        ]


class MachineFilter(FilterSet):
    site = IdFilter()
    q = SearchFilter(MACHINE_COLUMNS)
    tag = TextFilter(lookup_expr="iexact")
    archived = FlagFilter("archived_at", "isnull", exclude=True, help_text="Archived ones are listed unless false.")


class Machines(ArchivableResource):
    """Machines, each with one hour meter or none. One that moves to another site takes its history along."""

    queryset = Machine.objects.all()
    serializer_class = MachineSerializer
    filterset_class = MachineFilter
    archiving, restoring, deleting = archive_machine, restore_machine, delete_machine

    def create(self, request: Request) -> Response:
        return self.answer(create_machine(self.user, **self.body()), created=True)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.answer(update_machine(self.user, self.get_object(), **self.body()))


urlpatterns = routes("machines", Machines)
