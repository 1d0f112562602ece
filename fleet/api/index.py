"""The API's description of itself: an index, the OpenAPI schema and its page."""

from contextlib import suppress
from functools import cache
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import NoReverseMatch, get_resolver, path, reverse
from drf_spectacular import renderers
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.renderers import JSONRenderer, StaticHTMLRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView


@extend_schema(exclude=True)
class Index(APIView):
    def get(self, request: Request) -> Response:
        addresses = []
        for name in get_resolver().reverse_dict:
            if isinstance(name, str) and name.startswith("api-") and name != "api-index":
                with suppress(NoReverseMatch):  # it needs an id
                    addresses.append(reverse(name))
        root = reverse("api-index")
        return Response(
            {
                address.removeprefix(root).strip("/"): request.build_absolute_uri(address)
                for address in sorted(addresses)
            }
        )


@cache
def _schema() -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


@extend_schema(exclude=True)
class Schema(APIView):
    renderer_classes = [renderers.OpenApiJsonRenderer2, renderers.OpenApiJsonRenderer, renderers.OpenApiYamlRenderer]

    def get(self, request: Request) -> Response:
        return Response(_schema())


@extend_schema(exclude=True)
class Docs(APIView):
    permission_classes = ()  # a browser is sent to the log-in page, not answered with a 401
    renderer_classes = [JSONRenderer, StaticHTMLRenderer]

    def get(self, request: Request) -> HttpResponse:
        if not request.user.is_authenticated:
            return redirect_to_login(request.path)
        return render(request._request, "fleet/api_docs.html")


urlpatterns = [
    path("", Index.as_view(), name="api-index"),
    path("schema/", Schema.as_view(), name="api-schema"),
    path("docs/", Docs.as_view(), name="api-docs"),
]
