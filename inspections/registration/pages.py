"""One page from a machine to its bearing, and one for its sisters."""

import re
from typing import Any, cast
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_safe

from fleet.models import Machine, Role, Site
from fleet.operations.access import require
from fleet.operations.sites import create_site
from fleet.pages.base import form_page, posted, user_of, visible
from fleet.pages.bearings_form import MAX_NAME
from inspections.registration.forms import RegistrationForm
from inspections.registration.operations import MOST_SISTERS, add_sisters, refusing_as, register_machine
from inspections.registration.wear_tests import WearTest, wear_tests
from inspections.wear.suggestions import known_models
from slewlog.forms import Form


def register(request: HttpRequest) -> HttpResponse:
    user, asked = user_of(request), request.GET.get("site")
    require(user, Role.PLANNER)
    form = RegistrationForm(user, posted(request), {"site": asked} if asked else {})
    if asked and asked not in form.sites:
        raise Http404

    def save(data: dict[str, Any]) -> str:
        with refusing_as(name="site_name"):
            site = form.sites.get(data["site"]) or create_site(
                user, name=data["site_name"], time_zone=data["time_zone"]
            )
        test = cast(WearTest, form.chosen_test())
        bearing = register_machine(
            user,
            site,
            machine=form.machine_values(),
            ring=form.bearing_values(),
            hours=data["hours"],
            procedure=test.procedure,
            earlier_work=form.earlier_work(),
        )
        messages.success(request, _("%s is registered.") % bearing.machine)
        if test.to_confirm is None:
            return bearing.get_absolute_url()
        return f"{reverse('procedure-new')}?{urlencode({'bearing': bearing.pk, **test.to_confirm})}"

    return form_page(
        request,
        form,
        save,
        "inspections/registration/register.html",
        title=_("Register a machine"),
        intro=_("Leave empty whatever you do not know. You can add it later."),
        submit=_("Register"),
        back=reverse("home"),
        makes=known_models(),
    )


@require_safe
def suggested_tests(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)
    make, model, chosen = (request.GET.get(name, "")[:MAX_NAME] for name in ("make", "model", "wear_test"))
    context = {"tests": wear_tests(user, make, model), "chosen": chosen}
    return render(request, "inspections/registration/wear_tests.html", context)


class SistersForm(Form):
    tags = forms.CharField(
        label=_("Tags"),
        max_length=MOST_SISTERS * 102,
        widget=forms.Textarea({"rows": 6}),
        help_text=_("One on each line, or with commas between them."),
    )
    site = forms.ModelChoiceField(Site.objects.none(), label=_("Site"), empty_label=None)
    with_decisions = forms.BooleanField(
        label=_("Enter the same limits and intervals for them, in my name"), required=False, initial=True
    )

    def clean_tags(self) -> list[str]:
        """In a list of lines, a comma is part of its tag."""
        lines = self.cleaned_data["tags"].splitlines()
        return lines if len(lines) > 1 else re.split(r"[,;\t]", lines[0])


def more_like_this(request: HttpRequest, pk: int) -> HttpResponse:
    user, machine = user_of(request), visible(request, Machine, pk, "site")
    require(user, Role.PLANNER)
    form = SistersForm(posted(request), initial={"site": machine.site})
    cast(forms.ModelChoiceField, form.fields["site"]).queryset = Site.objects.for_user(user)

    def save(data: dict[str, Any]) -> str:
        count = len(add_sisters(user, machine, **data))
        messages.success(request, ngettext("%s machine is added.", "%s machines are added.", count) % count)
        return reverse("site", args=[data["site"].pk])

    intro = _(
        "Each gets this machine's make and model, its types of ring and their procedures. Serial numbers, the year, "
        "hours and history are not copied, and their rings' installation is “not known”."
    )
    return form_page(request, form, save, title=_("Add more like this"), intro=intro, submit=_("Add"), about=machine)


urlpatterns = [
    path("machines/register/", register, name="machine-register"),
    path("machines/register/tests/", suggested_tests, name="machine-register-tests"),
    path("machines/<int:pk>/sisters/", more_like_this, name="machine-sisters"),
]
