"""Words for the catalogue's codes. The rules hold no text, so that they need no Django."""

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from fleet.makers import declared_makers

# The makers whose limits exclude preloaded bearings, as in "Liebherr's limits".
NOT_FOR_PRELOADED = " and ".join(
    f"{name}'s" for name, maker in declared_makers().items() if maker.wear.excludes_preloaded
)

DESIGNS = {
    "four_point_ball": _("Four-point ball"),
    "double_row_four_point": _("Double-row four-point ball"),
    "double_row_ball": _("Double-row ball"),
    "flange_ball": _("Flange ball"),
    "cross_roller": _("Cross roller"),
    "three_row_roller": _("Three-row roller"),
    "roller_ball": _("Roller and ball"),
}
GEARS = {"none": _("No gear"), "external": _("External gear"), "internal": _("Internal gear")}
DUTIES = {"light": _("Light"), "normal": _("Normal"), "severe": _("Severe")}
METHODS = {"tilting_clearance": _("Tilting clearance"), "axial_reduction": _("Axial reduction")}
ORIGINS = {
    "catalogue": _("From the catalogue"),
    "parsed": _("Not in the catalogue: read from its designation"),
    "custom": _("Custom bearing: data typed in"),
    "unknown": _("Its maker or designation is not known"),
}
BASES = {
    "published": _("Maker's table"),
    "derived": _("Derived from the maker's table"),
    "ratio": _("Maker's ratio to the baseline"),
    "entered": _("Entered"),
    "none": _("No limit known"),
}
# These take the place of BASES where the maker's figure is not a table of limits.
FORMULA_BASES = {"published": _("Maker's formula")}
GUIDELINE_BASES = {"published": _("Maker's guideline"), "derived": _("Derived from the maker's guideline")}
WHY_NO_LIMIT = {
    "no_table": _("The maker publishes no limit for this design and method."),
    "ring_unknown": _("The ring is not identified, so no maker's table applies. Use the machine's manual."),
    "size_unknown": _("The design or a diameter is not known, so the maker's table cannot be read."),
    "not_in_procedure": _("The procedure no longer has this quantity."),
    "outside_table": _("This size is outside the maker's table."),
    "preloaded": format_lazy(_("{} limits do not apply to preloaded bearings."), NOT_FOR_PRELOADED),
}
HALVED = {
    "maker": _("Halved for an amusement ride, as the maker requires."),
    "default": _("Halved for an amusement ride (Slewlog default)."),
}
CARRIED = {
    "same_type": _("Kept from the ring that was in this position before."),
    "other_type": _("Kept from the ring before, which was of another type. A planner should enter it for this one."),
}
# Catalogue column: its label, and its quantity in slewlog.units if it has one.
COLUMNS = {
    "design": (_("Design"), None),
    "gear": (_("Gear"), None),
    "raceway_diameter_mm": (_("Raceway Ø"), "length"),
    "element_diameter_mm": (_("Ball or roller Ø"), "length"),
    "outer_diameter_mm": (_("Outer Ø"), "length"),
    "inner_diameter_mm": (_("Inner Ø"), "length"),
    "height_mm": (_("Height"), "length"),
    "weight_kg": (_("Weight"), "mass"),
    "outer_bolt_circle_mm": (_("Outer bolt circle Ø"), "length"),
    "outer_bolt_count": (_("Outer ring bolts"), None),
    "outer_hole_mm": (_("Outer ring hole Ø"), "length"),
    "outer_thread": (_("Outer ring thread"), None),
    "inner_bolt_circle_mm": (_("Inner bolt circle Ø"), "length"),
    "inner_bolt_count": (_("Inner ring bolts"), None),
    "inner_hole_mm": (_("Inner ring hole Ø"), "length"),
    "inner_thread": (_("Inner ring thread"), None),
    "bolt_size": (_("Bolt size"), None),
    "grease_nipples": (_("Grease nipples"), None),
    "gear_pitch_diameter_mm": (_("Pitch Ø"), "length"),
    "gear_module_mm": (_("Module (mm)"), None),
    "gear_teeth": (_("Teeth"), None),
    "gear_profile_shift_mm": (_("Profile shift"), "length"),
    "tooth_width_mm": (_("Tooth width"), "length"),
    "gear_treatment": (_("Gear treatment"), None),
    "tooth_force_normal_kn": (_("Tooth force, normal"), "force"),
    "tooth_force_max_kn": (_("Tooth force, maximum"), "force"),
    "axial_clearance_max_mm": (_("Axial clearance when new, at most"), "wear"),
    "static_rating_kn": (_("Static load rating"), "force"),
    "dynamic_rating_kn": (_("Dynamic load rating"), "force"),
}
