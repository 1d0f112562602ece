from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Bearing
from fleet.pages.base import form_page, posted, user_of, visible
from inspections import labels
from inspections.operations.services import record_service
from inspections.pages.recording import WorkForm, confirm, meter_help
from slewlog.forms import SiteTimeField


class ServiceForm(WorkForm):
    task = forms.ChoiceField(label=gettext_lazy("Task"), choices=labels.SERVICES, widget=forms.RadioSelect)
    done_at = SiteTimeField(label=gettext_lazy("Done at"), initial=timezone.now)
    field_order = ["task", "done_at", "hours", "note"]


def new_service(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    form = ServiceForm(posted(request), initial={"task": request.GET.get("task")}, zone=bearing.machine.site.zone)
    form.fields["hours"].help_text = meter_help(bearing.machine)

    def record(data: dict[str, Any]) -> Bearing:
        service, _new = record_service(user_of(request), bearing, **data)
        confirm(request, service, _("Recorded: %s.") % labels.TASKS[service.task])
        return bearing

    return form_page(request, form, record, title=_("Record a service"), about=bearing)


urlpatterns = [path("bearings/<int:pk>/service/", new_service, name="service-new")]
