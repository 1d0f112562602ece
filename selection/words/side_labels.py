"""Words for the codes of the side checks. Saved checks keep their codes, so none may be removed."""

from django.utils.translation import gettext_lazy as _

from selection.words.lent import lent

CHECKS = {
    "gear_force": _("Tooth force in normal slewing"),
    "gear_force_max": _("Maximum tooth force"),
    "bolt_preload": _("Minimum bolt preload"),
    "surface_pressure": _("Pressure under the bolt heads"),
    "speed": _("Speed at the raceway"),
    "temperature": _("Temperature"),
    "turning_torque": _("Turning torque"),
    "power": _("Drive power"),
    "drive_size": _("Torque per pinion, and drive size"),
}
BOLT_CLASSES = {"8.8": "8.8", "10.9": "10.9", "12.9": "12.9"}
SUPPORT_MATERIALS = {
    "s235": _("S235 (St 37)"),
    "s355": _("S355"),
    "c45n": _("C45 normalised, or E295 (St 50)"),
    "42crmo4": _("42CrMo4, quenched and tempered"),
    "gg25": _("Grey cast iron GG 25"),
    "gjs400": _("Ductile iron GJS 400"),
}
REASONS = {
    "no_torque": _("Enter the torque at the ring in normal slewing."),
    "no_peak_torque": _("Enter the peak torque at the ring."),
    "no_gear": _("This bearing has no gear."),
    "no_gear_size": _("The gear's pitch diameter or number of teeth is not known."),
    "no_tooth_force": _("The permitted tooth force is not published. Ask the maker for it."),
    "gear_overload": _("The permitted tooth force is exceeded."),
    "gear_needs_sharing": _("The teeth hold only if the pinions share the torque, and no maker gives a rule for that."),
    "no_raceway": _("The raceway diameter is not known."),
    "no_bolt_data": _("A ring's bolt size or count is not known."),
    "no_bolt_class": _("Enter the bolts' strength class."),
    "bolt_class_assumed": _("No bolt class was entered, so 10.9 is assumed."),
    "bolt_size_assumed": _("A ring's bolt size is not printed, so the usual size for its holes is assumed."),
    "weak_bolt_class": _("The makers' curves and ratings assume bolts of class 10.9, and 8.8 is weaker."),
    "no_preload": _("No maker lists a preload for this bolt size and class."),
    "preload_short": _("The bolts need more preload than is listed for their class."),
    "preload_rule_borrowed": lent(_("Only {preload_rule} prints a rule for the minimum preload, so it is borrowed.")),
    "preload_borrowed": _("The maker lists no preload for this bolt, so another's is borrowed."),
    "preload_rule_adapted": _("The rule is for a resting load. Here the axial force is added to the bolts' load."),
    "no_support_material": _("Enter the material under the bolt heads."),
    "washers_needed": _("The pressure is too high for bare hexagon heads. Use hardened washers large enough for it."),
    "pressure_within_limit": _("The pressure is within the limit for this material."),
    "pressure_limit_borrowed": _("The maker gives no limit for this material, so the lowest other one is borrowed."),
    "no_speed": _("Enter the slewing speed."),
    "too_fast": _("The speed is too high for a standard bearing."),
    "speed_limit_borrowed": lent(_("The maker prints no speed limit, so {speed}'s, the lowest, is borrowed.")),
    "no_temperature": _("Enter the lowest and the highest operating temperature."),
    "too_cold": _("It is too cold for a standard bearing."),
    "too_hot": _("It is too hot for a standard bearing."),
    "temperature_borrowed": lent(
        _("The maker prints no temperature range, so {temperature}'s, the narrowest, is borrowed.")
    ),
    "no_friction_data": _("The turning torque needs loads, the bearing's design and its raceway diameter."),
    "friction_borrowed": lent(_("The maker prints no friction formula for this design, so {friction}'s is borrowed.")),
    "friction_scatter": lent(_("{friction} expects the real friction to lie within about 25 percent of its formula.")),
    "liebherr_k_doubtful": lent(
        _(
            "The maker's factor k is shown as printed, but looks like a conversion slip: its moment term is about 3.5 "
            "times smaller than the other makers'. The larger of its own and {friction}'s results is used."
        )
    ),
    "idle_friction_left_out": _("Add the friction of the unloaded bearing, from the maker's chart."),
    "no_acceleration": _("Acceleration is left out. Enter the speed, the moment of inertia and the run-up time."),
    "wind_left_out": _("Wind and slope add to this torque."),
    "torque_below_friction": _("The entered torque is less than the bearing's friction."),
    "no_efficiency": _("Enter the drive's efficiency."),
    "no_pinion_teeth": _("Enter the pinion's number of teeth."),
    "pinion_formula_corrected": lent(
        _("{drives}'s formula multiplies by the efficiency and by 1,000. Here it divides by the efficiency instead.")
    ),
    "drive_from_liebherr": lent(_("The size is the smallest of {drives}'s DAT drives that gives this torque.")),
    "drive_shared_equally": _("The drives are taken to share the torque equally."),
    "no_drive_large_enough": lent(_("No {drives} DAT drive gives this torque. Use more pinions, or smaller ones.")),
}
