"""Mail that goes at once, written in the transaction of its cause."""

from datetime import datetime
from decimal import Decimal
from uuid import uuid4

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Record, Role, Site, User
from fleet.models.ledger import AuditEntry
from inspections.condition import labels
from inspections.condition.operations.assess import Assessment
from inspections.condition.operations.machine_queries import stored_statuses
from inspections.condition.rules.green import OUT_OF_OPERATION
from inspections.mail import lines
from inspections.mail.events import Event, Loosening, alarms, event_of
from inspections.mail.letters import Letter, Section, post
from inspections.mail.people import preferences_of, reachable, responsible
from inspections.models import BearingStatus, EnteredLimit, Measurement
from inspections.models.mail import Message
from inspections.models.procedures import GivenProcedure
from inspections.wear.labels import method_name
from slewlog.units import unit


def announce(assessment: Assessment, before: BearingStatus | None, after: BearingStatus, cause: Record | None) -> None:
    """`cause` is the record just stored or voided, if any, and may be another bearing's."""
    bearing = assessment.bearing
    if before and (ended := set(alarms(before)) - set(alarms(after))):
        Message.objects.filter(bearing=bearing, alarm__in=ended).update(alarm="")
    event = event_of(assessment, before, after, cause)
    if event is None:
        return
    # The machine's lock lets only one transaction see this change, so any fresh name identifies it.
    name, now = uuid4(), timezone.now()
    condition = after.condition_at(now)
    is_fitted = not bearing.retired_on
    heading = _heading(event, condition if is_fitted else "")
    stopped = is_fitted and condition in OUT_OF_OPERATION
    is_explained = event.arrived_as or event.returned or (event.archived and cause is None)
    for person in _recipients(event, after.site_id):
        letter = Letter(
            subject=f"{heading}: {lines.bearing_title(bearing)}",
            heading=heading,
            paragraphs=[
                *([str(labels.ACTIONS[condition])] if stopped else []),
                *_what_happened(event, after, person.units),
                *(_archiving_text(bearing.machine) if event.archived else []),
                *([] if is_explained else _who_did_it(cause, bearing.machine.site)),
            ],
            sections=[Section("", lines.bearing_groups([after], person, now, advise=False))]
            if after.in_service
            else [],
            button=_("Open the bearing"),
            path=bearing.get_absolute_url(),
            why=_("This alert cannot be switched off.") if event.compulsory else _("You get alerts for this site."),
            status=condition if is_fitted and condition != "ok" else "attention",
        )
        post(f"alert:{name}:{person.pk}", person, letter, kind=Message.Kind.ALERT, bearing=bearing, alarm=event.alarm)


def office_told(bearing: Bearing) -> bool:
    """Whether the mail server has accepted an alert about the `limit_reached` or `stop` that holds now."""
    status = next(iter(stored_statuses([bearing.pk])), None)
    gravest = alarms(status)[:1] if status else []
    return (
        bool(gravest) and Message.objects.filter(bearing=bearing, alarm=gravest[0], state=Message.State.SENT).exists()
    )


def _recipients(event: Event, site_id: int) -> list[User]:
    people = list(reachable())
    planners = responsible(people, site_id, Role.PLANNER)
    managers = responsible(people, site_id, Role.MANAGER) if event.for_managers else []
    return [
        person
        for person in dict.fromkeys(planners + managers)
        if event.compulsory
        or event.is_news
        or (event.worsened_to and preferences_of(person).wear_alerts)
        or (event.loosening and preferences_of(person).loosening_alerts)
    ]


def _heading(event: Event, condition: str) -> str:
    """The condition, and then the news unless the condition is the news. A warning never starts with OK."""
    if condition in ("", "ok"):
        return str(capfirst(_news(event)))
    if condition == (event.alarm or (not event.for_managers and event.worsened_to)):
        return str(labels.STATUSES[condition])
    return f"{labels.STATUSES[condition]}, {_news(event)}"


