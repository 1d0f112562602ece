"""Bearings, with the sites and machines that they need. A stored bearing is never overwritten."""

from decimal import Decimal

from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.catalogue.makers import is_strict_spelling, known_maker
from fleet.catalogue.search import matching_rows, type_key
from fleet.catalogue.spec import TYPED_COLUMNS, Spec
from fleet.catalogue.wear_limits import AXIAL
from fleet.models import Bearing, Machine, Site, User
from fleet.operations.bearings import register_bearing, retire_bearing
from fleet.operations.checks import checked_hours
from fleet.operations.identify import identify, partly_known
from fleet.operations.machines import create_machine
from fleet.operations.sites import create_site, time_zones, update_site
from inspections.imports.importer import Advance, Importer, only
from inspections.imports.kinds import MACHINE_FIELDS, METHOD_PREFIXES
from inspections.imports.operations.retired import register_predecessor
from inspections.imports.outcome import Outcome, Unused
from inspections.imports.places import Places, installed_as
from inspections.imports.procedures import ProcedureCells
from inspections.imports.values import Values
from inspections.models import BaselineDecision, MeasuringPlan
from inspections.wear.operations.decisions import assume_baseline, set_measuring_plan
from slewlog.errors import invalid
from slewlog.tables.cells import folded

_REGISTERED = ("installed_on", "hours_at_installation", "serial", "duty", "amusement_ride", "preloaded", "fitted_new")
_NAMED_IN_NOTES = 10


class BearingImporter(Importer):
    checks_by_storing = True
    columns = {
        "name": "site",
        "tag": "machine",
        "reason": "retired_reason",
        "data": "designation",
        "make": "machine_make",
        "model": "machine_model",
    }

    def __init__(self, user: User, outcome: Outcome) -> None:
        super().__init__(user, outcome)
        self._rows: list[tuple[int, Values, Spec]] = []
        self._zones: dict[str, str] = {}
        self._new_machines: list[Machine] = []

    def read_row(self, row: int, values: Values) -> None:
        if (hours := values["hours_at_installation"]) is not None:
            values["hours_at_installation"] = checked_hours("hours_at_installation", hours)
        if "retired_reason" in values and "retired_on" not in values:
            raise invalid("retired_on", _("A reason for taking it out of service needs its day."))
        if typed := values.get("time_zone"):
            zone = next((name for name in time_zones() if name.casefold() == typed.casefold()), None)
            if zone is None:
                raise invalid("time_zone", _("Give a time zone by its name, such as Europe/Amsterdam."))
            if self._zones.setdefault(folded(values["site"]), zone) != zone:
                raise invalid("time_zone", _("An earlier row gives this site another time zone."))
        self._rows.append((row, values, self._identified(values)))

    def _identified(self, values: Values) -> Spec:
        maker = known_maker(values["maker"])
        data = values["data"] = only(values, TYPED_COLUMNS)
        if not (values["maker"] and values["designation"]):
            return partly_known(values["maker"], values["designation"], data)[0]
        strict, listed = is_strict_spelling(values["maker"]), matching_rows(maker or "", values["designation"])
        if len(listed) == 1 and (
            strict or all(data[name] == getattr(listed[0], name) for name in data if name != "note")
        ):
            unused = Unused(_("Notes on catalogue bearings are left out."), column=self.outcome.header_of("note"))
            if data.pop("note", "") and unused not in self.outcome.unused:
                self.outcome.leave_unused(unused)
            for name in list(data):
                if data.pop(name) != (printed := getattr(listed[0], name)):
                    raise invalid(name, _("The catalogue has %s. Leave the cell empty.") % (printed or _("no figure")))
        spec, origin = identify(values["maker"], values["designation"], data)
        if maker and origin != "catalogue" and not strict:
            note = _("%s is stored without a catalogue row. Check it against the nameplate.")
            if (note := note % f"{spec.maker} {spec.designation}") not in self.outcome.notes:
                self.outcome.notes.append(note)
        elif maker and origin == "custom" and not (values.get("custom") or data.keys() - {"note"}):
            message = _(
                "This is not a designation of %s that Slewlog can read. Check it against the nameplate. "
                "If it is right, put yes in a column custom."
            )
            raise invalid("designation", message % maker)
        return spec

    def plan(self, advance: Advance) -> None:
        # A position is free for the next bearing only once the last one is out of service.
        self._rows.sort(key=lambda entry: ("retired_on" not in entry[1], entry[1].get("fitting", 1)))

    def store(self, advance: Advance) -> None:
        self.places = Places(self.user)  # afresh, now that the transaction has begun
        self._procedures = ProcedureCells(self.user)
        for done, (row, values, spec) in enumerate(self._rows, 1):
            self.attempt(row, self._store_row, values, spec)
            advance(done / len(self._rows))
        if new := self._new_machines:
            names = ", ".join(machine.tag for machine in new[:_NAMED_IN_NOTES]) + "…" * (len(new) > _NAMED_IN_NOTES)
            self.outcome.notes.append(_("New machines (%(count)s): %(names)s") % {"count": len(new), "names": names})

    def _store_row(self, values: Values, spec: Spec) -> None:
        machine = self._machine(self._site(values), values)
        fitted = self.places.positions[machine.pk, folded(values["position"])]
        if stored := installed_as(fitted, values):
            _refuse_differences(stored, values, spec)
            self._procedures.refuse_differences(stored, values)
            self.outcome.already_there += 1
            return
        there = next((bearing for bearing in fitted if not bearing.retired_on), None)
        if there and "retired_on" not in values:
            message = _("This position already has %(bearing)s, installed on %(day)s. Take it out of service first.")
            day = date_format(there.installed_on) if there.installed_on else _("a day that is not known")
            raise invalid("position", message % {"bearing": there.designation or there.type_name, "day": day})
        fitted.append(self._register(machine, values, there))
        self.outcome.added += 1
        self.touched.add(machine.pk)

    def _site(self, values: Values) -> Site:
        name = folded(values["site"])
        site, zone = self.places.sites.get(name), self._zones.get(name)
        if site is None:
            if any(folded(other) == name for other in Site.objects.values_list("name", flat=True)):
                raise invalid("site", _("This name belongs to a site that you have no access to. Ask an admin."))
            site = self.places.sites[name] = create_site(self.user, name=values["site"], time_zone=zone or "UTC")
            self.outcome.notes.append(_("New site %(site)s, on %(zone)s.") % {"site": site, "zone": site.time_zone})
        elif zone and zone != site.time_zone:
            if site.time_zone != "UTC" or site.machines.exists():
                raise invalid("time_zone", _("This site is on %s. Change that under Sites.") % site.time_zone)
            update_site(self.user, site, time_zone=zone)  # as `adduser --site` leaves it
            self.outcome.notes.append(_("The site %(site)s is set to %(zone)s.") % {"site": site, "zone": zone})
        return site

    def _machine(self, site: Site, values: Values) -> Machine:
        key = site.pk, folded(values["machine"])
        if key not in self.places.machines:
            details = {field: values[name] for name, field in MACHINE_FIELDS.items() if name in values}
            self.places.machines[key] = create_machine(self.user, site, tag=values["machine"], **details)
            self._new_machines.append(self.places.machines[key])
        return self.places.machines[key]

    @transaction.atomic
    def _register(self, machine: Machine, values: Values, successor: Bearing | None) -> Bearing:
        given = only(values, ("position", "maker", "designation", "data", *_REGISTERED))
        retiring: Values = {"retired_on": values.get("retired_on"), "reason": values.get("retired_reason", "")}
        if successor:
            bearing = register_predecessor(self.user, successor, **retiring, **given)
        else:
            bearing = register_bearing(self.user, machine, **given)
        for method, prefix in METHOD_PREFIXES.items():
            named = {name: f"{prefix}_{name}" for name in ("points", "assumed_mm")}
            self.columns = {**self.columns, **named, "source": f"{prefix}_assumed_source"}
            points, grows = values.get(f"{prefix}_points", []), method == AXIAL and values.get("gauge_grows", False)
            if points or grows:
                set_measuring_plan(self.user, bearing, method=method, points=points, gauge_grows=grows)
            if (assumed := values.get(f"{prefix}_assumed_mm")) is not None:
                source = values.get(f"{prefix}_assumed_source", "")
                assume_baseline(self.user, bearing, method=method, assumed_mm=assumed, source=source)
        self._procedures.give(bearing, values)
        if "retired_on" in values and not successor:
            retire_bearing(self.user, bearing, **retiring)
        return bearing


