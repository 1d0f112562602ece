"""The settings page for what heads a site's reports."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Role, Site
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.reports.letterhead import LOGO_MEGABYTES, checked_logo, letterhead_of, set_letterhead
from slewlog.forms import Form


def _address(label: Any, help_text: Any = "") -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 2})
    return forms.CharField(label=label, help_text=help_text, max_length=200, required=False, widget=widget)


class LetterheadForm(Form):
    owner = forms.CharField(label=gettext_lazy("Owner's name"), max_length=200, required=False)
    owner_address = _address(gettext_lazy("Owner's address"))
    site_address = _address(gettext_lazy("This site's address"), gettext_lazy("Printed as the place of examination."))
    logo = forms.FileField(
        label=gettext_lazy("Logo"), required=False, widget=forms.FileInput(attrs={"accept": "image/*"})
    )
    remove_logo = forms.BooleanField(label=gettext_lazy("Remove the logo"), required=False)
    other_sites = forms.BooleanField(required=False)

    def clean_logo(self) -> str | None:
        file = self.cleaned_data["logo"]
        try:
            return checked_logo(file) if file else None
        except forms.ValidationError as refusal:
            raise forms.ValidationError(refusal.messages) from None


def letterhead(request: HttpRequest, pk: int) -> HttpResponse:
    site, user = visible(request, Site, pk), user_of(request)
    require(user, Role.PLANNER)
    stored = letterhead_of(site)
    others = list(Site.objects.for_user(user).filter(owner__iexact=site.owner).exclude(pk=pk)) if site.owner else []
    initial = {"owner": site.owner, "owner_address": stored.owner_address, "site_address": stored.site_address}
    form = LetterheadForm(posted(request), request.FILES or None, initial=initial)
    form.fields["logo"].help_text = _("A PNG, JPEG, WebP or HEIC picture of at most %s MB.") % LOGO_MEGABYTES
    form.fields["other_sites"].label = _("Use this name, address and logo also for %s") % ", ".join(map(str, others))
    for name, wanted in (("remove_logo", stored.logo), ("other_sites", others)):
        if not wanted:
            del form.fields[name]
    back = reverse("site", args=[pk])

    def act(data: dict[str, Any]) -> str:
        logo = data["logo"] or ("" if data.get("remove_logo") else stored.logo)
        owners = {"owner": data["owner"], "owner_address": data["owner_address"], "logo": logo}
        set_letterhead(user, site, site_address=data["site_address"], **owners)
        for other in others if data.get("other_sites") else ():
            set_letterhead(user, other, **owners)
        messages.success(request, _("The letterhead is saved."))
        return request.path

    return form_page(
        request,
        form,
        act,
        "inspections/reports/letterhead.html",
        title=_("Letterhead of reports"),
        intro=_("It heads this site's inspection reports. Those that are already signed do not change."),
        about=site,
        back=back,
        letterhead=stored,
    )


urlpatterns = [path("sites/<int:pk>/letterhead/", letterhead, name="site-letterhead")]
