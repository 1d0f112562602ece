import re
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Bearing
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.upkeep import labels
from inspections.upkeep.operations.services import DETAILS, MAX_GREASE_CM3, record_service
from inspections.upkeep.pages.recording import WorkForm, ask_for_hours, confirm
from inspections.upkeep.rules.greases import approved_greases
from inspections.upkeep.rules.intervals import RACEWAY_LUBRICATION
from slewlog.forms import NumberField, SiteTimeField, YesNoField

BOLT_LABELS = {
    ("loose_bolts", "outer"): gettext_lazy("Found loose, outer ring"),
    ("loose_bolts", "inner"): gettext_lazy("Found loose, inner ring"),
    ("replaced_bolts", "outer"): gettext_lazy("Replaced, outer ring"),
    ("replaced_bolts", "inner"): gettext_lazy("Replaced, inner ring"),
}


class BoltNumbersField(forms.CharField):
    def clean(self, value: Any) -> list[int]:
        words = re.findall(r"[^\s,;]+", super().clean(value))
        if not all(re.fullmatch("[0-9]{1,4}", word) for word in words):
            raise forms.ValidationError(_("Give bolt numbers, such as 3, 17."))
        return [int(word) for word in words]


class ServiceForm(WorkForm):
    done_at = SiteTimeField(label=gettext_lazy("Done at"), initial=timezone.now)
    grease = forms.CharField(
        label=gettext_lazy("Grease"), max_length=100, required=False, widget=forms.TextInput({"list": "greases"})
    )
    grease_cm3 = NumberField("volume", label=gettext_lazy("Amount"), largest=MAX_GREASE_CM3, required=False)
    passed = YesNoField(label=gettext_lazy("Are the seals intact all round?"))

    def __init__(self, data: Any, task: str, **options: Any) -> None:
        super().__init__(data, **options)
        for name in {"grease", "grease_cm3", "passed"} - set(DETAILS[task]):
            del self.fields[name]
        for (detail, ring), label in BOLT_LABELS.items():
            if detail in DETAILS[task]:
                numbers = forms.TextInput({"placeholder": _("Bolt numbers")})
                hint = _("Give each bolt that turned, even if you then replaced it.") if detail == "loose_bolts" else ""
                self.fields[f"{detail}_{ring}"] = BoltNumbersField(
                    label=label, help_text=hint, max_length=2000, required=False, widget=numbers
                )
        self.order_fields(
            [*(name for name in self.fields if name not in ("done_at", "hours", "done_by", "note")), "done_at"]
        )

    def values(self) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        for detail, ring in BOLT_LABELS:
            if numbers := values.pop(f"{detail}_{ring}", None):
                values.setdefault(detail, {})[ring] = numbers
        return values


def new_service(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    task = request.GET.get("task", "") if request.GET.get("task") in DETAILS else RACEWAY_LUBRICATION
    last_grease = bearing.service_records.not_voided().filter(task=task).values("grease").first()
    form = ServiceForm(posted(request), task, initial=last_grease, units=user.units, zone=bearing.machine.site.zone)
    ask_for_hours(form, bearing.machine)

    def record(data: dict[str, Any]) -> Bearing:
        service, _new = record_service(user, bearing, task=task, **form.values())
        confirm(request, service, _("Recorded: %s.") % labels.TASKS[task])
        if service.grease_warning:
            messages.warning(request, labels.GREASE_WARNINGS[service.grease_warning])
        return bearing

    return form_page(
        request,
        form,
        record,
        "inspections/upkeep/service.html",
        title=_("Record a service"),
        about=bearing,
        task=task,
        tasks=labels.SERVICES,
        greases=approved_greases(bearing.maker, task) if "grease" in form.fields else [],
    )


urlpatterns = [path("bearings/<int:pk>/service/", new_service, name="service-new")]
