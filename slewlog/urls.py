"""Each module in an app's `pages` and `api` package keeps its own `urlpatterns`."""

import pkgutil
from importlib import import_module

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import URLPattern, include, path
from django.utils.translation import gettext as _
from django.views.defaults import page_not_found

APPS = ("fleet", "inspections", "selection")


def routes_in(layer: str) -> list[URLPattern]:
    packages = [import_module(f"{app}.{layer}") for app in APPS]
    names = [found.name for one in packages for found in pkgutil.walk_packages(one.__path__, f"{one.__name__}.")]
    return [route for name in names for route in getattr(import_module(name), "urlpatterns", [])]


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": _("Not found.")}, status=404)
    return page_not_found(request, exception)


handler404 = not_found
urlpatterns = [path("api/v1/", include(routes_in("api"))), *routes_in("pages")]
