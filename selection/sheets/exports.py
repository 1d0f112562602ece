"""The columns in which saved checks and replacements are exported."""

from math import floor, isfinite
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.exports.catalogue import figure_columns, limit_columns
from fleet.exports.columns import Column, joined, on_clock_of
from fleet.exports.lists import RECORD, VOIDED
from selection.models.checks import SavedCheck
from selection.rules.judging import TOLERANCE
from selection.words import labels


def _saved_at(check: SavedCheck) -> Any:
    return on_clock_of(check.bearing.machine.site, check.received_at) if check.bearing else check.received_at


def _rounded_down(value: float | None, places: int) -> float | None:
    """The safety is rounded as on the page, so what falls short never reads as 1.00."""
    if value is None or not isfinite(value):
        return value
    return floor(value * (1 + TOLERANCE) * 10**places) / 10**places


SAVED_CHECKS = [
    Column(_("Maker"), "maker"),
    Column(_("Designation"), "designation"),
    Column(_("Place"), "place"),
    Column(_("Installed"), "installed"),
    Column(_("Verdict"), lambda check: _("Voided") if check.voided_at else labels.VERDICTS[check.verdict]),
    Column(_("Method"), lambda check: labels.METHODS.get(check.result.method)),
    Column(_("Check the units"), lambda check: bool(check.warnings)),
    Column(_("Static safety"), lambda check: _rounded_down(check.result.static_safety, 2)),
    Column(_("Life (revolutions)"), lambda check: _rounded_down(check.result.life_revolutions, 0)),
    Column(_("Saved"), _saved_at),
    VOIDED,
    *RECORD,
]


def replacement_columns(units: str) -> list[Column]:
    """For the options as the replacements page holds them, the bearing to be replaced first."""
    return [
        Column(_("Maker"), lambda option: option["spec"].maker),
        Column(_("Designation"), lambda option: option["spec"].designation),
        Column(_("Fit"), lambda option: option.get("fit_name", _("To be replaced"))),
        Column(_("Differences"), lambda option: joined(option.get("differences", ()))),
        Column(_("Warnings"), lambda option: joined(option.get("warnings", ()))),
        Column(_("To confirm"), lambda option: joined(option.get("to_confirm", ()))),
        Column(
            _("On these loads"),
            lambda option: labels.VERDICTS[option["result"].verdict] if option["result"] else _("Not checked"),
        ),
        Column(_("Method"), lambda option: option["method"]),
        *limit_columns(lambda option, method: dict(option["limits"])[method], units),
        *figure_columns(lambda option: option["spec"]),
        Column(_("Geometry"), lambda option: option.get("strength", "")),
        Column(_("Geometry: ratio"), lambda option: option["comparison"] and round(option["comparison"].ratio, 2)),
    ]
