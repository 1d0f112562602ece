"""Each cause of not being green, in words, with what clears it. rules/green.py decides which of them hold."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from fleet.models import Role
from inspections.condition import labels
from inspections.condition.rules.green import Cause
from inspections.findings.kinds import KINDS
from inspections.models import BearingStatus
from inspections.models.checks import CHECK_KINDS
from inspections.upkeep.describe import bolts_text
from inspections.wear.labels import method_name

Link = Callable[[int, Mapping[str, Any]], str]  # from the bearing's id and the cause's facts


class CauseKind(NamedTuple):
    text: Any  # may name the facts that `_words` gives
    remedy: Any
    link: Link
    role: str = Role.TECHNICIAN  # who can use the link
    own_remedy: Any = ""  # the link's words, where `remedy` would not suit
    unrecorded_text: Any = ""  # in place of `text`, where the work may have been done before the registration


@dataclass(frozen=True)
class NamedCause:
    code: str
    condition: str
    text: str
    remedy: str
    path: str
    role: str
    own_remedy: str = ""
    confirm_path: str = ""  # where a manager can confirm it instead


def _page(name: str, *passed_on: str, **query: str) -> Link:
    """A page of the bearing. `passed_on` are the facts that it takes in its query."""

    def link(bearing_id: int, facts: Mapping[str, Any]) -> str:
        values = query | {fact: facts[fact] for fact in passed_on}
        return reverse(name, args=[bearing_id]) + (f"?{urlencode(values)}" if values else "")

    return link


def _finding(_bearing_id: int, facts: Mapping[str, Any]) -> str:
    return reverse("finding", args=[facts["finding"]])


def _to_confirm(text: Any) -> CauseKind:
    return CauseKind(text, _("Have a manager confirm it"), _CONFIRM, Role.MANAGER, _("Review and confirm it"))


_MEASURE, _CHECK_BOLTS = _page("measure", "method"), _page("service-new", task="bolt_check")
_REPLACE, _CONFIRM = _page("replacements"), _page("confirm-changes")
MOST_BOLTS_NAMED = 12

CAUSES = {
    "limit_reached": CauseKind(_("%(method)s has reached its limit."), _("Replace the bearing"), _REPLACE),
    "plan_replacement": CauseKind(_("%(method)s is close to its limit."), _("Find a replacement"), _REPLACE),
    "watch": CauseKind(_("%(method)s has used much of its limit."), _("Keep measuring it"), _MEASURE),
    "check_reading": CauseKind(
        _("%(method)s: the latest reading shows less wear than before, and steel does not heal."),
        _("Check the set-up and measure again, or have a planner void a reading that was too high"),
        _MEASURE,
    ),
    "gauge_still": CauseKind(
        _("The latest measurement reads zero at every point, so the gauge was not moving."),
        _("Check the set-up and measure again"),
        _MEASURE,
    ),
    "no_limit": CauseKind(
        _("%(method)s has no limit to be judged by."), _("Enter the limit"), _page("limit-new", "method"), Role.PLANNER
    ),
    "no_baseline": CauseKind(
        _("%(method)s has no baseline that can be believed."),
        _("Enter or accept a baseline"),
        _page("wear-settings"),
        Role.PLANNER,
    ),
    "no_data": CauseKind(_("The wear has never been measured."), _("Measure it"), _page("measure")),
    "earlier_fitting": CauseKind(
        _("The ring with this serial number left its last fitting at “%(status)s”."),
        _("Replace it, or have a manager record its rebuild"),
        _page("rebuild-new"),
        Role.MANAGER,
        _("Replace it, or record its rebuild"),
    ),
    "worn_namesake": CauseKind(
        _("Another registration of this serial number has records that give “%(status)s”."),
        _("Settle the other registration, or have a manager record that this ring is rebuilt or is another"),
        _page("rebuild-new"),
        Role.MANAGER,
    ),
    "misfiled": CauseKind(
        _("Wear or a fault was recorded on %(day)s on the ring before, which had been taken out by then."),
        _("Move it to this ring, or inspect this ring"),
        lambda _bearing_id, facts: reverse("bearing", args=[facts["bearing"]]),
    ),
    "point_missing": CauseKind(
        _("%(method)s: the latest measurement lacks a point."), _("Measure at every point"), _MEASURE
    ),
    "too_few_readings": CauseKind(
        _("%(method)s: the latest measurement has fewer readings than the procedure averages."),
        _("Take every reading at every point"),
        _MEASURE,
    ),
    "readings_far_apart": CauseKind(
        _("%(method)s: the latest readings at a point are so far apart that one may be mistyped."),
        _("Measure it again"),
        _MEASURE,
    ),
    "quantity_missing": CauseKind(
        _("%(method)s has not been measured, so the wear test is not complete."), _("Measure it"), _MEASURE
    ),
    "point_unjudged": CauseKind(
        _("%(method)s: the latest measurement has a point with no baseline."),
        _("Measure at the planned points"),
        _MEASURE,
    ),
    "setup_differs": CauseKind(
        _("%(method)s: the latest load set-up is not the baseline's."),
        _("Measure with the baseline's set-up"),
        _MEASURE,
    ),
    "gauge_coarse": CauseKind(
        _("%(method)s: the latest gauge was too coarse."), _("Measure with a finer gauge"), _MEASURE
    ),
    "stop_finding": CauseKind(
        _("A finding stops the machine: %(kind)s."), _("Settle it, and have a planner close it"), _finding
    ),
    "open_finding": CauseKind(_("A finding is open: %(kind)s."), _("Settle and close it"), _finding),
    "bolts_stop": CauseKind(
        _("Too many bolts were loose on %(day)s (%(loose)s)."),
        _("Replace them, find them tight after 21 days, or have a planner lift the stop"),
        _page("loose-bolts"),
        own_remedy=_("See what ends the stop"),
    ),
    "bolts_loose": CauseKind(_("Bolts were loose on %(day)s (%(loose)s)."), _("Check the bolts again"), _CHECK_BOLTS),
    "unconfirmed_limit": _to_confirm(_("%(method)s: the maker's limit, or an earlier one, would give “%(status)s”.")),
    "unconfirmed_assumed_baseline": _to_confirm(
        _("%(method)s: without the decision on an assumed baseline, it would be “%(status)s”.")
    ),
    "unconfirmed_accepted_baseline": _to_confirm(
        _("%(method)s: without the accepted baseline, it would be “%(status)s”.")
    ),
    "unconfirmed_plan": _to_confirm(_("%(method)s: with the gauge reading the other way, it would be “%(status)s”.")),
    "unconfirmed_dropped_point": _to_confirm(
        _("%(method)s: a point that had used half its limit was dropped from the plan.")
    ),
    "unconfirmed_registration": _to_confirm(_("Before its registration was corrected, it would be “%(status)s”.")),
    "unconfirmed_voided_baseline": _to_confirm(_("%(method)s: a voided baseline would give “%(status)s”.")),
    "unconfirmed_voided_measurement": CauseKind(
        _("%(method)s: a voided measurement would give “%(status)s”."),
        _("Measure again at every point, or have a manager confirm the voiding"),
        _MEASURE,
    ),
    "unconfirmed_voided_stop": _to_confirm(_("A finding that stopped the machine was voided: %(kind)s.")),
    "unconfirmed_voided_bolts": CauseKind(
        _("A check that found loose bolts on %(day)s was voided (%(loose)s)."),
        _("Check the bolts again, or have a manager confirm the voiding"),
        _CHECK_BOLTS,
    ),
    "measurement_overdue": CauseKind(
        _("The wear measurement has fallen due, by date or by hours."),
        _("Measure it"),
        _page("measure"),
        unrecorded_text=_("There is no record yet of a complete wear measurement."),
    ),
    "bolt_check_overdue": CauseKind(
        _("The bolt check has fallen due, by date or by hours."),
        _("Check the bolts"),
        _CHECK_BOLTS,
        unrecorded_text=_("There is no record yet of a bolt check."),
    ),
    "meter_unread": CauseKind(
        _("The hour meter has not been read for 30 days, so checks may be overdue."),
        _("Read the meter"),
        _page("bearing-meter"),
    ),
    "forecast_passed": CauseKind(
        _("%(method)s: if wear has kept speeding up, it reached the limit on %(day)s."), _("Measure it now"), _MEASURE
    ),
    "method_unjudged": CauseKind(
        _("%(method)s was measured but cannot be judged: %(status)s."),
        _("Enter what is missing, or mark it as trend only"),
        _page("wear-settings"),
        Role.PLANNER,
    ),
    "gear_unjudged": CauseKind(
        _("%(kind)s was measured, but there is no limit to judge it by."),
        _("Enter the limit, or mark it as trend only"),
        _page("gear-limit-new", "kind"),
        Role.PLANNER,
    ),
    "gear_over_limit": CauseKind(
        _("%(kind)s was over its limit when it was last measured."),
        _("Put it right and measure it again"),
        _page("bearing-checks"),
    ),
}


def causes_now(status: BearingStatus, now: datetime) -> list[NamedCause]:
    """Worst first; empty exactly when the bearing is green."""
    return named(status.pk, status.causes_at(now))


def named(bearing_id: int, causes: Iterable[Cause]) -> list[NamedCause]:
    """Causes that read the same are given once, and "never measured" already says that there is no record."""
    causes = list(causes)
    if any(cause.code == "no_data" for cause in causes):
        causes = [
            cause for cause in causes if not (cause.code == "measurement_overdue" and "unrecorded" in cause.facts)
        ]
    return list(dict.fromkeys(_named(bearing_id, cause) for cause in causes))


def _named(bearing_id: int, cause: Cause) -> NamedCause:
    kind = CAUSES[cause.code]
    wording = kind.unrecorded_text if "unrecorded" in cause.facts else kind.text
    text, path = str(wording) % _words(cause), kind.link(bearing_id, cause.facts)
    confirm_path = _CONFIRM(bearing_id, {}) if "confirm" in cause.facts and kind.link is not _CONFIRM else ""
    remedy, own_remedy = str(kind.remedy), str(kind.own_remedy or kind.remedy)
    return NamedCause(cause.code, cause.condition, text, remedy, path, kind.role, own_remedy, confirm_path)


def _loose_bolts(bolts: Mapping[str, list[int]]) -> str:
    count = sum(map(len, bolts.values()))
    return bolts_text(bolts) if count <= MOST_BOLTS_NAMED else _("%s bolts") % count


def _words(cause: Cause) -> dict[str, Any]:
    in_words: dict[str, Callable[[Any], Any]] = {
        "method": method_name,
        "status": labels.STATUSES.get,
        "kind": lambda kind: KINDS[kind].label if "finding" in cause.facts else CHECK_KINDS[kind],
        "day": lambda day: date_format(date.fromisoformat(day)),
        "loose": _loose_bolts,
    }
    return {name: in_words[name](value) for name, value in cause.facts.items() if name in in_words}


def cause_sentences(status: BearingStatus, now: datetime) -> list[str]:
    """Each cause with what clears it, for where there can be no link."""
    return [f"{cause.text} {cause.remedy}." for cause in causes_now(status, now)]
