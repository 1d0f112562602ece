"""What the records of a bearing share."""

from django_filters.rest_framework import ChoiceFilter
from rest_framework import serializers

from fleet.api.base import Reference
from fleet.api.filters import IdFilter
from fleet.api.records import RecordFilter, RecordSerializer
from fleet.labels import METHODS
from fleet.models import Bearing
from slewlog.api.fields import Number


class BearingRecordSerializer(RecordSerializer):
    bearing = Reference(Bearing)


class WorkSerializer(BearingRecordSerializer):
    hours = Number(required=False, allow_null=True, help_text="The hour meter. Also counts as a meter reading.")
    hours_set_aside = serializers.BooleanField(
        read_only=True, help_text="The record counts, but its hours contradict the meter's other readings."
    )


class BearingRecordFilter(RecordFilter):
    bearing = IdFilter()
    machine = IdFilter("bearing__machine")
    site = IdFilter("bearing__machine__site")


class WearRecordFilter(BearingRecordFilter):
    method = ChoiceFilter(choices=list(METHODS.items()))
