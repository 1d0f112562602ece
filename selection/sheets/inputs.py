"""A check's inputs as rows of text. What was not given has no row."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from fleet.catalogue.spec import Spec
from fleet.describe import spec_rows
from selection.rules.applications import applications
from selection.rules.crane import Crane
from selection.rules.loads import Capacity, Curve, Load, Loading
from selection.rules.working import Figure, force, moment
from selection.words import labels, side_labels
from selection.words.describe import figure_text, load_name, number

Rows = list[tuple[str, str]]


class LoadRow(NamedTuple):
    load: str
    name: str
    axial: str
    radial: str
    moment: str
    weight: str


def load_rows(loading: Loading, units: str) -> list[LoadRow]:
    def row(load: str, forces: Load, weight: str = "") -> LoadRow:
        figures = force(forces.axial_kn), force(forces.radial_kn), moment(forces.moment_knm)
        axial, radial, tilt = (figure_text(figure, units) for figure in figures)
        return LoadRow(load, load_name(load, loading), axial, radial, tilt, weight)

    rows = [row(f"case:{index}", case) for index, case in enumerate(loading.cases)]
    for index, step in enumerate(loading.spectrum):
        weight = _("%s rev") % number(step.weight) if step.revolutions else f"{number(step.weight)}\u00a0%"
        rows.append(row(f"spectrum:{index}", step, weight))
    return rows


def _given(units: str, *figures: tuple[str, float | None, str]) -> Rows:
    return [
        (name, figure_text(Figure(value, quantity), units)) for name, value, quantity in figures if value is not None
    ]


def condition_rows(loading: Loading, units: str) -> Rows:
    drive, factor = loading.drive, loading.factors.get
    rows = [
        (_("Application"), applications().get(loading.application, {}).get("name", loading.application)),
        (_("Mounting"), str(labels.MOUNTINGS[loading.mounting])),
        *_given(
            units,
            (_("Krep, entered"), factor("k_rep"), ""),
            (_("fstat, entered"), factor("f_stat"), ""),
            (_("fL, entered"), factor("f_life"), ""),
            (_("fdyn, entered"), factor("f_dyn"), ""),
            (_("Required revolutions"), factor("revolutions"), ""),
        ),
        (_("Source of the factors"), loading.factors_source),
        *_given(
            units,
            (_("Revolutions per operating hour"), loading.revolutions_per_hour, ""),
            (_("Operating hours per year"), loading.hours_per_year, ""),
            (_("Torque at the ring"), drive.torque_knm, "moment"),
            (_("Peak torque at the ring"), drive.peak_torque_knm, "moment"),
            (_("Slewing speed"), drive.speed_rpm, "rpm"),
            (_("Pinions"), drive.pinions if drive != type(drive)() else None, ""),
            (_("Pinion teeth"), drive.pinion_teeth, ""),
            (_("Drive efficiency"), drive.efficiency, ""),
            (_("Moment of inertia"), drive.inertia_kgm2, "inertia"),
            (_("Run-up time"), drive.run_up_s, "seconds"),
            (_("Lowest temperature"), loading.lowest_temperature_c, "temperature"),
            (_("Highest temperature"), loading.highest_temperature_c, "temperature"),
        ),
        (_("Bolt class"), loading.bolt_class),
        (_("Material under the bolt heads"), str(side_labels.SUPPORT_MATERIALS.get(loading.support_material, ""))),
    ]
    return [row for row in rows if row[1]]


def crane_rows(crane: Crane, units: str) -> Rows:
    def at(force_kn: float, lever_m: float) -> str:
        shown = {"force": figure_text(force(force_kn), units), "span": figure_text(Figure(lever_m, "span"), units)}
        return _("%(force)s at %(span)s") % shown if force_kn else ""

    far, near = crane.largest, crane.smallest
    rows = [
        (_("Load Q, at the largest reach"), at(far.load_kn, far.load_radius_m)),
        (_("Boom A, at the largest reach"), at(crane.boom_kn, far.boom_radius_m)),
        (_("Load Q, at the smallest reach"), at(near.load_kn, near.load_radius_m) if near else ""),
        (_("Boom A, at the smallest reach"), at(crane.boom_kn, near.boom_radius_m) if near else ""),
        (_("Upper structure O, behind the axis"), at(crane.structure_kn, crane.structure_radius_m)),
        (_("Counterweight G, behind the axis"), at(crane.counterweight_kn, crane.counterweight_radius_m)),
        (_("Wind W, above the bearing"), at(crane.wind_kn, crane.wind_height_m)),
    ]
    return [row for row in rows if row[1]]


def capacity_rows(capacity: Capacity, units: str) -> Rows:
    def points(curve: Curve) -> str:
        return "\n".join(f"{figure_text(force(fa), units)}; {figure_text(moment(mk), units)}" for fa, mk in curve)

    rows = [
        (_("Source of the capacity"), capacity.source),
        *_given(
            units,
            (_("Static rating, entered"), capacity.static_rating_kn, "force"),
            (_("Dynamic rating, entered"), capacity.dynamic_rating_kn, "force"),
        ),
        (_("Static curve"), points(capacity.static_curve)),
        (_("Life curve"), points(capacity.life_curve)),
        (_("Bolt curve"), points(capacity.bolt_curve)),
    ]
    return [row for row in rows if row[1]]


def bearing_rows(spec: Spec, units: str) -> Rows:
    return [row for row in spec_rows(spec, units) if row[1]]
