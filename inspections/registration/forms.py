"""The one form from a machine to its bearing."""

from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.models import Site, User
from fleet.operations.checks import MAX_HOURS
from fleet.pages.bearings_form import UNKNOWN, BearingForm
from fleet.pages.machine_forms import MachineForm
from fleet.pages.sites import SiteForm
from inspections.registration.operations import EarlierWork
from inspections.registration.wear_tests import WearTest, wear_tests
from inspections.upkeep.rules.intervals import BOLT_CHECK, GEAR_LUBRICATION, RACEWAY_LUBRICATION
from slewlog.forms import DayField, NumberField

NEW_SITE = "new"
_OF_THE_MACHINE = ("tag", "make", "model", "year_built", "no_meter", "estimated_hours_per_week")
_BY_THE_METER = ("hours", "hours_at_installation", "bolts_checked_hours")


class RegistrationForm(BearingForm):
    site = forms.ChoiceField(label=_("Site"))
    site_name = forms.CharField(label=_("Name of the site"), max_length=100, required=False)
    time_zone = SiteForm.base_fields["time_zone"]
    tag = MachineForm.base_fields["tag"]
    make = MachineForm.base_fields["make"]
    model = MachineForm.base_fields["model"]
    machine_serial = MachineForm.base_fields["serial"]
    year_built = MachineForm.base_fields["year_built"]
    no_meter = MachineForm.base_fields["no_meter"]
    estimated_hours_per_week = MachineForm.base_fields["estimated_hours_per_week"]
    hours = NumberField("hours", label=_("Hour meter now"), largest=MAX_HOURS, required=False)
    wear_test = forms.CharField(required=False)
    fitted_new = forms.TypedChoiceField(
        label=_("Was the ring new when it was fitted?"),
        choices={"yes": _("Yes"), "no": _("No"), UNKNOWN: _("Not known")},
        coerce="yes".__eq__,
        initial=UNKNOWN,
        widget=forms.RadioSelect,
    )
    greased = DayField(label=_("Raceway last greased on"), required=False)
    gear_greased = forms.BooleanField(label=_("And the gear too"), required=False)
    bolts_checked = DayField(label=_("Bolts last found tight on"), required=False)
    bolts_checked_hours = NumberField(
        "hours",
        label=_("Meter at that check"),
        largest=MAX_HOURS,
        required=False,
        help_text=_("Without it, the machine is taken to have run day and night since."),
    )

    def __init__(self, user: User, data: Any, initial: dict[str, Any]) -> None:
        self.user = user
        self.sites = {str(site.pk): site for site in Site.objects.for_user(user)}
        only_choice = next(iter(self.sites), NEW_SITE) if len(self.sites) < 2 else ""
        super().__init__(data, units=user.units, initial={"site": only_choice, "maker": UNKNOWN} | initial)
        choices = {"": _("Choose a site"), **self.sites, NEW_SITE: _("A new site")}
        cast(forms.ChoiceField, self.fields["site"]).choices = list(choices.items())
        self.fields["time_zone"].required = False
        self.fields["serial"].label = _("The ring's serial number")
        for name in ("make", "model"):
            self.fields[name].widget.attrs |= {"list": f"known-{name}s", "autocomplete": "off"}

    def wear_tests(self) -> list[WearTest]:
        return wear_tests(self.user, self._so_far("make") or "", self._so_far("model") or "")

    def chosen_test(self) -> WearTest | None:
        return next((test for test in self.wear_tests() if test.value == self["wear_test"].value()), None)

    def clean(self) -> None:
        super().clean()
        cleaned = self.cleaned_data
        for name in ("site_name", "time_zone") if cleaned.get("site") == NEW_SITE else ():
            if cleaned.get(name) == "":
                self.add_error(name, _("A new site needs this."))
        if self.chosen_test() is None:
            self.add_error("wear_test", _("Choose one of these."))
        # The page hides these, so what was typed before the box was ticked or cleared must not count.
        cleaned |= dict.fromkeys(_BY_THE_METER if cleaned.get("no_meter") else ("estimated_hours_per_week",))
        for detail, day in (("gear_greased", "greased"), ("bolts_checked_hours", "bolts_checked")):
            if cleaned.get(detail) and day in cleaned and cleaned[day] is None:
                self.add_error(day, _("Give the day too."))

    def machine_values(self) -> dict[str, Any]:
        values = {name: self.cleaned_data[name] for name in _OF_THE_MACHINE}
        return {"has_meter": not values.pop("no_meter"), "serial": self.cleaned_data["machine_serial"], **values}

    def earlier_work(self) -> list[EarlierWork]:
        cleaned, work = self.cleaned_data, []
        if day := cleaned["greased"]:
            tasks = [RACEWAY_LUBRICATION, GEAR_LUBRICATION] if cleaned["gear_greased"] else [RACEWAY_LUBRICATION]
            work += [EarlierWork("greased", task, day) for task in tasks]
        if day := cleaned["bolts_checked"]:
            work.append(EarlierWork("bolts_checked", BOLT_CHECK, day, cleaned["bolts_checked_hours"]))
        return work
