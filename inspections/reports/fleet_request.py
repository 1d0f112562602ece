"""What a fleet report is asked to cover."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from dateutil.relativedelta import relativedelta
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Site, User
from fleet.rules.days import day_at
from inspections.mail.people import zone_of
from slewlog.errors import invalid
from slewlog.pdf import paper_for

FIRST_DAY = date(1950, 1, 1)


@dataclass(frozen=True)
class FleetRequest:
    sites: list[Site]
    since: date
    until: date
    units: str
    paper: str
    zone: ZoneInfo  # for the report's own date; work is dated on each site's clock

    @property
    def site_ids(self) -> list[int]:
        return [site.pk for site in self.sites]

    def as_arguments(self) -> dict[str, Any]:
        days = {"since": self.since.isoformat(), "until": self.until.isoformat()}
        return {"sites": self.site_ids, "units": self.units, "paper": self.paper, **days}


def year_ending(until: date) -> date:
    """The first day of the 12 months that end on `until`."""
    return until + timedelta(days=1) - relativedelta(years=1)


def latest_day(user: User) -> date:
    """Today at whichever of the person's sites is furthest ahead."""
    today = day_at(timezone.now(), zone_of(user))
    return max([today, *(site.today() for site in Site.objects.for_user(user))])


def fleet_request(
    user: User,
    *,
    sites: Iterable[int] = (),
    since: date | None = None,
    until: date | None = None,
    units: str = "",
    paper: str = "",
) -> FleetRequest:
    """By default all the user's sites, the last 12 months, and the user's units with the paper that goes with them."""
    wanted = set(sites)
    chosen = [site for site in Site.objects.for_user(user) if not wanted or site.pk in wanted]
    if len(chosen) < len(wanted):
        raise Http404
    if not chosen:
        raise invalid("sites", _("You have no site to report on."))
    today = latest_day(user)
    until = until or today
    if not FIRST_DAY <= until <= today:
        raise invalid("until", _("Give a day from 1950 to today."))
    since = since or max(year_ending(until), FIRST_DAY)
    if not FIRST_DAY <= since <= until:
        raise invalid("since", _("Give a day from 1950 to the end of the period."))
    units = units or user.units
    return FleetRequest(chosen, since, until, units, paper or paper_for(units), zone_of(user))


def from_arguments(user: User, arguments: dict[str, Any]) -> FleetRequest:
    """Checks again, as the user may have lost a site while the job waited."""
    days: dict[str, Any] = {name: date.fromisoformat(arguments[name]) for name in ("since", "until")}
    return fleet_request(user, **arguments | days)
