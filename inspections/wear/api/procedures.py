from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import Reference, Resource, routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.records import BOOKKEEPING, Records
from fleet.models import Bearing
from inspections.models.procedures import GivenProcedure, Procedure
from inspections.wear.labels import LIMIT_KINDS
from inspections.wear.operations import procedures
from inspections.wear.operations.measurements import MAX_POINT_LENGTH, MAX_POINTS
from inspections.wear.rules.starting_points import starting_points, starting_points_for
from slewlog.api.fields import Moment, Number, Strict, WholeNumber
from slewlog.errors import invalid

MOST_BEARINGS = 1000


class QuantitySerializer(Strict):
    name = serializers.CharField(max_length=procedures.MAX_NAME_LENGTH)
    kind = serializers.ChoiceField(list(LIMIT_KINDS.items()))
    limit_mm = Number()
    repeats = WholeNumber(
        required=False, allow_null=True, help_text="The readings to average at each point: 1 if left out."
    )
    assumed_mm = Number(required=False, allow_null=True, help_text="For an increase: the reading when new.")
    is_tilt = serializers.BooleanField(
        required=False,
        allow_null=True,
        help_text="Whether the bearing maker's tilting limit compares. If none is, the one with the smallest limit.",
    )


class ProcedureIntervalSerializer(Strict):
    task = serializers.ChoiceField(procedures.INTERVAL_TASKS)
    hours = WholeNumber(required=False, allow_null=True)
    months = WholeNumber(required=False, allow_null=True)


@extend_schema_field(str)
class Steps(serializers.CharField):
    """Text with one step to a line. A list of steps is taken too."""

    def to_internal_value(self, data: Any) -> str:
        is_list = isinstance(data, list) and all(isinstance(step, str) for step in data)
        return super().to_internal_value("\n".join(data) if is_list else data)


class ProcedureSerializer(Strict):
    """One version. `id` is the procedure's, and is the same in all its versions."""

    id = serializers.IntegerField(source="procedure_id", read_only=True)
    version = serializers.IntegerField(source="number", read_only=True)
    version_id = serializers.IntegerField(source="pk", read_only=True)
    make = serializers.CharField(max_length=100)
    model = serializers.CharField(max_length=200, help_text="Semicolons part several models.")
    source = serializers.CharField(max_length=300)  # type: ignore[assignment]
    points = serializers.ListField(child=serializers.CharField(max_length=MAX_POINT_LENGTH), max_length=MAX_POINTS)
    quantities = QuantitySerializer(many=True, max_length=procedures.MAX_QUANTITIES)  # type: ignore[call-arg]
    gauge_resolution_mm = Number(required=False, allow_null=True, help_text="The coarsest gauge: 0.01 mm if left out.")
    intervals = ProcedureIntervalSerializer(many=True, required=False, max_length=len(procedures.INTERVAL_TASKS))  # type: ignore[call-arg]
    steps = Steps(required=False, allow_blank=True, max_length=procedures.MAX_STEPS_LENGTH)
    reason = serializers.CharField(required=False, allow_blank=True, max_length=500, help_text="A change needs one.")
    created_by = serializers.CharField(source="created_by.username", read_only=True)
    created_at = Moment(read_only=True)

    def to_representation(self, row: Any) -> dict[str, Any]:
        return super().to_representation(row.current if isinstance(row, Procedure) else row)


class GivingSerializer(Strict):
    bearings = serializers.ListField(
        child=Reference(Bearing),
        required=False,
        max_length=MOST_BEARINGS,
        help_text="If left out, all on your machines of this make and model. The answer lists those that lacked it.",
    )


class StartingPointSerializer(serializers.Serializer):
    key = serializers.CharField()
    make = serializers.CharField()
    models = serializers.ListField(child=serializers.CharField())
    source = serializers.CharField()  # type: ignore[assignment]
    quantities = QuantitySerializer(many=True)
    printed = serializers.ListField(child=serializers.CharField(), help_text="Each limit as the manual prints it.")
    positions = serializers.IntegerField(allow_null=True, help_text="Here and in the interval, null was not read.")
    hours = serializers.IntegerField(allow_null=True)
    months = serializers.IntegerField(allow_null=True)
    doubts = serializers.ListField(child=serializers.CharField())


class Procedures(Resource):
    """Wear tests from machines' manuals, each in its latest version."""

    queryset = Procedure.objects.prefetch_related("versions__created_by")
    serializer_class = ProcedureSerializer

    def create(self, request: Request) -> Response:
        """Enter a manual's test. It judges nothing until it is given to a bearing."""
        fields = self.body()
        if fields.pop("reason", ""):
            raise invalid("reason", _("Only a change has a reason."))
        return self.answer(procedures.create_procedure(self.user, **fields), created=True)

    def partial_update(self, request: Request, pk: str) -> Response:
        """Make a new version, with its `reason`. A list that you send replaces the whole list."""
        procedure = self.get_object()
        return self.answer(procedures.revise_procedure(self.user, procedure, **{"reason": "", **self.body()}))

    @extend_schema(responses=ProcedureSerializer(many=True))
    @action(detail=True)
    def versions(self, request: Request, pk: str) -> Response:
        """Every version, the latest first."""
        page = self.paginate_queryset(self.get_object().versions.all())
        return self.get_paginated_response(ProcedureSerializer(page, many=True).data)

    @extend_schema(request=GivingSerializer, responses=GivingSerializer)
    @action(detail=True, methods=["post"])
    def give(self, request: Request, pk: str) -> Response:
        """Give it to many bearings at once."""
        procedure = self.get_object()
        given = procedures.give_to_machines(self.user, procedure, **self.body(GivingSerializer))
        return Response({"bearings": [bearing.pk for bearing in given]})

    @extend_schema(
        parameters=[OpenApiParameter("make"), OpenApiParameter("model")], responses=StartingPointSerializer(many=True)
    )
    @action(detail=False, url_path="starting-points")
    def starting_points(self, request: Request) -> Response:
        """Tests read from excerpts of manuals. Check one against your own manual, and then enter it."""
        make, model = (request.query_params.get(name, "") for name in ("make", "model"))
        found: Any = starting_points_for(make, model) if make else list(starting_points().values())
        return self.get_paginated_response(StartingPointSerializer(self.paginate_queryset(found), many=True).data)


class ProcedureOfVersion(Reference):
    def get_attribute(self, given: GivenProcedure) -> int | None:
        return given.version.procedure_id if given.version else None


class GivenProcedureSerializer(BearingRecordSerializer):
    procedure = ProcedureOfVersion(Procedure, allow_null=True, help_text="Null takes the procedure away.")
    version = serializers.IntegerField(source="version.number", read_only=True, allow_null=True)

    class Meta:
        model = GivenProcedure
        fields = ["id", "bearing", "procedure", "version", "note", *BOOKKEEPING]


class GivenProcedures(Records):
    """Which version each bearing was given, by whom and when. The latest that is not voided holds."""

    queryset = GivenProcedure.objects.select_related("version")
    filterset_class = BearingRecordFilter


urlpatterns = [*routes("procedures", Procedures), *routes("given-procedures", GivenProcedures)]
