"""The bolts' figures in words."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.catalogue.spec import Spec
from fleet.makers import lenders, maker_named
from fleet.makers.upkeep import Advice, TorqueTable
from fleet.models import Bearing
from inspections.models.figures import RINGS, TOOLS, BoltFigures
from inspections.upkeep.figures.bearing_data import advice_source, data_row
from inspections.upkeep.figures.instructions import bolt_length_rows, engagement_tables
from inspections.upkeep.figures.sections import BoltRing, BoltSequence, Section, Table, row, section
from inspections.upkeep.rules import bolts
from inspections.upkeep.rules.bolts import Ring, Tightening
from slewlog.units import IMPERIAL, unit

Entered = dict[str, BoltFigures]  # by ring
_TOOLS = TOOLS | {
    "torque": gettext_lazy("Torque tool"),
    "any": gettext_lazy("Any"),
    "model_test": gettext_lazy("Model test, 70 % of yield"),
}
_MISFITS = {
    "other_thread": gettext_lazy("%(size)s does not fit: this ring is tapped %(own)s."),
    "hole_too_narrow": gettext_lazy("%(size)s does not pass this ring's %(hole)s holes."),
    "hole_too_wide": gettext_lazy("%(size)s is too small for this ring's %(hole)s holes (Slewlog default)."),
    "other_size": gettext_lazy("%(size)s is not this ring's bolt size, which is %(own)s."),
}


def entered_by_ring(newest_first: Iterable[BoltFigures]) -> Entered:
    entered: Entered = {}
    for record in newest_first:
        for name in _names(record.ring):
            entered.setdefault(name, record)
    return entered


def fitted_ring(spec: Spec, name: str, entered: Entered) -> Ring:
    ring, record = bolts.ring_of(spec, name), entered.get(name)
    return replace(ring, count=record.count or ring.count, size=record.size or ring.size) if record else ring


def bolt_rings(spec: Spec, entered: Entered) -> list[BoltRing]:
    rings = (fitted_ring(spec, name, entered) for name in bolts.RINGS)
    return [{"ring": r.name, "label": str(RINGS[r.name]), "count": r.count, "size": r.size} for r in rings]


def size_conflict(spec: Spec, name: str, size: str, units: str) -> str:
    """Says why bolts of this size cannot be the ring's. It is empty if they can."""
    if not (misfit := bolts.misfit(spec, name, size)):
        return ""
    ring = bolts.ring_of(spec, name)
    hole = unit("length", units).show(ring.hole_mm) if ring.hole_mm else ""
    return _MISFITS[misfit] % {"size": bolts.standard_size(size), "own": ring.size, "hole": hole}


def entry_conflicts(spec: Spec, ring: str, size: str, units: str) -> list[str]:
    """Says why the size does not fit, for each ring that an entry covers."""
    found = {name: size_conflict(spec, name, size, units) for name in _names(ring)}
    return [f"{RINGS[name]}: {conflict}" for name, conflict in found.items() if conflict]


def _names(ring: str) -> tuple[str, ...]:
    return bolts.RINGS if ring == "both" else (ring,)


def sequences(rings: list[BoltRing]) -> list[BoltSequence]:
    titles = {ring["count"]: ring["label"] for ring in rings}
    return [
        {"title": title if len(titles) > 1 else str(RINGS["both"]), "count": n, "order": bolts.crosswise_sequence(n)}
        for n, title in titles.items()
        if n and n <= bolts.MOST_BOLTS
    ]


def bolt_sections(bearing: Bearing, entered: Entered, units: str) -> list[Section]:
    outer, inner = (_ring_section(bearing, name, entered, units) for name in bolts.RINGS)
    fitted = {name: fitted_ring(bearing.spec, name, entered).size for name in bolts.RINGS}
    rules = _rules(
        bearing.spec, [size for name, size in fitted.items() if not bolts.misfit(bearing.spec, name, size)], units
    )
    if {**outer, "title": ""} == {**inner, "title": ""}:
        outer["title"] = _("Each of the two rings")
        return [outer, rules]
    return [outer, inner, rules]


def _entered_source(record: BoltFigures) -> str:
    return _("Entered by %(name)s. Source: %(source)s") % {"name": record.recorded_by, "source": record.source}


def _ring_section(bearing: Bearing, name: str, entered: Entered, units: str) -> Section:
    spec = bearing.spec
    ring, record = fitted_ring(spec, name, entered), entered.get(name) or BoltFigures()
    source = _entered_source(record) if name in entered else ""
    part = section(RINGS[name])
    for label, own, value in ((_("Bolts"), record.count, ring.count), (_("Size"), record.size, ring.size)):
        part["rows"].append(row(label, own, source) if own else data_row(bearing, label, value))
    conflict = size_conflict(spec, name, ring.size, units)
    if (conflict or not ring.size) and ring.hole_mm:
        part["rows"].append(data_row(bearing, _("Hole"), unit("length", units).show(ring.hole_mm)))
    if conflict:
        # Either the size or the registration is wrong, so no figure is safe: not even one entered with that size.
        if record.size and (own_size := bolts.ring_of(spec, name).size):
            part["rows"].append(data_row(bearing, _("The ring's own size"), own_size))
        advice = _(
            "No torque or preload is given. Check the bolts, and have a planner correct the size or the bearing."
        )
        part["warnings"].append(f"{conflict} {advice}")
        return part
    own_rows = [
        (_("Class"), record.bolt_class),
        (_("Tool"), TOOLS.get(record.tool)),
        (_("Torque"), record.torque_nm and unit("torque", units).show(record.torque_nm)),
        (_("Preload"), record.preload_kn and unit("force", units).show(record.preload_kn)),
    ]
    part["rows"] += [row(label, value, source) for label, value in own_rows if value]

    published = bolts.tightenings(spec.maker, ring.size, record.bolt_class, record.tool)
    if record.torque_nm or record.preload_kn:
        _add_override(part, ring, record, published, units)
    elif published:
        if not record.bolt_class:
            part["warnings"].append(_("The bolts' class is not recorded. Read it off the bolt head, and use its row."))
        part["tables"] += [_tightening_table(published, units), *_elongation_table(ring.size, published, units)]
        part["notes"] += _table_notes(spec, ring.size, published)
    elif not ring.size:
        part["warnings"].append(_("The bolt size is not known, so no torque is given. Have a planner enter it."))
    else:
        missing = _("Slewlog has no figure from %s for these bolts and this tool. Use the machine's manual.")
        part["warnings"].append(missing % spec.maker)
    return part


