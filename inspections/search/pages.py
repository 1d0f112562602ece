from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from fleet.exports.columns import Column, list_response
from fleet.pages.base import user_of
from inspections.search.results import bearings_matching, search
from slewlog.forms import Form

BEARINGS = [
    Column(_("Site"), lambda bearing: bearing.machine.site.name),
    Column(_("Machine"), lambda bearing: bearing.machine.tag),
    Column(_("Position"), "position"),
    Column(_("Maker"), "maker"),
    Column(_("Designation"), "designation"),
    Column(_("Serial number"), "serial"),
    Column(_("In service"), lambda bearing: bearing.status.in_service),
    Column(_("Installed"), "installed_on"),
    Column(_("Taken out of service"), "retired_on"),
]


class SearchForm(Form):
    q = forms.CharField(max_length=100, required=False)


def search_page(request: HttpRequest) -> HttpResponse:
    form, user = SearchForm(request.GET), user_of(request)
    text = form.cleaned_data["q"] if form.is_valid() else ""
    if download := list_response(request, "bearings-found", BEARINGS, bearings_matching(user, text)):
        return download
    return render(request, "inspections/search/results.html", {"form": form, "searched": text, **search(user, text)})


urlpatterns = [path("search/", search_page, name="search")]
