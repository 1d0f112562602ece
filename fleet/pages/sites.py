"""Sites, and the machines on each."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, Prefetch, Q
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.exports.columns import list_response
from fleet.exports.lists import MACHINES, SITES
from fleet.models import Bearing, Role, Site
from fleet.operations.access import require
from fleet.operations.sites import create_site, time_zones, update_site
from fleet.pages.base import form_page, page_of, posted, user_of, visible
from slewlog.forms import Form


def zone_choices() -> list[tuple[str, Any]]:
    """City first, so that typing its first letters finds it in the list."""
    labels = {}
    for zone in time_zones():
        region, _slash, city = zone.replace("_", " ").rpartition("/")
        # Etc/GMT+5 is five hours behind Greenwich: shown alone, its last part would say the opposite.
        labels[zone] = f"{city} ({region})" if region not in ("", "Etc") else zone
    return [("", _("Choose the nearest city")), *sorted(labels.items(), key=lambda choice: choice[1].casefold())]


class SiteForm(Form):
    name = forms.CharField(label=_("Name"), max_length=100)
    time_zone = forms.ChoiceField(
        label=_("Time zone"), choices=zone_choices, help_text=_("Times and due dates follow the site's clock.")
    )
    owner = forms.CharField(
        label=_("Owner"), max_length=200, required=False, help_text=_("The company that owns the machines.")
    )
    phone = forms.CharField(
        label=_("Phone"),
        max_length=100,
        required=False,
        help_text=_("The number that the tablet gives when a machine must stop. A name may follow it."),
    )


def site_list(request: HttpRequest) -> HttpResponse:
    sites, in_use = Site.objects.for_user(user_of(request)), Q(machines__archived_at=None)
    rows = sites.filter(archived_at=None).annotate(
        machine_count=Count("machines", distinct=True, filter=in_use),
        bearing_count=Count("machines__bearings", filter=in_use & Q(machines__bearings__retired_on=None)),
    )
    rows = rows.order_by(Lower("name"), "pk")
    if download := list_response(request, "sites", SITES, rows):
        return download
    page = page_of(request, rows)
    context = {"page": page, "archived": sites.exclude(archived_at=None), "now": timezone.now()}
    return render(request, "fleet/sites.html", context)


def site_page(request: HttpRequest, pk: int) -> HttpResponse:
    site = visible(request, Site, pk)
    in_use = site.machines.filter(archived_at=None)
    rows = in_use.annotate(bearing_count=Count("bearings", filter=Q(bearings__retired_on=None)))
    rows = rows.order_by(Lower("tag"), "pk")
    if download := list_response(request, f"{site}-machines", MACHINES, rows):
        return download
    fitted = Bearing.objects.filter(retired_on=None).select_related("status").order_by("position")
    page = page_of(request, rows.prefetch_related(Prefetch("bearings", fitted, "fitted")))
    context = {"site": site, "page": page, "archived": site.machines.exclude(archived_at=None), "now": timezone.now()}
    return render(request, "fleet/site.html", context)


def new_site(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)

    def save(data: dict[str, Any]) -> str:
        site = create_site(user, **data)
        messages.success(request, _("%s is added. Now add its first machine.") % site.name)
        return f"{reverse('machine-new')}?site={site.pk}"

    return form_page(
        request, SiteForm(posted(request)), save, "fleet/site_form.html", title=_("Add a site"), back=reverse("sites")
    )


def edit_site(request: HttpRequest, pk: int) -> HttpResponse:
    user, site = user_of(request), visible(request, Site, pk)
    require(user, Role.PLANNER)
    back = reverse("site", args=[pk])

    def save(data: dict[str, Any]) -> str:
        update_site(user, site, **data)
        messages.success(request, _("%s is saved.") % site.name)
        return back

    form = SiteForm(posted(request), initial={field: getattr(site, field) for field in SiteForm.base_fields})
    return form_page(request, form, save, title=_("Edit site"), about=site.name, back=back)


urlpatterns = [
    path("sites/", site_list, name="sites"),
    path("sites/new/", new_site, name="site-new"),
    path("sites/<int:pk>/", site_page, name="site"),
    path("sites/<int:pk>/edit/", edit_site, name="site-edit"),
]