def _add_override(part: Section, ring: Ring, record: BoltFigures, published: list[Tightening], units: str) -> None:
    part["notes"].append(_("The entered figures replace the bearing maker's."))
    own = Tightening(record.bolt_class, record.tool, record.torque_nm, record.preload_kn, "")
    part["tables"] += _elongation_table(ring.size, [own], units)
    torques, preloads = [figure.torque_nm for figure in published], [figure.preload_kn for figure in published]
    if bolts.far_from(own.torque_nm, torques) or bolts.far_from(own.preload_kn, preloads):
        part["warnings"].append(
            _("The entered figure is more than a quarter away from the bearing maker's. Check it and its unit.")
        )


def _tightening_table(figures: list[Tightening], units: str) -> Table:
    def show(quantity: str, value: Decimal | None) -> str:
        return _("not given") if value is None else unit(quantity, units).show(value)

    classes: dict[str, dict[str, None]] = {}
    for figure in figures:
        classes.setdefault(figure.source, {})[figure.bolt_class] = None
    return {
        "columns": [_("Class"), _("Tool"), _("Torque"), _("Preload")],
        "rows": [
            [
                figure.bolt_class,
                str(_TOOLS[figure.tool]),
                show("torque", figure.torque_nm),
                show("force", figure.preload_kn),
            ]
            for figure in figures
        ],
        "source": " ".join(f"{', '.join(names)}: {source}." for source, names in classes.items()),
    }


def _elongation_table(size: str, figures: list[Tightening], units: str) -> list[Table]:
    length_mm = Decimal("101.6") if units == IMPERIAL else Decimal(100)
    per, show = unit("length", units).show(length_mm), unit("wear", units).show
    rows = []
    for figure in figures:
        if figure.preload_kn and (stretch := bolts.elongation(size, figure.preload_kn)):
            parts = (stretch.ends_mm, stretch.shank_strain * float(length_mm), stretch.thread_strain * float(length_mm))
            rows.append([unit("force", units).show(figure.preload_kn), *map(show, parts)])
    columns = [_("Elongation at"), _("Head and nut"), _("+ per %s of shank") % per, _("+ per %s of free thread") % per]
    edition = lenders.ELONGATION.maintenance_edition
    source = _("Add the three parts for your clamp length. Derived from the preload by the formula in %s.") % edition
    return [{"columns": columns, "rows": rows, "source": source}] if rows else []


def _table_notes(spec: Spec, size: str, figures: list[Tightening]) -> list[str]:
    tools, diameter = {figure.tool for figure in figures}, bolts.coarse_diameter_mm(size) or 0
    has_torques = any(figure.torque_nm for figure in figures)
    notes = []
    if has_torques:
        note = _("Torques are for uncoated, lightly oiled bolts (friction %s). Other bolts need other values.")
        notes.append(note % maker_named(spec.maker).bolting.friction)
    if "model_test" in tools:
        notes.append(
            _("To find a torque, tighten bolts of the same batch to the model test's elongation and read the tool.")
        )
    shown = TorqueTable(spec, diameter, tools, has_torques)
    return notes + [_(note) for note in maker_named(spec.maker).bolting.notes(shown)]


def _rules(spec: Spec, sizes: list[str], units: str) -> Section:
    """A rule that this maker does not print is marked as our default."""
    rules: list[tuple[str, str, Advice]] = [
        (_("Load"), _("Tighten with the joint unloaded."), "tighten_unloaded"),
        (_("Order"), _("Crosswise, never around the circle."), "tighten_crosswise"),
        (_("Rounds"), _("At least two: each bolt slackens its neighbours."), "tighten_in_rounds"),
        (_("Washers"), _("Hardened and flat. No spring washers."), "flat_washers"),
        (_("Welding"), _("Never on the rings."), "no_welding"),
    ]
    rows = [row(label, rule, advice_source(spec.maker, advice)) for label, rule, advice in rules]
    maker = maker_named(spec.maker)
    if maker.bolting.plain_ring_first and spec.gear in ("external", "internal"):
        rows.append(row(_("Rings"), _("The plain ring first, then the geared one."), maker.maintenance_edition))
    rows += bolt_length_rows(spec, sizes, units)
    about_bolts = any(word in spec.note.lower() for word in ("bolt", "hole"))
    notes = [_("Catalogue note: %s") % spec.note] if about_bolts else []
    return section(_("Tightening"), rows, notes, tables=engagement_tables(spec, sizes, units))
