from collections import Counter

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Role
from fleet.operations.access import require
from fleet.pages.base import posted, user_of
from inspections.field.unsent_file import MAX_BYTES, MAX_MEGABYTES, MAX_RECORDS, take_in_file
from slewlog.forms import Form


class UnsentForm(Form):
    file = forms.FileField(label=gettext_lazy("File from the tablet"), widget=forms.FileInput({"accept": ".json"}))


def unsent_records(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)
    form, outcomes = UnsentForm(posted(request), request.FILES or None), []
    form.fields["file"].help_text = _("At most %(size)s MB and %(count)s records.") % {
        "size": MAX_MEGABYTES,
        "count": MAX_RECORDS,
    }
    # Not through form_page: each record has a transaction of its own.
    if form.is_valid():
        try:
            outcomes = take_in_file(request, user, form.cleaned_data["file"].read(MAX_BYTES + 1))
        except ValidationError as refusal:
            form.add_refusal(refusal)
    context = {
        "form": form,
        "title": _("Take in unsent records"),
        "intro": _(
            "For a file saved by a tablet that cannot send. Each record stays its maker's. "
            "Taking a file in twice, or the tablet sending its records later, adds nothing."
        ),
        "submit": _("Take in"),
        "outcomes": outcomes,
        "counts": {"stored": 0, "known": 0, "refused": 0} | Counter(outcome.result for outcome in outcomes),
        "incomplete": any(outcome.problems for outcome in outcomes),
    }
    return render(request, "inspections/field/unsent.html", context)


urlpatterns = [path("unsent-records/", unsent_records, name="unsent-records")]
