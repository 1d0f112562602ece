"""What a bearing takes, and the schema of what bearing_rows.py gives."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from fleet.api.base import Reference, RowSerializer
from fleet.api.columns import column_fields
from fleet.catalogue.spec import DESIGNS, TYPED_COLUMNS
from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing, Machine
from inspections.condition.rules.green import CONDITIONS
from inspections.models.procedures import Procedure
from inspections.upkeep import labels as upkeep_labels
from inspections.wear import labels as wear_labels
from inspections.wear.api.measurements import VerdictSerializer
from slewlog.api.fields import Moment, Number, Strict


class TypedColumnsSerializer(Strict):
    """Catalogue columns, for a bearing that the catalogue lacks. A change replaces them all."""

    def get_fields(self) -> dict[str, serializers.Field]:
        return column_fields(TYPED_COLUMNS, required=False)


class WearSerializer(VerdictSerializer):
    reasons = serializers.ListField(
        child=serializers.ChoiceField(list(wear_labels.PROVISIONAL_REASONS)),
        help_text="Why the verdict is provisional.",
    )
    method = serializers.ChoiceField(METHODS, allow_null=True, help_text="Null where a quantity decides.")
    quantity = serializers.CharField(allow_null=True, help_text="The procedure's quantity that decides, if one does.")
    point = serializers.CharField(allow_null=True, help_text="The point that decides.")
    measured_at = Moment(read_only=True, allow_null=True)
    action = serializers.CharField(help_text="What to do, given the bearing's condition.")
    expected_on = serializers.DateField(allow_null=True, help_text="When the limit is forecast to be reached.")
    earliest_on = serializers.DateField(allow_null=True, help_text="The cautious end of that forecast.")


class FixedCalendarSerializer(serializers.Serializer):
    first_on = serializers.DateField()
    months = serializers.IntegerField()
    days = serializers.IntegerField()
    source = serializers.CharField()  # type: ignore[assignment]


class TaskIntervalSerializer(serializers.Serializer):
    hours = serializers.IntegerField(allow_null=True)
    months = serializers.IntegerField()
    days = serializers.IntegerField()
    hours_source = serializers.CharField(allow_null=True)
    calendar_source = serializers.CharField(allow_null=True)
    fixed = FixedCalendarSerializer(allow_null=True, help_text="Due dates that do not move with the work.")


class TaskSerializer(serializers.Serializer):
    task = serializers.ChoiceField(list(upkeep_labels.TASKS))
    status = serializers.ChoiceField(list(upkeep_labels.TASK_STATUSES))
    due_hours = Number(allow_null=True, help_text="On the current meter.")
    due_on = serializers.DateField(allow_null=True, help_text="The calendar limit.")
    projected_on = serializers.DateField(
        allow_null=True,
        help_text="When `due_hours` is reached at recent or estimated use.",
    )
    last_done_on = serializers.DateField(allow_null=True)
    no_record_yet = serializers.BooleanField(help_text="It fell due before the bearing was registered.")
    interval = TaskIntervalSerializer()


class CauseSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="Later versions may add codes.")
    text = serializers.CharField()
    remedy = serializers.CharField(help_text="What clears it.")
    path = serializers.CharField(help_text="The page on which to do that.")


class BearingSerializer(RowSerializer):
    site = serializers.IntegerField(read_only=True)
    machine = Reference(Machine)
    installed_on = serializers.DateField(allow_null=True, help_text="Null if it is not known.")
    hours_at_installation = Number(allow_null=True, help_text="Null if they are not known.")
    design = serializers.ChoiceField(DESIGNS, read_only=True, allow_null=True)
    data = TypedColumnsSerializer(required=False, allow_null=True)  # type: ignore[assignment]
    procedure = Reference(
        Procedure, required=False, allow_null=True, help_text="The manual's wear test that it follows."
    )
    procedure_version = serializers.IntegerField(read_only=True, allow_null=True)
    in_service = serializers.BooleanField(read_only=True)
    condition = serializers.ChoiceField(CONDITIONS, read_only=True, help_text="Only `ok` is a green light.")
    causes = CauseSerializer(many=True, read_only=True, help_text="Worst first. Empty exactly when it is `ok`.")
    serial_in_use_twice = serializers.BooleanField(read_only=True, help_text="Another ring in service has this number.")
    open_findings = serializers.IntegerField(read_only=True)
    overdue = serializers.BooleanField(read_only=True, help_text="Whether any task is.")
    wear = WearSerializer(read_only=True)
    tasks = TaskSerializer(many=True, read_only=True)

    class Meta:
        model = Bearing
        fields = [
            *("id", "site", "machine", "position", "maker", "designation", "origin", "design", "data", "serial"),
            *("duty", "amusement_ride", "preloaded", "fitted_new", "installed_on", "hours_at_installation"),
            *("in_service", "retired_on", "retired_reason", "condition", "overdue", "open_findings", "wear", "tasks"),
            *("causes", "serial_in_use_twice", "procedure", "procedure_version"),
        ]
        read_only_fields = ["origin", "retired_on", "retired_reason"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """Without a procedure, a forgotten name would silently leave the ring with no limit."""
        names = [name for name in ("maker", "designation") if name in attrs or not self.partial]
        missing = [name for name in names if not attrs.get(name)]
        if missing and not attrs.get("procedure"):
            raise serializers.ValidationError(dict.fromkeys(missing, _("This field is required.")))
        return attrs


class RetirementSerializer(Strict):
    reason = serializers.CharField(max_length=500)
    retired_on = serializers.DateField(required=False, help_text="Today at the site if left out.")
