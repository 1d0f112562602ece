"""Words for the codes in a result. Saved checks keep their codes, so none may be removed."""

from django.utils.translation import gettext_lazy as _

from selection.words.lent import lent

PRELIMINARY = _("This check is preliminary. Every maker reserves the binding selection for itself.")
VERDICTS = {
    "pass": _("Pass"),
    "indicative": _("Indicative"),
    "incomplete": _("Incomplete"),
    "consult_maker": _("Consult the maker"),
    "fail": _("Fail"),
    "not_checked": _("Not checked"),
    "information": _("For information"),
}
METHODS = {
    "rating": lent(_("Load ratings, by {ratings}'s method")),
    "curve": _("Entered limit curves"),
    "estimate": lent(_("Estimated ratings, by {ratings}'s method")),
    "none": _("No capacity known"),
}
CHECKS = {
    "static": _("Static safety"),
    "life": _("Life"),
    "bolt_curve": _("Bolt curve"),
    "method": _("Limits of the method"),
    "inputs": _("Load cases"),
}
CASE_KINDS = {"working": _("Working"), "test": _("Test"), "extreme": _("Extreme")}
MOUNTINGS = {
    "supported": _("Upright, with the load resting on it"),
    "suspended": _("Load hanging from it"),
    "horizontal_axis": _("Horizontal axis"),
}
ORIGINS = {
    "maker": _("Maker's figure"),
    "entered": _("Entered"),
    "estimate": _("Estimate"),
    "default": _("Slewlog default"),
}
REASONS = {
    "no_loads": _("No loads have been entered."),
    "no_peak_case": _("A test or extreme load case is missing."),
    "no_capacity": _("No rating or static curve is known. Enter one from the maker's data sheet."),
    "no_size": _("The design or the raceway diameter is not known."),
    "no_k_rep": lent(_("{ratings} gives no Krep for this application. Enter one.")),
    "no_f_stat": _("The maker gives no static factor for this application. Enter one."),
    "no_f_dyn": _("The maker gives no dynamic factor for this application."),
    "no_life_curve": _("No life curve has been entered."),
    "no_bolt_curve": _("No bolt curve has been entered."),
    "no_dynamic_rating": _("No dynamic rating is known."),
    "no_life_loads": _("Life needs a spectrum or a working case."),
    "no_life_method": _("The maker's catalogue gives no way to work out this bearing's life."),
    "no_required_life": _("No required life is known to judge this by. Enter a spectrum with its revolutions."),
    "no_revolutions_from_curve": _("The maker's method gives no life in revolutions."),
    "off_the_curve": _("A load lies beyond the entered points, and a curve is never extended. Enter more of it."),
    "static_short": _("The static capacity is exceeded."),
    "life_short": _("The life is too short."),
    "bolt_curve_short": _("The bolts' capacity is exceeded."),
    "rating_method_borrowed": _("The maker selects by curves, so judging its rating by this formula is only a guide."),
    "estimated": _("The capacity is Slewlog's estimate, not the maker's figure."),
    "estimate_outside_range": _("This size is outside those that the estimate was fitted to."),
    "estimate_capped": _("The estimate is the lowest rating that any maker prints for such a ring."),
    "life_short_of_application": lent(
        _(
            "The life is shorter than {revolutions} asks for this application. That figure is meant for its own, less "
            "cautious method, so ask the maker, or enter the revolutions that you need."
        )
    ),
    "life_required": _("A life is required, so the static check alone is not enough."),
    "static_only": _("This check is static only: the life was not judged."),
    "short_on_estimate": _("It falls short on the estimate. Only the maker's curve can settle it."),
    "roller_formula_assumed": lent(
        _("{ratings} prints no formula for this design, so that for three-row rollers is used.")
    ),
    "suspended": _("The makers' methods do not cover a hanging load."),
    "horizontal_axis": _("The makers' methods do not cover a horizontal axis."),
    "special_criteria": _("The maker judges this application by special criteria."),
    "radial_share": _("The radial force is too large a share of the axial force for the method."),
}
