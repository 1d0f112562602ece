"""The sentence with which a result leads: what it means, and the one thing that would settle it.

It is worded from the result's codes whenever it is shown, so a check that was saved long ago has one too.
"""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from selection.rules.working import Outcome, Result
from selection.words import describe

_MEANINGS = {
    "fail": gettext_lazy("This bearing will not do, because %(cause)s: %(remedy)s."),
    "consult_maker": gettext_lazy("Only the maker can judge this bearing, because %(cause)s: %(remedy)s."),
    "incomplete": gettext_lazy("There is no verdict yet, because %(cause)s: %(remedy)s."),
    "indicative": gettext_lazy("This bearing looks strong enough, but %(cause)s: %(remedy)s."),
}
_STRONGER = gettext_lazy("choose a stronger bearing, or lower the loads")
_ASK = gettext_lazy("send the maker the enquiry sheet")
_ENTER_CURVES = gettext_lazy("enter the curves from the maker's data sheet")
_COMPLETE = gettext_lazy("add that to the bearing's data")
# By verdict, the cause and the remedy of each code that can decide it. Where several apply, the first one leads.
CAUSES = {
    "fail": {
        "static_short": (gettext_lazy("the heaviest load is more than it can carry"), _STRONGER),
        "bolt_curve_short": (
            gettext_lazy("the loads are more than its bolts can hold"),
            gettext_lazy("choose a bearing with more or larger bolts, or lower the loads"),
        ),
        "preload_short": (
            gettext_lazy("its bolts cannot be tightened enough for these loads"),
            gettext_lazy("use a higher bolt class, or a bearing with more or larger bolts"),
        ),
        "gear_overload": (
            gettext_lazy("the drive's torque is more than its teeth can take"),
            gettext_lazy("choose a stronger gear, or lower the torque"),
        ),
        "life_short": (gettext_lazy("it would wear out before the life required"), _STRONGER),
    },
    "consult_maker": {
        "suspended": (gettext_lazy("the published methods do not cover a hanging load"), _ASK),
        "horizontal_axis": (gettext_lazy("the published methods do not cover a horizontal axis"), _ASK),
        "special_criteria": (gettext_lazy("this application has criteria that are not published"), _ASK),
        "radial_share": (gettext_lazy("the radial force is too large for the published method"), _ASK),
        "too_fast": (gettext_lazy("it slews faster than a standard bearing may"), _ASK),
        "too_cold": (gettext_lazy("it runs colder than a standard bearing may"), _ASK),
        "too_hot": (gettext_lazy("it runs hotter than a standard bearing may"), _ASK),
        "preload_short": (
            gettext_lazy("its bolts seem to need more preload than their class gives"),
            gettext_lazy("ask the maker to check the bolts"),
        ),
        "gear_needs_sharing": (
            gettext_lazy("its teeth hold only if the pinions share the torque"),
            gettext_lazy("ask the maker what share may be assumed"),
        ),
        "life_short_of_application": (
            gettext_lazy("its life is shorter than is usual for this application"),
            gettext_lazy("ask the maker, or enter the revolutions that you need"),
        ),
        "short_on_estimate": (gettext_lazy("it falls short on Slewlog's estimate of its capacity"), _ENTER_CURVES),
        "rating_method_borrowed": (gettext_lazy("it falls short by another maker's formula"), _ENTER_CURVES),
        # It comes last, because it is also a remark on checks that fall short for another reason.
        "weak_bolt_class": (
            gettext_lazy("its bolt curve assumes stronger bolts than class 8.8"),
            gettext_lazy("use class 10.9, or ask the maker to check the bolts"),
        ),
    },
    "incomplete": {
        "no_loads": (gettext_lazy("the loads are not known"), gettext_lazy("enter a working case and a test case")),
        "no_size": (gettext_lazy("the bearing's design or raceway diameter is not known"), _COMPLETE),
        "no_capacity": (gettext_lazy("nothing is known of what this bearing can carry"), _ENTER_CURVES),
        "no_peak_case": (
            gettext_lazy("the heaviest load is not known"),
            gettext_lazy("add a test or extreme load case"),
        ),
        "no_k_rep": (
            gettext_lazy("no Krep is published for this application"),
            gettext_lazy("enter one with the loads, under “Change a factor”"),
        ),
        "no_f_stat": (
            gettext_lazy("the maker gives no static factor for this application"),
            gettext_lazy("enter one with the loads, under “Change a factor”"),
        ),
        "no_f_dyn": (
            gettext_lazy("the maker gives no dynamic factor for this application"),
            gettext_lazy("enter one with the loads, under “Change a factor”"),
        ),
        "off_the_curve": (
            gettext_lazy("a load lies beyond the part of the curve that was entered"),
            gettext_lazy("enter the curve from one axis to the other"),
        ),
        "no_life_loads": (
            gettext_lazy("a life is required and the loads while slewing are not known"),
            gettext_lazy("add a working case or a spectrum"),
        ),
        "no_life_curve": (
            gettext_lazy("its life cannot be worked out"),
            gettext_lazy("enter the life curve from the maker's data sheet"),
        ),
        "no_dynamic_rating": (
            gettext_lazy("its life cannot be worked out"),
            gettext_lazy("enter the dynamic rating from the maker's data sheet"),
        ),
        "no_life_method": (gettext_lazy("the maker publishes no way to work out its life"), _ASK),
        "no_revolutions_from_curve": (gettext_lazy("the maker's method gives no life in revolutions"), _ASK),
        "life_required": (gettext_lazy("a life is required and cannot be worked out"), _ASK),
        "no_tooth_force": (
            gettext_lazy("its permitted tooth force is not published"),
            gettext_lazy("ask the maker for it, and enter it on the data sheet"),
        ),
        "no_gear_size": (gettext_lazy("the size of its gear is not known"), _COMPLETE),
        "no_raceway": (gettext_lazy("its raceway diameter is not known"), _COMPLETE),
        "no_bolt_data": (gettext_lazy("the size or number of its bolts is not known"), _COMPLETE),
        "no_preload": (
            gettext_lazy("no maker lists a preload for its bolts"),
            gettext_lazy("ask the maker to check the bolts"),
        ),
    },
    "indicative": {
        "estimated": (gettext_lazy("its capacity is only Slewlog's estimate"), _ENTER_CURVES),
        "rating_method_borrowed": (gettext_lazy("it was judged by another maker's formula"), _ENTER_CURVES),
    },
}
# For a code that is not listed above.
_OTHER_CAUSES = {
    "fail": (gettext_lazy("it falls short in the check “%s”"), _STRONGER),
    "consult_maker": (gettext_lazy("the check “%s” is outside what is published"), _ASK),
    "incomplete": (gettext_lazy("the check “%s” lacks an input"), gettext_lazy("enter what that check asks for")),
    "indicative": (gettext_lazy("the check “%s” is only a guide"), _ASK),
}


