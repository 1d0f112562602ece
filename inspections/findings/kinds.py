"""What can be found on a bearing, what to do about it, and its likely causes."""

from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

CAUSES_SOURCE = _(
    "Likely causes follow Chenghui's fault tables for noise, stiffness, rocking and teeth; the rest are ours."
)

_DRY = _("Too little grease, and so raceway wear")
_DIRT = _("A damaged seal has let dirt into the raceway")
_LOOSE = _("Loose bolts distort the rings")
_UNEVEN = _("An uneven or weak support distorts the raceway")
_MESH = _("Backlash was not set at the marked teeth")
_JAMMED = _("Dirt is jammed between gear and pinion")
_OVERLOAD = _("Overload or a collision")
_SKEW = _("The pinion's axis is not parallel to the gear's")
_WORN = _("The raceway is worn or crushed")
_NOISE = (_("It comes from the structure, not the bearing"), _DRY, _DIRT, _LOOSE, _UNEVEN, _MESH, _JAMMED)
_INSPECT = _("Inspect the bearing now: check the bolts, measure the wear and take a grease sample.")


class Kind(NamedTuple):
    label: Any
    action: Any
    causes: tuple[Any, ...]
    stops: bool = False
    calls_for_inspection: bool = False  # it makes the measurement and the bolt check due at once
    comes_from_ring: bool = False  # so closing it leaves them due. A noise may turn out to come from elsewhere
    is_damage: bool = False  # to the ring itself, so it follows the serial number to another machine


def _to_inspect(label: Any, *causes: Any, comes_from_ring: bool = False) -> Kind:
    return Kind(label, _INSPECT, causes, calls_for_inspection=True, comes_from_ring=comes_from_ring)


SYMPTOMS = {
    "sudden_noise": Kind(
        _("Sudden noise, shock or rise in drive power"), _("Stop the machine and find the cause."), _NOISE, stops=True
    ),
    "broken_tooth": Kind(
        _("Broken tooth"),
        _("Stop the machine, leave everything as it is, and consult the maker."),
        (_SKEW, _MESH, _LOOSE, _OVERLOAD, _JAMMED),
        stops=True,
        is_damage=True,
    ),
    "crack": Kind(
        _("Crack in a ring or its support"),
        _("Stop the machine, leave everything as it is, and consult the maker."),
        (_OVERLOAD, _LOOSE, _UNEVEN, _("Welding on or near the ring")),
        stops=True,
        is_damage=True,
    ),
    "broken_bolt": Kind(
        _("Bolt broken or missing"),
        _("Stop the machine. Replace the bolt and its neighbours, check all the others, and find the cause."),
        (_("The bolts had lost their preload"), _UNEVEN, _OVERLOAD),
        stops=True,
    ),
    "noise": _to_inspect(_("Noise"), *_NOISE),
    "stiffness": _to_inspect(_("Turns stiffly"), _("Cold or aged grease"), _DRY, _DIRT, _UNEVEN, _MESH, _JAMMED),
    "rocking": _to_inspect(_("Rocks more than usual"), _LOOSE, _UNEVEN, _WORN, _OVERLOAD),
    "metal_in_grease": _to_inspect(_("Metal in the grease"), _WORN, _OVERLOAD, _DRY, _DIRT, comes_from_ring=True),
    "wear_pin": _to_inspect(_("Wear pin tripped"), _WORN, comes_from_ring=True)._replace(is_damage=True),
    "other": Kind(_("Something else"), _("Have a planner decide what is needed."), ()),
}
KINDS = SYMPTOMS | {
    "bolt_loose_again": Kind(
        _("Same bolt loose again"),
        _("Replace the bolt, check its neighbours, and find the cause."),
        (_("The bolt is stretched or cracked"), _("Paint or dirt in the joint is settling"), _UNEVEN, _OVERLOAD),
    ),
    "seal": Kind(
        _("Seal damaged"),
        _("Replace the seal, grease until a fresh collar forms, and look for dirt in the old grease."),
        (_("Age or sunlight"), _("Pressure washing or solvents"), _("Mechanical damage")),
    ),
    "backlash": Kind(
        _("Backlash out of range"),
        _("Set the pinion at the marked teeth, then check all the way round."),
        (_MESH, _("Worn teeth"), _("A loose drive"), _LOOSE),
    ),
    "gear_wear": Kind(
        _("Teeth worn past the limit"),
        _("Consult the maker, and check the pinion."),
        (_("Too little gear grease"), _JAMMED, _SKEW, _MESH),
    ),
    "flatness": Kind(
        _("Support not flat enough"),
        _("Machine the support, or consult the maker, before the machine is used."),
        (_("Welding after machining"), _("Paint, burrs or dirt on the face")),
    ),
    "hardness_gap": Kind(
        _("Hardness gap in the main load zone"),
        _("Turn the ring so that the mark S is outside the main load zone."),
        (),
    ),
    "grease_alarm": Kind(_("Grease sample at its alarm level"), _INSPECT, (_WORN, _DRY, _DIRT)),
}
