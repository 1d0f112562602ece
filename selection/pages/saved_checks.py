from typing import Any
from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.catalogue.makers import CATALOGUE_EDITION
from fleet.exports.columns import list_response
from fleet.pages.base import form_page, no_pdf_page, page_of, posted, user_of, visible
from selection.models.checks import SavedCheck
from selection.operations.checks import rerun_check, save_check, spec_to_check, void_check
from selection.pages.loading_form import LoadingForm
from selection.rules.loads import Loading
from selection.sheets.check import Sheet, sheet_response
from selection.sheets.comparison import compare
from selection.sheets.exports import SAVED_CHECKS
from slewlog.forms import Form
from slewlog.pdf import PdfUnavailable

MOST_COMPARED = 4
_RELATED = ("recorded_by", "bearing__machine__site")


class TypeForm(Form):
    maker = forms.CharField(
        label=gettext_lazy("Maker"),
        max_length=100,
        widget=forms.Select(choices=[(name, name) for name in CATALOGUE_EDITION]),
    )
    designation = forms.CharField(label=gettext_lazy("Designation"), max_length=100)


class VoidForm(Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


def saved_checks(request: HttpRequest) -> HttpResponse:
    checks = SavedCheck.objects.for_user(user_of(request)).select_related(*_RELATED)
    if download := list_response(request, "saved-checks", SAVED_CHECKS, checks):
        return download
    page = page_of(request, checks)
    return render(request, "selection/saved_checks.html", {"page": page, "checks": page.object_list})


def saved_check(request: HttpRequest, pk: UUID) -> HttpResponse:
    user, check = user_of(request), visible(request, SavedCheck, pk, *_RELATED)
    reruns = SavedCheck.objects.for_user(user).filter(rerun_of=check).select_related(*_RELATED)
    context = {"check": check, "sheet": Sheet(check, user.units), "checks": reruns}
    return render(request, "selection/saved_check.html", context)


def pdf_page(request: HttpRequest, check: SavedCheck, back: str) -> HttpResponse:
    try:
        return sheet_response(check, user_of(request).units)
    except PdfUnavailable as missing:
        return no_pdf_page(request, missing, back)


def saved_check_pdf(request: HttpRequest, pk: UUID) -> HttpResponse:
    check = visible(request, SavedCheck, pk, *_RELATED)
    return pdf_page(request, check, check.get_absolute_url())


def new_check(request: HttpRequest) -> HttpResponse:
    user, chosen, spec = user_of(request), TypeForm(request.GET or None), None
    if chosen.is_valid():
        try:
            spec = spec_to_check(None, **chosen.cleaned_data)
        except ValidationError as refusal:
            chosen.add_refusal(refusal)
    if spec is None:
        return render(request, "selection/check_type.html", {"form": chosen})
    form = LoadingForm(posted(request), loading=Loading(), spec=spec, units=user.units)
    return form_page(
        request,
        form,
        lambda _data: save_check(user, form.loading, crane=form.kept_crane(), **chosen.cleaned_data)[0],
        "selection/check_form.html",
        title=_("Check %s") % f"{spec.maker} {spec.designation}",
        intro=_("Only you will see this check. To use a data sheet's curves, check it as a candidate for a bearing."),
        submit=_("Run and save the check"),
        back=reverse("saved-checks"),
    )


def rerun(request: HttpRequest, pk: UUID) -> HttpResponse:
    user, check = user_of(request), visible(request, SavedCheck, pk, *_RELATED)
    form = LoadingForm(posted(request), loading=check.loading, spec=check.spec, crane=check.crane, units=user.units)
    return form_page(
        request,
        form,
        lambda _data: rerun_check(user, check, form.loading, crane=form.kept_crane()),
        "selection/check_form.html",
        title=_("Rerun with new loads"),
        intro=_("This saves a new check. The earlier one, and the loads kept with a bearing, stay as they are."),
        submit=_("Run and save the check"),
        about=check,
    )


def void(request: HttpRequest, pk: UUID) -> HttpResponse:
    check = visible(request, SavedCheck, pk)
    return form_page(
        request,
        VoidForm(posted(request)),
        lambda data: void_check(user_of(request), check, **data),
        title=_("Void this check"),
        intro=_("It stays listed, marked as voided."),
        submit=_("Void"),
        about=check,
    )


def compare_checks(request: HttpRequest) -> HttpResponse:
    keys = list(dict.fromkeys(request.GET.getlist("check")))
    if not 2 <= len(keys) <= MOST_COMPARED:
        context: dict[str, Any] = {
            "title": _("Compare checks"),
            "text": _("Tick from 2 to %s checks to compare them.") % MOST_COMPARED,
            "back": reverse("saved-checks"),
        }
        return render(request, "message.html", context, status=400)
    try:
        checks = [visible(request, SavedCheck, UUID(key), *_RELATED) for key in keys]
    except ValueError:
        raise Http404 from None
    sheets = [Sheet(check, user_of(request).units) for check in sorted(checks, key=lambda check: check.received_at)]
    return render(request, "selection/compare_checks.html", {"sheets": sheets, "tables": compare(sheets)})


urlpatterns = [
    path("selection/checks/", saved_checks, name="saved-checks"),
    path("selection/checks/new/", new_check, name="check-new"),
    path("selection/checks/compare/", compare_checks, name="checks-compare"),
    path("selection/checks/<uuid:pk>/", saved_check, name="saved-check"),
    path("selection/checks/<uuid:pk>/pdf/", saved_check_pdf, name="saved-check-pdf"),
    path("selection/checks/<uuid:pk>/rerun/", rerun, name="check-rerun"),
    path("selection/checks/<uuid:pk>/void/", void, name="check-void"),
]