def _news(event: Event) -> str:
    gravest_first = (
        (event.archived, _("on an archived machine")),
        (event.returned, _("back in the fleet")),
        (event.voided_limit_measurement, _("measurement at the limit voided")),
        (event.loosening, _("wear limit loosened")),
        (event.left_limit, _("no longer at its limit")),
        (event.arrived_as, _("arrived at your site")),
        (event.to_confirm, _("a change needs confirming")),
        (event.bolts_loose, _("loose bolts")),
        (event.other_ring, _("another registration counts against it")),
        (event.new_finding, _("new finding")),
        (event.worsened_to, _("more wear")),
    )
    return next((words for happened, words in gravest_first if happened), _("a stop holds again"))


def _what_happened(event: Event, after: BearingStatus, units: str) -> list[str]:
    told = []
    if event.voided_limit_measurement:
        told.append(_("A measurement that showed the wear limit reached has been voided."))
    if event.loosening:
        told.append(_loosening_text(event.loosening, units))
        if after.looser_than_maker:
            told.append(_("It allows more wear than the maker does."))
    if event.left_limit:
        told.append(
            _("The bearing no longer counts as at its limit. Check that this is right before the machine runs again.")
        )
    elif after.wear_status == "limit_reached" and not event.alarm:
        told.append(_("The bearing is still at its limit."))
    if event.worsened_to and not event.alarm:
        told.append(_("The wear verdict has become worse."))
    if event.to_confirm:
        told.append(
            _("Without a change to its records, its verdict would be worse. It is not green until that is settled.")
        )
    if event.arrived_as:
        told.append(_("Its machine has moved to this site."))
    return told


def _archiving_text(machine: Machine) -> list[str]:
    entry = AuditEntry.objects.filter(kind="machine", subject_id=str(machine.pk), action="archived").first()
    words = {"who": entry and entry.by, "reason": machine.archived_reason or _("none given")}
    return [
        _("%(who)s has archived its machine. Reason: %(reason)s") % words,
        _("It is no longer in the work plan or on the tablets. Tell whoever has the machine now."),
    ]


def _loosening_text(change: Loosening, units: str) -> str:
    def figure(limit_mm: Decimal | None, absolute: bool) -> str:
        if limit_mm is None:
            return _("no fixed figure")
        shown = unit("wear", units).show(limit_mm)
        return _("an absolute reading of %s") % shown if absolute else shown

    return _("%(method)s: the limit was %(old)s, and is now %(new)s.") % {
        "method": method_name(change.method),
        "old": figure(change.old_mm, change.old_absolute),
        "new": figure(change.new_mm, change.new_absolute),
    }


def _who_did_it(cause: Record | None, site: Site) -> list[str]:
    def clock(moment: datetime) -> str:
        return date_format(moment.astimezone(site.zone), "DATETIME_FORMAT")

    if cause is None:
        return [_("This follows a change to its registration, its site, the catalogue or another fitting of the ring.")]
    if cause.voided_at:
        words = {"who": cause.voided_by, "when": clock(cause.voided_at), "reason": cause.void_reason}
        return [_("Voided by %(who)s on %(when)s, site time. Reason: %(reason)s") % words]
    if isinstance(cause, Measurement):
        words = {"who": cause.recorded_by, "when": clock(cause.measured_at)}
        return [_("Measured on %(when)s, site time, and recorded by %(who)s.") % words]
    told = [
        _("Recorded by %(who)s on %(when)s, site time.") % {"who": cause.recorded_by, "when": clock(cause.received_at)}
    ]
    if isinstance(cause, EnteredLimit):
        told.append(_("Source given: %s") % cause.source)
    if isinstance(cause, GivenProcedure) and cause.version:
        told.append(_("Source given: %s") % cause.version.citation)
        told += [_("Reason for this version: %s") % cause.version.reason] if cause.version.reason else []
    return told
