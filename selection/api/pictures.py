"""Pictures of load diagrams, and the marks on them."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.records import BOOKKEEPING
from inspections.photos.api import Photos
from inspections.photos.operations import checked_upload
from inspections.photos.rules import MAX_BYTES
from selection.api.loading import Real
from selection.models.pictures import DiagramPicture
from selection.operations.pictures import add_picture
from selection.operations.validation import CURVES, MOST_POINTS
from selection.rules.tracing import KN_PER, KNM_PER, Axis, Mark, Place, Tracing
from slewlog.api.fields import Strict, Uuid


class DiagramPictureSerializer(BearingRecordSerializer):
    file = serializers.FileField(write_only=True, help_text="JPEG, PNG, WebP or HEIC.")

    class Meta:
        model = DiagramPicture
        fields = ["id", "bearing", "file", "sha256", "width", "height", *BOOKKEEPING]
        read_only_fields = ["sha256"]


class DiagramPictures(Photos):
    """Pictures of makers' load diagrams, for data sheets' `tracings`. Send one as multipart/form-data."""

    queryset: Any = DiagramPicture.objects.all()
    filterset_class: Any = BearingRecordFilter

    def create(self, request: Request) -> Response:
        fields = self.body()
        upload = checked_upload(fields["file"].read(MAX_BYTES + 1))
        return self.answer(*add_picture(self.user, fields["bearing"], upload, id=fields.get("id")))


class PicturePlaceSerializer(Strict):
    x = Real(help_text="In pixels of the stored picture, from its left edge.")
    y = Real(help_text="From its top edge.")


class AxisMarkSerializer(PicturePlaceSerializer):
    value = Real(help_text="As printed on the axis.")


class AxialAxisSerializer(Strict):
    unit = serializers.ChoiceField(list(KN_PER))
    marks = serializers.ListField(child=AxisMarkSerializer(), min_length=2, max_length=2)


class MomentAxisSerializer(AxialAxisSerializer):
    unit = serializers.ChoiceField(list(KNM_PER))


def _taps() -> serializers.ListField:
    return serializers.ListField(child=PicturePlaceSerializer(), max_length=MOST_POINTS, required=False)


class TracingSerializer(Strict):
    picture = Uuid(help_text="One of `diagram-pictures/`, at the same site.")
    axial = AxialAxisSerializer()
    moment = MomentAxisSerializer()
    corner = PicturePlaceSerializer(
        required=False, allow_null=True, help_text="Where the grid lines through the two larger values cross."
    )
    static_curve = _taps()
    life_curve = _taps()
    bolt_curve = _taps()


def tracing_from_fields(validated: Mapping[str, Any]) -> Tracing:
    def place(point: Mapping[str, float]) -> Place:
        return point["x"], point["y"]

    axial, moment = (
        Axis(validated[name]["unit"], tuple(Mark(**mark) for mark in validated[name]["marks"]))
        for name in ("axial", "moment")
    )
    curves = {name: tuple(map(place, validated[name])) for name in CURVES if validated.get(name)}
    corner = place(validated["corner"]) if validated.get("corner") else None
    return Tracing(str(validated["picture"]), axial, moment, curves, corner)


def fields_from_tracing(tracing: Tracing) -> dict[str, Any]:
    axes = {
        name: asdict(axis) | {"marks": [mark._asdict() for mark in axis.marks]}
        for name, axis in (("axial", tracing.axial), ("moment", tracing.moment))
    }
    curves = {name: [{"x": x, "y": y} for x, y in tracing.curves.get(name, ())] for name in CURVES}
    corner = dict(zip("xy", tracing.corner, strict=True)) if tracing.corner else None
    return {"picture": tracing.picture, "corner": corner, **axes, **curves}


urlpatterns = routes("diagram-pictures", DiagramPictures)
