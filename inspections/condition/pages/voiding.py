from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Role
from fleet.models.record_kinds import model_with_slug
from fleet.operations.access import require
from fleet.operations.records import void_record
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.pages.before_and_after import telling_condition
from inspections.models.spares import Spare
from slewlog.forms import Form


class VoidForm(Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


def void(request: HttpRequest, kind: str, pk: UUID) -> HttpResponse:
    model = model_with_slug(kind)
    if model is None or not model.record_kind.has_void_page:
        raise Http404
    name, dated_by = model.record_kind.name, model.record_kind.dated_by
    record, user = visible(request, model, pk), user_of(request)
    require(user, Role.PLANNER)
    about: Any = getattr(record, "bearing", None) or getattr(record, "site", None) or record.machines()[0]
    machine = getattr(about, "machine", about)
    site = getattr(machine, "site", about)
    back = reverse("site-intervals", args=[site.pk]) if about is site else about.get_absolute_url()
    if isinstance(record, Spare):
        back = reverse("spares")

    def act(data: dict[str, Any]) -> str:
        with telling_condition(request, record.machines(), getattr(record, "bearing", None)):
            void_record(user, record, **data)
            messages.success(request, _("The %s is voided.") % name)
        return back

    when = date_format(getattr(record, dated_by).astimezone(site.zone), "DATETIME_FORMAT")
    return form_page(
        request,
        VoidForm(posted(request)),
        act,
        title=_("Void the %(kind)s of %(when)s") % {"kind": name, "when": when},
        intro=_("It stays in the history, marked as void with your name and reason, and no longer counts."),
        submit=_("Void"),
        about=about,
        back=back,
    )


urlpatterns = [path("void/<slug:kind>/<uuid:pk>/", void, name="void")]
