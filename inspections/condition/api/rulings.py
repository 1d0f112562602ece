from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import Reference, routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.records import BOOKKEEPING, Records
from fleet.models import Bearing, Role
from inspections.condition.operations.rulings import confirm_changes
from inspections.models.rulings import Ruling
from slewlog.api.fields import Strict

MOST_BEARINGS = 500


class RulingSerializer(BearingRecordSerializer):
    note = serializers.CharField(max_length=2000, help_text="Why, and what was checked.")
    subjects = serializers.ListField(
        child=serializers.CharField(max_length=100),
        max_length=1000,
        required=False,
        help_text="For `trend_only`: methods, `backlash` or `gear_wear`. For `confirmation`: the ids of decisions to "
        "confirm in advance. Left out, a confirmation or a lifting covers all that stands in the way now.",
    )

    class Meta:
        model = Ruling
        fields = ["id", "bearing", "kind", "subjects", "note", *BOOKKEEPING]


class ManyConfirmationsSerializer(Strict):
    bearings = serializers.ListField(child=Reference(Bearing), min_length=1, max_length=MOST_BEARINGS)
    note = serializers.CharField(max_length=2000)


class Rulings(Records):
    """Managers confirm changes and record rebuilds. Planners lift a stop for loose bolts, and mark "trend only"."""

    queryset = Ruling.objects.all()
    filterset_class = BearingRecordFilter

    @extend_schema(request=ManyConfirmationsSerializer, responses={201: RulingSerializer(many=True)}, filters=False)
    @action(detail=False, methods=["post"], pagination_class=None)
    def confirm(self, request: Request) -> Response:
        """Confirm all that waits on several bearings, with one note. For managers."""
        fields = self.body(ManyConfirmationsSerializer, role=Role.MANAGER)
        rulings = confirm_changes(self.user, dict.fromkeys(fields["bearings"], ()), note=fields["note"])
        return Response(self.get_serializer(rulings, many=True).data, 201)


urlpatterns = routes("rulings", Rulings)
