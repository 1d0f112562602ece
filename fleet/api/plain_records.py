"""The API routes of the kinds of record that declare a `route` and need no view of their own."""

from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordFilter
from fleet.api.records import MachineRecordFilter, RecordFilter, Records
from fleet.models import Record
from fleet.models.record_kinds import declared_kinds


def _view_of(model: type[Record]) -> type[Records]:
    filters = {"bearing__machine_id": BearingRecordFilter, "machine_id": MachineRecordFilter}
    members = {
        "__doc__": model.__doc__,
        "queryset": model.objects.all(),
        "filterset_class": filters.get(model.machine_path(), RecordFilter),
    }
    return type(f"{model.__name__}s", (Records,), members)


urlpatterns = [
    route for model, kind in declared_kinds().items() if kind.route for route in routes(kind.route, _view_of(model))
]
