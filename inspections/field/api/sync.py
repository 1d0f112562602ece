"""The routes that the tablet app talks to."""

from io import BytesIO

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils import timezone
from django.utils.text import compress_sequence
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import Reference, user_of
from fleet.models import Bearing, Site
from inspections.field.amendments import AMENDABLE, open_until
from inspections.field.causes import causes_for_tablet
from inspections.field.intake import EnvelopeSerializer, take_in
from inspections.field.moved import reaching
from inspections.field.pack import pack_json
from inspections.mail.alerts import office_told
from inspections.models import BearingStatus
from inspections.models.field import Receipt
from inspections.photos.api import Photos
from inspections.photos.attached import models_with_photos

NO_STORE = {"Cache-Control": "no-store"}


class PackQuery(serializers.Serializer):
    site = Reference(Site, required=False)


class ToldQuery(serializers.Serializer):
    bearing = Reference(Bearing)


class ToldSerializer(serializers.Serializer):
    office_told = serializers.BooleanField(help_text="The mail server has accepted an alert about the present state.")


class TabletCauseSerializer(serializers.Serializer):
    code = serializers.CharField()
    condition = serializers.CharField()
    since = serializers.DateTimeField()
    until = serializers.DateTimeField()
    by_clock = serializers.BooleanField(help_text="It holds only from `since`. Any other holds at once.")
    about = serializers.CharField(help_text="The method, or the kind of finding or check, if it has one.")
    text = serializers.CharField()
    remedy = serializers.CharField()


class AcknowledgementSerializer(ToldSerializer):
    id = serializers.UUIDField()
    server_time = serializers.DateTimeField()
    clock_wrong = serializers.BooleanField()
    moved = serializers.BooleanField(help_text="The machine has left your sites, so nothing is said of it.")
    amend_until = serializers.DateTimeField(allow_null=True, help_text="Its maker can correct it until then.")
    hours_set_aside = serializers.BooleanField()
    condition = serializers.CharField(allow_null=True)
    causes = TabletCauseSerializer(many=True, help_text="Why the bearing is not green now, worst first.")


def _query(request: Request, shape: type[serializers.Serializer]) -> dict:
    query = shape(data=request.query_params, context={"request": request})
    query.is_valid(raise_exception=True)
    return query.validated_data


class PackView(APIView):
    @extend_schema(summary="All that the tablet needs offline", parameters=[PackQuery], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> HttpResponse:
        user, site = user_of(request), _query(request, PackQuery).get("site")
        pieces, headers = (
            pack_json(user, [site] if site else list(Site.objects.for_user(user).filter(archived_at=None))),
            NO_STORE,
        )
        if "gzip" in request.headers.get("Accept-Encoding", ""):
            pieces, headers = compress_sequence(pieces, max_random_bytes=100), headers | {"Content-Encoding": "gzip"}
        whole = BytesIO()
        whole.writelines(pieces)  # joining them would hold a large site in memory twice
        return HttpResponse(whole.getvalue(), content_type="application/json", headers=headers)


class RecordsView(APIView):
    @extend_schema(
        summary="One record from a tablet",
        request=EnvelopeSerializer,
        responses={200: AcknowledgementSerializer, 201: AcknowledgementSerializer},
    )
    def post(self, request: Request) -> Response:
        record, created = take_in(request, request.data)
        moved = not user_of(request).sees_site(record.machines()[0].site_id)
        bearing = None if moved else getattr(record, "bearing", None)
        receipt = Receipt.objects.filter(pk=record.pk).first()
        status, now = get_object_or_404(BearingStatus, bearing=bearing) if bearing else None, timezone.now()
        answer = {
            "id": record.pk,
            "server_time": now,
            "clock_wrong": bool(receipt and receipt.clock_wrong),
            "moved": moved,
            "amend_until": open_until(record) if isinstance(record, AMENDABLE) else None,
            "hours_set_aside": not moved and getattr(record, "hours_set_aside", False),
            "condition": status.condition_at(now) if status else None,
            "causes": causes_for_tablet(status.pk, status.causes_at(now)) if status else [],
            "office_told": office_told(bearing) if bearing else False,
        }
        return Response(answer, 201 if created else 200)


class FieldPhotos(Photos):
    """As `photos/`, but also for your own record on a machine that has since left your sites."""

    def create(self, request: Request) -> Response:
        own = {"pk": self.body()["record"], "recorded_by": self.user, "pk__in": Receipt.objects.values("pk")}
        record = next(filter(None, (model.objects.filter(**own).first() for model in models_with_photos())), None)
        with reaching(self.user, record.machines()[0] if record else None):
            return super().create(request)


class ToldView(APIView):
    @extend_schema(summary="Whether the office has been alerted", parameters=[ToldQuery], responses=ToldSerializer)
    def get(self, request: Request) -> Response:
        return Response({"office_told": office_told(_query(request, ToldQuery)["bearing"])}, headers=NO_STORE)


urlpatterns = [
    path("field/pack/", PackView.as_view(), name="api-field-pack"),
    path("field/records/", RecordsView.as_view(), name="api-field-records"),
    path("field/photos/", FieldPhotos.as_view({"post": "create"}), name="api-field-photos"),
    path("field/told/", ToldView.as_view(), name="api-field-told"),
]
