"""When a signer may not state that a bearing is safe to operate."""

from collections.abc import Iterable
from datetime import datetime

from django.utils.translation import gettext as _

from inspections.condition.causes import named
from inspections.condition.operations.assess import Assessment
from inspections.condition.rules.green import OUT_OF_OPERATION, Cause

_VOIDED_STOPS = ("unconfirmed_voided_stop", "unconfirmed_voided_bolts")


def objections(assessments: Iterable[Assessment], now: datetime) -> list[str]:
    """The sentences that stand against "safe to operate". With none, it is for the signer to judge."""
    found = []
    for assessment in assessments:
        bearing = assessment.bearing
        against = named(bearing.pk, (cause for cause in assessment.causes if cause.holds(now) and _forbids(cause)))
        sentences = [_("It is out of service.")] if bearing.retired_on else [cause.text for cause in against]
        found += [f"{bearing.position}: {sentence}" for sentence in sentences]
    return found


def _forbids(cause: Cause) -> bool:
    """Paperwork that nobody has confirmed must not get a stop or a reached limit past the signer."""
    hidden = cause.code in _VOIDED_STOPS or cause.facts.get("status") in OUT_OF_OPERATION
    return hidden or cause.condition in OUT_OF_OPERATION
