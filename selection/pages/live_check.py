"""A bearing's selection page: the result on its loads as they are now."""

from typing import Any
from urllib.parse import urlencode
from uuid import uuid4

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from fleet.models import Bearing
from fleet.pages.base import form_page, page_of, posted, user_of, visible
from selection.models.checks import SavedCheck
from selection.models.loads import crane_of, loading_of
from selection.operations.checks import MAX_NOTE, run_check, save_check
from selection.pages.saved_checks import TypeForm, pdf_page
from selection.rules.loads import Loading
from selection.sheets.check import Sheet
from slewlog.errors import Conflict
from slewlog.forms import Form


class SaveForm(Form):
    id = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4, required=False)
    note = forms.CharField(max_length=MAX_NOTE, required=False)


def _candidate(request: HttpRequest) -> dict[str, str]:
    if not (request.GET.get("maker") or request.GET.get("designation")):
        return {}
    form = TypeForm(request.GET)
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    return form.cleaned_data


def _live(request: HttpRequest, bearing: Bearing, candidate: dict[str, Any]) -> SavedCheck:
    return run_check(
        user_of(request), loading_of(bearing) or Loading(), bearing=bearing, crane=crane_of(bearing), **candidate
    )


def _unknown(request: HttpRequest, bearing: Bearing, refusal: ValidationError) -> HttpResponse:
    back = reverse("selection", args=[bearing.pk])
    context = {"title": _("This candidate cannot be checked"), "text": " ".join(refusal.messages), "back": back}
    return render(request, "message.html", context, status=400)


def selection(request: HttpRequest, pk: int) -> HttpResponse:
    user, bearing = user_of(request), visible(request, Bearing, pk, "machine__site")
    try:
        candidate: dict[str, Any] = _candidate(request)
        check = _live(request, bearing, candidate)
    except ValidationError as refusal:
        return _unknown(request, bearing, refusal)
    saved = SavedCheck.objects.for_user(user).select_related("recorded_by", "bearing__machine__site")
    page = page_of(request, saved.filter(bearing__machine=bearing.machine, bearing__position__iexact=bearing.position))
    return form_page(
        request,
        SaveForm(posted(request)),
        lambda data: _save(request, bearing, check, candidate | data | {"crane": check.crane}),
        "selection/selection.html",
        bearing=bearing,
        check=check,
        sheet=Sheet(check, user.units) if check.loading.all_loads else None,
        candidate=f"?{urlencode(candidate)}" if candidate else "",
        page=page,
        checks=page.object_list,
    )


def _save(request: HttpRequest, bearing: Bearing, live: SavedCheck, options: dict[str, Any]) -> SavedCheck:
    try:
        return save_check(user_of(request), live.loading, bearing=bearing, **options)[0]
    except Conflict:  # the browser's back button brought an old form's id with new content
        del options["id"]
        return save_check(user_of(request), live.loading, bearing=bearing, **options)[0]


def selection_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    try:
        check = _live(request, bearing, _candidate(request))
    except ValidationError as refusal:
        return _unknown(request, bearing, refusal)
    page = reverse("selection", args=[pk])
    return pdf_page(request, check, page) if check.loading.all_loads else redirect(page)


urlpatterns = [
    path("bearings/<int:pk>/selection/", selection, name="selection"),
    path("bearings/<int:pk>/selection/pdf/", selection_pdf, name="selection-pdf"),
]