def summary(result: Result) -> str:
    if result.verdict == "pass":
        return _passed(result)
    deciding = [outcome for outcome in result.outcomes if outcome.status == result.verdict]
    codes = {code for outcome in deciding for code in outcome.reasons}
    known = next((words for code, words in CAUSES[result.verdict].items() if code in codes), None)
    cause, remedy = known or _OTHER_CAUSES[result.verdict]
    named = cause if known else cause % describe.check_name(result.governing)
    return _MEANINGS[result.verdict] % {"cause": named, "remedy": remedy}


def _passed(result: Result) -> str:
    life: Outcome | None = result.outcome("life")
    if life and life.status == "pass" and "no_revolutions_from_curve" in life.reasons:
        return _(
            "This bearing carries these loads in the application's usual duty, but its maker's method gives no life "
            "in revolutions: have the maker confirm it before you order."
        )
    if life and "no_life_loads" in life.reasons:
        return _(
            "This bearing carries these loads, but the pass is static only, as its life was not judged: "
            "add a working case or a spectrum."
        )
    if life and life.status == "pass":
        return _("This bearing carries these loads for the life required: have the maker confirm it before you order.")
    return _(
        "This bearing carries these loads, but the pass is static only, as its life was not judged: "
        "if it slews often, have the maker confirm its life."
    )
