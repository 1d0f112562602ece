"""Each module that is named `pages` or `api`, or lies in a folder of that name, keeps its own `urlpatterns`."""

from importlib import import_module
from pathlib import Path

from django.apps import apps
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import URLPattern, include, path
from django.utils.translation import gettext as _
from django.views.defaults import page_not_found

from slewlog.installed import APPS


def routes_in(layer: str) -> list[URLPattern]:
    names = []
    for app in APPS:
        folder = Path(apps.get_app_config(app).path)
        for file in sorted([*folder.rglob(f"{layer}.py"), *folder.rglob(f"{layer}/[!_]*.py")]):
            names.append(".".join([app, *file.relative_to(folder).with_suffix("").parts]))
    return [route for name in names for route in getattr(import_module(name), "urlpatterns", [])]


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": _("Not found.")}, status=404)
    return page_not_found(request, exception)


handler404 = not_found
urlpatterns = [path("api/v1/", include(routes_in("api"))), *routes_in("pages")]
