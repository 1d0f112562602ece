from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.base import user_of
from fleet.models import Role, Site
from fleet.operations.access import require
from inspections.reports.letterhead import LOGO_MEGABYTES, checked_logo, letterhead_of, set_letterhead
from slewlog.api.fields import Strict
from slewlog.api.parsers import BoundedJSONParser


class LetterheadSerializer(Strict):
    owner = serializers.CharField(source="site.owner", max_length=200, allow_blank=True)
    owner_address = serializers.CharField(max_length=200, allow_blank=True)
    site_address = serializers.CharField(max_length=200, allow_blank=True)
    logo = serializers.FileField(
        write_only=True, allow_null=True, help_text=f"A picture of at most {LOGO_MEGABYTES} MB. Null removes it."
    )
    logo_url = serializers.CharField(source="logo", read_only=True, help_text="A PNG as a data: address, or empty.")


class LetterheadView(APIView):
    parser_classes = [MultiPartParser, BoundedJSONParser]

    @extend_schema(summary="What heads the site's inspection reports", responses=LetterheadSerializer)
    def get(self, request: Request, pk: int) -> Response:
        site = get_object_or_404(Site.objects.for_user(user_of(request)), pk=pk)
        return Response(LetterheadSerializer(letterhead_of(site)).data)

    @extend_schema(summary="Change the letterhead", request=LetterheadSerializer, responses=LetterheadSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        user = user_of(request)
        site = get_object_or_404(Site.objects.for_user(user), pk=pk)
        require(user, Role.PLANNER)
        body = LetterheadSerializer(data=request.data, partial=True)
        body.is_valid(raise_exception=True)
        fields = dict(body.validated_data)
        fields |= fields.pop("site", {})
        if "logo" in fields:
            fields["logo"] = checked_logo(fields["logo"]) if fields["logo"] else ""
        return Response(LetterheadSerializer(set_letterhead(user, site, **fields)).data)


urlpatterns = [path("sites/<int:pk>/letterhead/", LetterheadView.as_view(), name="api-sites-letterhead")]
