"""The crane helper inside the loads form."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from selection.operations.cranes import LONGEST_SPAN_M
from selection.pages.loading_inputs import Amount
from selection.rules.crane import GRAVITY, Crane, Reach
from slewlog.forms import Form, NumberField
from slewlog.units import IMPERIAL, unit

# Values that mean nothing without each other.
TOGETHER = (
    ("boom", "boom_radius"),
    ("structure", "structure_radius"),
    ("counterweight", "counterweight_radius"),
    ("wind", "wind_height"),
    ("near_load", "near_radius"),
)


def _weight(label: Any, required: bool = False) -> NumberField:
    return NumberField(label=label, largest=50_000_000, required=required)


def _span(label: Any, required: bool = False, smallest: int = 0) -> NumberField:
    return NumberField("span", label=label, smallest=smallest, largest=LONGEST_SPAN_M, required=required)


class CraneForm(Form):
    prefix = "crane"
    use_required_attribute = False

    weights_in = forms.ChoiceField(label=_("Weights are in"), required=False)
    load = _weight(_("Load at largest reach, Q"), required=True)
    radius = _span(_("Largest reach, l"), required=True)
    boom = _weight(_("Boom's weight, A"))
    boom_radius = _span(_("Its centre from the axis, a"))
    structure = _weight(_("Upper structure's weight, O"))
    structure_radius = _span(_("Its centre behind the axis, o"), smallest=-300)
    counterweight = _weight(_("Counterweight, G"))
    counterweight_radius = _span(_("Its centre behind the axis, g"))
    wind = NumberField("force", label=_("Wind force, W"), required=False)
    wind_height = _span(_("Its height above the bearing, r"))
    near_load = _weight(_("Load at smallest reach"))
    near_radius = _span(_("Smallest reach"))
    near_boom_radius = _span(_("Boom's centre at smallest reach"))

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        force, mass = unit("force", self.units), unit("mass", self.units)
        self.kn_per = {"force": float(force.size), "mass": float(mass.size) * GRAVITY / 1000, "tonnes": GRAVITY}
        choices = {"force": force.symbol, "tonnes": _("metric tonnes") if self.units == IMPERIAL else "t"}
        self.fields["weights_in"].choices = choices | {"mass": mass.symbol}  # type: ignore[attr-defined]

    def clean(self) -> None:
        data = self.cleaned_data
        if self.errors:
            return
        needed = [other for pair in TOGETHER for given, other in (pair, pair[::-1]) if data[given]]
        if data["near_boom_radius"] is not None:
            needed += ["near_load", "near_radius"]
        if data["near_load"] is not None:
            needed += ["near_radius", "near_boom_radius"] if data["boom"] else ["near_radius"]
        if (data["near_radius"] or 0) > data["radius"]:
            self.add_error("near_radius", _("This is more than the largest reach."))
        for name in {name for name in needed if data.get(name, 0) is None}:
            self.add_error(name, _("Enter this too."))

    def crane(self) -> Crane:
        kn = self.kn_per[self.cleaned_data["weights_in"] or "force"]
        given = {name: float(value or 0) for name, value in self.cleaned_data.items() if name != "weights_in"}
        near = Reach(kn * given["near_load"], given["near_radius"], given["near_boom_radius"])
        return Crane(
            largest=Reach(kn * given["load"], given["radius"], given["boom_radius"]),
            smallest=None if self.cleaned_data["near_load"] is None else near,
            boom_kn=kn * given["boom"],
            structure_kn=kn * given["structure"],
            structure_radius_m=given["structure_radius"],
            counterweight_kn=kn * given["counterweight"],
            counterweight_radius_m=given["counterweight_radius"],
            wind_kn=given["wind"],
            wind_height_m=given["wind_height"],
            weights_in=self.cleaned_data["weights_in"] or "force",
        )

    def as_typed(self, crane: Crane) -> dict[str, str]:
        """Gives the text of each field for a crane that was kept. What it does not have stays blank."""
        kn, metre = self.kn_per[crane.weights_in], float(unit("span", self.units).size)
        far, near = crane.largest, crane.smallest
        values = {"load": far.load_kn / kn, "radius": far.load_radius_m / metre}
        for force, lever, size, span in (
            ("boom", "boom_radius", crane.boom_kn / kn, far.boom_radius_m),
            ("structure", "structure_radius", crane.structure_kn / kn, crane.structure_radius_m),
            ("counterweight", "counterweight_radius", crane.counterweight_kn / kn, crane.counterweight_radius_m),
            ("wind", "wind_height", crane.wind_kn / self.kn_per["force"], crane.wind_height_m),
        ):
            values |= {force: size, lever: span / metre} if size else {}
        if near:
            values |= {"near_load": near.load_kn / kn, "near_radius": near.load_radius_m / metre}
            values |= {"near_boom_radius": near.boom_radius_m / metre} if crane.boom_kn else {}
        shown = {name: Amount("").prepare_value(value) for name, value in values.items()}
        return dict.fromkeys(self.fields, "") | shown | {"weights_in": crane.weights_in}