def _refuse_differences(stored: Bearing, values: Values, spec: Spec) -> None:
    """An empty cell says nothing, so an old file still matches a bearing that has since been given a plan."""
    has = {name: getattr(stored, name) for name in ("maker", "designation", *_REGISTERED, "retired_on")}
    has |= {name: getattr(stored.spec, name) for name in values["data"]} | {"gauge_grows": False}
    for method, prefix in METHOD_PREFIXES.items():
        standing = {"bearing": stored, "method": method, "voided_at": None}
        plan = MeasuringPlan.objects.filter(**standing).first()
        assumed = BaselineDecision.objects.filter(**standing, accepted=None).first()
        has |= {f"{prefix}_points": plan and plan.points, f"{prefix}_assumed_mm": assumed and assumed.assumed_mm}
        has["gauge_grows"] |= bool(plan and plan.gauge_grows)
    says = values | {name: getattr(spec, name) for name in ("maker", "designation", *values["data"])}
    if type_key(stored.maker, stored.designation) == type_key(spec.maker, spec.designation):
        del has["maker"], has["designation"]
    for name, held in has.items():
        if name in says and _comparable(says[name]) != _comparable(held):
            shown = {"True": _("yes"), "False": _("no"), "None": _("nothing"), "": _("nothing")}.get(str(held), held)
            message = _(
                "The bearing already in this position has %s here. An import never overwrites: edit the bearing."
            )
            raise invalid(name, message % ("|".join(held) if isinstance(held, list) else shown,))


def _comparable(value: object) -> object:
    return round(value, 5) if isinstance(value, Decimal) else folded(value) if isinstance(value, str) else value
