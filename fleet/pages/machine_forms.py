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
from fleet.operations.machines import create_machine, update_machine
from fleet.pages.base import form_page, posted, user_of, visible
from slewlog.forms import Form


class MachineForm(Form):
    site = forms.ModelChoiceField(Site.objects.none(), label=_("Site"), empty_label=_("Choose a site"))
    tag = forms.CharField(label=_("Tag"), max_length=100, help_text=_("What the site calls it, such as Crane 4."))
    description = forms.CharField(
        label=_("Description"), max_length=200, required=False, help_text=_("Its kind, make or model.")
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        cast(forms.ModelChoiceField, self.fields["site"]).queryset = Site.objects.for_user(user)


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
        machine = create_machine(user, **data)
        messages.success(request, _("%s is added.") % machine.tag)
        return machine

    back = reverse("site", args=[site.pk]) if site else reverse("sites")
    form = MachineForm(user, posted(request), initial={"site": site})
    return form_page(request, form, save, title=_("Add a machine"), about=site, back=back)


def edit_machine(request: HttpRequest, pk: int) -> HttpResponse:
    user, machine = user_of(request), visible(request, Machine, pk)
    require(user, Role.PLANNER)

    def save(data: dict[str, Any]) -> Machine:
        update_machine(user, machine, **data)
        messages.success(request, _("%s is saved.") % machine.tag)
        return machine

    initial = {field: getattr(machine, field) for field in MachineForm.base_fields}
    form = MachineForm(user, posted(request), initial=initial)
    form.fields["site"].help_text = _("A machine that moves to another site takes its bearings and history along.")
    return form_page(request, form, save, title=_("Edit machine"), about=machine.tag, back=machine.get_absolute_url())


urlpatterns = [
    path("machines/new/", new_machine, name="machine-new"),
    path("machines/<int:pk>/edit/", edit_machine, name="machine-edit"),
]
