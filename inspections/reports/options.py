"""`?units=`, `?paper=` and `?full_history=` of a report."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.models import User
from slewlog.errors import invalid
from slewlog.pdf import PAPERS, paper_for
from slewlog.units import IMPERIAL, METRIC

PAPER_CHOICES = [(paper, paper) for paper in PAPERS]
UNIT_CHOICES = [(METRIC, _("Metric")), (IMPERIAL, _("Imperial"))]


def units_and_paper(query: Mapping[str, Any], user: User) -> tuple[str, str]:
    units = (query.get("units") or user.units).lower()
    paper = (query.get("paper") or paper_for(user.units)).capitalize()
    if units not in (METRIC, IMPERIAL):
        raise invalid("units", str(_("Choose metric or imperial.")))
    if paper not in PAPERS:
        raise invalid("paper", str(_("Choose A4 or Letter.")))
    return units, paper


def wants_history(query: Mapping[str, Any]) -> bool:
    answer = query.get("full_history", "").lower()
    if answer not in ("", "false", "0", "true", "1", "on"):
        raise invalid("full_history", str(_("Choose true or false.")))
    return answer in ("true", "1", "on")
