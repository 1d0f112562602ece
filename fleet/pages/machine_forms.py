"""Adding and editing a machine."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import Machine, Role, Site, User
from fleet.operations.access import require
from fleet.operations.machines import HOURS_IN_A_WEEK, create_machine, update_machine
from fleet.pages.base import form_page, posted, user_of, visible
from slewlog.forms import Form, NumberField


class MachineForm(Form):
    site = forms.ModelChoiceField(Site.objects.none(), label=_("Site"), empty_label=_("Choose a site"))
    tag = forms.CharField(label=_("Tag"), max_length=100, help_text=_("What the site calls it, such as Crane 4."))
    make = forms.CharField(label=_("Make"), max_length=100, required=False, help_text=_("Such as Caterpillar."))
    model = forms.CharField(label=_("Model"), max_length=100, required=False, help_text=_("Such as 330D."))
    serial = forms.CharField(label=_("Serial number"), max_length=100, required=False)
    year_built = forms.IntegerField(label=_("Year built"), required=False)
    description = forms.CharField(
        label=_("Description"), max_length=200, required=False, help_text=_("Its kind, or where it works.")
    )
    no_meter = forms.BooleanField(label=_("It has no hour meter"), required=False)
    estimated_hours_per_week = NumberField(
        "hours",
        label=_("Estimated hours per week"),
        required=False,
        largest=HOURS_IN_A_WEEK,
        help_text=_("Only with no meter. Without an estimate, its work goes by the calendar alone."),
    )
    telematics_id = forms.CharField(
        label=_("Telematics id"),
        max_length=100,
        required=False,
        help_text=_("The PIN, serial number or equipment id by which a meter feed knows it."),
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        cast(forms.ModelChoiceField, self.fields["site"]).queryset = Site.objects.for_user(user)

    def machine_values(self) -> dict[str, Any]:
        """The keyword arguments of `create_machine` and `update_machine`."""
        values = dict(self.cleaned_data)
        values["has_meter"] = not values.pop("no_meter")
        if values["has_meter"] and self.initial.get("no_meter"):
            del values["estimated_hours_per_week"]  # a machine that gains a meter drops its estimate
        return values


def new_machine(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)
    sites = {str(site.pk): site for site in Site.objects.for_user(user)}
    if not sites:
        messages.info(request, _("A machine belongs to a site, so add the site first."))
        return redirect("site-new")
    asked = request.GET.get("site", "")
    if asked and asked not in sites:
        raise Http404
    site = sites.get(asked) or (next(iter(sites.values())) if len(sites) == 1 else None)

    def save(data: dict[str, Any]) -> Machine:
        machine = create_machine(user, **form.machine_values())
        messages.success(request, _("%s is added.") % machine.tag)
        return machine

    back = reverse("site", args=[site.pk]) if site else reverse("sites")
    form = MachineForm(user, posted(request), initial={"site": site})
    return form_page(request, form, save, title=_("Add a machine"), about=site, back=back)


def edit_machine(request: HttpRequest, pk: int) -> HttpResponse:
    user, machine = user_of(request), visible(request, Machine, pk)
    require(user, Role.PLANNER)

    def save(data: dict[str, Any]) -> Machine:
        update_machine(user, machine, **form.machine_values())
        messages.success(request, _("%s is saved.") % machine.tag)
        return machine

    initial = {field: getattr(machine, field) for field in MachineForm.base_fields if field != "no_meter"}
    initial["no_meter"] = not machine.has_meter
    form = MachineForm(user, posted(request), initial=initial)
    form.fields["site"].help_text = _("A machine that moves to another site takes its bearings and history along.")
    return form_page(request, form, save, title=_("Edit machine"), about=machine.tag, back=machine.get_absolute_url())


urlpatterns = [
    path("machines/new/", new_machine, name="machine-new"),
    path("machines/<int:pk>/edit/", edit_machine, name="machine-edit"),
]
