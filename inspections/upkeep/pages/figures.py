from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.spec import Spec
from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, page_of, posted, user_of, visible
from inspections.models.figures import CLASSES, RINGS, TOOLS, BoltFigures
from inspections.upkeep.figures import figures_of_bearings
from inspections.upkeep.figures.bolting import entry_conflicts
from inspections.upkeep.operations.bolt_figures import (
    FEWEST_BOLTS,
    LARGEST_PRELOAD_KN,
    LARGEST_TORQUE_NM,
    enter_bolt_figures,
)
from inspections.upkeep.pages.recording import RecordForm, source_field
from inspections.upkeep.rules.bolts import MOST_BOLTS
from inspections.upkeep.rules.task_kinds import TASK_KINDS
from slewlog.forms import NumberField

# The tasks that get a card, each with the task that shares its figures and so its place on the page.
CARDS = {
    "bolt_check": "bolt_replacement",
    "raceway_lubrication": "grease_change",
    "gear_lubrication": "gear_check",
    "seal_check": "",
    "wear_measurement": "",
    "commissioning": "",
    "storage": "",
}
# Any other task that has figures gets a card of its own, after these.
CARDS |= {task: "" for task in TASK_KINDS if task not in {*CARDS, *CARDS.values()}}


def figures_page(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    units = user_of(request).units
    by_task = figures_of_bearings([bearing], units, CARDS)[pk]
    page = page_of(request, BoltFigures.objects.filter(bearing=pk).select_related("recorded_by", "voided_by"))
    context = {
        "bearing": bearing,
        "shown": [(figures, CARDS[task]) for task, figures in by_task.items() if figures["sections"]],
        "page": page,
        "entries": [(record, entry_conflicts(bearing.spec, record.ring, record.size, units)) for record in page],
    }
    with timezone.override(bearing.machine.site.zone):
        return render(request, "inspections/upkeep/figures.html", context)


class BoltFiguresForm(RecordForm):
    ring = forms.ChoiceField(label=_("Ring"), choices=RINGS, widget=forms.RadioSelect, initial="both")
    bolt_class = forms.ChoiceField(
        label=_("Class"), help_text=_("As on the bolt heads."), choices={"": _("Not known"), **CLASSES}, required=False
    )
    tool = forms.ChoiceField(label=_("Tool"), choices={"": _("Not known"), **TOOLS}, required=False)
    size = forms.CharField(
        label=_("Size"),
        help_text=_("Such as M24 or 3/4-10 UNC. Leave size and count empty to keep the bearing's own."),
        max_length=20,
        required=False,
    )
    count = forms.IntegerField(label=_("Bolts per ring"), min_value=FEWEST_BOLTS, max_value=MOST_BOLTS, required=False)
    torque_nm = NumberField(
        "torque", label=_("Torque from the manual"), smallest=1, largest=LARGEST_TORQUE_NM, required=False
    )
    preload_kn = NumberField(
        "force", label=_("Preload from the manual"), smallest=1, largest=LARGEST_PRELOAD_KN, required=False
    )
    source = source_field()

    def __init__(self, *args: Any, spec: Spec, **options: Any) -> None:
        super().__init__(*args, **options)
        self.spec = spec

    def clean(self) -> None:
        """Ask before a size that cannot fit takes the torque off the job cards."""
        ring, size = self.cleaned_data.get("ring"), self.cleaned_data.get("size")
        conflicts = entry_conflicts(self.spec, ring, size, self.units) if ring and size else []
        if not conflicts:
            return
        # The tick names what it confirms, so it does not carry over to another size.
        answer = f"{ring} {size}"
        self.fields["keep_size"] = forms.BooleanField(
            label=_("Save this size anyway"),
            help_text=_("A ring that it does not fit will show no torque or preload."),
            widget=forms.CheckboxInput({"value": answer}),
            required=False,
        )
        self.order_fields(["ring", "bolt_class", "tool", "size", "keep_size"])
        if self.data.get("keep_size") != answer:
            self.data = {name: value for name, value in self.data.items() if name != "keep_size"}
            for conflict in conflicts:
                self.add_error("size", conflict)


def enter_bolts(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    require(user, Role.PLANNER)
    back = reverse("bearing-figures", args=[pk])

    def enter(data: dict[str, Any]) -> str:
        enter_bolt_figures(user, bearing, **data)
        messages.success(request, _("The bolts are entered."))
        return back

    # An entry replaces the last as a whole, so start from that one: adding a class must not drop a torque.
    latest = BoltFigures.objects.not_voided().filter(bearing=bearing)
    initial = latest.values(*BoltFiguresForm.base_fields.keys() - {"id"}).first() or {}
    intro = _(
        "Class and tool choose among the bearing maker's figures. A torque or preload replaces them. "
        "This entry takes the place of any earlier one for the ring."
    )
    form = BoltFiguresForm(posted(request), spec=bearing.spec, units=user.units, initial=initial)
    return form_page(request, form, enter, title=_("Enter bolts or torque"), intro=intro, about=bearing, back=back)


urlpatterns = [
    path("bearings/<int:pk>/figures/", figures_page, name="bearing-figures"),
    path("bearings/<int:pk>/figures/bolts/", enter_bolts, name="bolt-figures-new"),
]
