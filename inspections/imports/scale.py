"""Notices readings that are in another unit than the ring's stored ones. An inch is about 25 millimetres."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime

from django.db.models import Avg
from django.utils.translation import gettext as _

from fleet.models import Machine
from inspections.imports.outcome import Question
from inspections.imports.twins import Draft
from inspections.models import Measurement

SCALE, AS_READ = "scale", "right"  # the question's key, and its answer
# Wear makes later readings larger, so it hides part of a fall and adds to a rise.
_RISE, _FALL = 15, 5


def doubt_about_scale(machine: Machine, drafts: Iterable[Draft]) -> Question | None:
    """Compares the mean of each measurement with that of the stored one nearest in time."""
    stored: dict[tuple[int, str], list[tuple[datetime, float]]] = defaultdict(list)
    standing = Measurement.objects.not_voided().filter(bearing__machine=machine).order_by("measured_at")
    means = standing.annotate(mean=Avg("readings__value_mm")).filter(mean__gt=0)
    for bearing_id, method, at, mean in means.values_list("bearing_id", "method", "measured_at", "mean"):
        stored[bearing_id, method].append((at, float(mean)))
    for draft in drafts if stored else ():
        new, at = draft.record, draft.record.measured_at
        history = stored[new.bearing_id, new.method]
        ours = float(sum(new.point_values.values())) / len(new.point_values)
        place = bisect_left(history, (at, 0))
        around = history[max(place - 1, 0) : place + 2]
        if not ours or not around or any(when == at and abs(mean - ours) < 1e-4 for when, mean in around):
            continue
        when, theirs = min(around, key=lambda entry: abs(entry[0] - at))
        growth = ours / theirs if at >= when else theirs / ours
        if not 1 / _FALL < growth < _RISE:
            message = _(
                "The readings of %(bearing)s average %(ours).3g mm here, and %(theirs).3g mm in the nearest stored "
                "measurement. Is the unit right? If it is not, give the file's unit."
            )
            words = {"bearing": new.bearing, "ours": ours, "theirs": theirs}
            return Question(SCALE, message % words, [(AS_READ, _("The unit is right in all rows"))], row=draft.row)
    return None
