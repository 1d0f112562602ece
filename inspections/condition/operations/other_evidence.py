"""A bearing's bolt checks, findings and gear checks, as rules/green.py takes them. Writes nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from fleet.models import Bearing
from fleet.rules.days import day_at, start_of
from inspections.condition.operations.in_force import gear_range_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.condition.rules.evidence import not_measured_again, voided_key
from inspections.condition.rules.green import Found, GearCheck, Misfiled
from inspections.findings.rules.gears import GEAR_CHECKS, judge_gear
from inspections.models.findings import Finding
from inspections.models.rulings import Ruling
from inspections.upkeep.figures import bolt_rings
from inspections.upkeep.rules.loose_bolts import BoltState, BoltWork, bolt_state, is_mended
from inspections.upkeep.rules.schedule import NEVER
from inspections.wear.rules.procedures import method_key
from inspections.wear.rules.verdict import History, judge, severity


def bolts_of(records: StoredRecords, bearing: Bearing, restored: Sequence[BoltWork] = ()) -> BoltState:
    work = [*records.bolt_work[bearing.pk, False], *restored]
    if not any(job.loose for job in work):
        return BoltState()
    counts = {ring["ring"]: ring["count"] for ring in bolt_rings(bearing)}
    return bolt_state(work, counts, bearing.installed_on, records.ruled(bearing, Ruling.Kind.STOP_LIFTED))


def inspection_called_at(records: StoredRecords, bearing: Bearing) -> datetime | None:
    """The latest symptom that makes the measurement and the bolt check due."""
    symptoms = (
        finding
        for finding in records.findings[bearing.pk]
        if finding.about.calls_for_inspection and not finding.voided_at
    )
    return max(
        (symptom.found_at for symptom in symptoms if symptom.about.comes_from_ring or not symptom.is_closed),
        default=None,
    )


def findings_and_checks(records: StoredRecords, bearing: Bearing) -> dict[str, Any]:
    """Returns the fields of Evidence that come from findings, voided bolt checks and gear checks."""

    def is_confirmed(key: object) -> bool:
        return voided_key(key) in records.ruled(bearing, Ruling.Kind.CONFIRMATION)

    unclosed = [
        (finding, _found(records, finding)) for finding in records.findings[bearing.pk] if not finding.is_closed
    ]
    voided = [check for check in records.bolt_work[bearing.pk, True] if check.loose and not is_confirmed(check.key)]
    return {
        "open_findings": [found for row, found in unclosed if not row.voided_at],
        "voided_stops": [
            found for row, found in unclosed if row.voided_at and found.stops and not is_confirmed(row.pk)
        ],
        "voided_bolt_checks": _still_telling(records, bearing, voided),
        "gear_checks": list(filter(None, (_latest_gear_check(records, bearing, kind) for kind in GEAR_CHECKS))),
    }


def misfiled_records(records: StoredRecords, bearing: Bearing, histories: Mapping[str, History]) -> list[Misfiled]:
    """They are probably this ring's, so they count until it has been measured or checked since."""
    found = []
    for old in [] if bearing.retired_on else records.predecessors(bearing):
        gone_at = start_of(old.retired_on + timedelta(days=1), records.zone) if old.retired_on else NEVER
        for method, history in histories.items():
            late = [measured for measured in records.measurements[old.pk, method_key(method)] if measured.at >= gone_at]
            if late and (unanswered := not_measured_again(verdict := judge(history), late)):
                with_them = judge(replace(history, measurements=[*history.measurements, *unanswered]))
                if severity(with_them.status) > severity(verdict.status):
                    found.append(Misfiled(old.pk, max(measured.at for measured in unanswered)))
        if late_work := [check for check in records.bolt_work[old.pk, False] if check.at >= gone_at and check.loose]:
            bolts = bolts_of(records, bearing, late_work)
            found += [Misfiled(old.pk, check.at, check in bolts.stops) for check in late_work if _counts(check, bolts)]
        for finding in records.findings[old.pk]:
            if finding.found_at >= gone_at and not finding.is_closed and not finding.voided_at:
                found.append(Misfiled(old.pk, finding.found_at, finding.stops))
    return found


def left_damaged(records: StoredRecords, bearing: Bearing) -> bool:
    """Whether a retired or archived ring must not simply run again. Replacing it closes a finding, but mends nothing.

    A stop that was voided, or moved to the next ring, counts until a manager confirms that.
    """
    if not (bearing.retired_on or bearing.machine.archived_at):
        return False
    findings = (finding for finding in records.findings[bearing.pk] if not finding.voided_at)
    voided = findings_and_checks(records, bearing)
    return bool(
        any(finding.about.is_damage or (finding.stops and not finding.is_closed) for finding in findings)
        or voided["voided_stops"]
        or any(_is_moved_damage(records, bearing, finding) for finding in records.findings[bearing.pk])
        or bolts_of(records, bearing).stops
        or bolts_of(records, bearing, voided["voided_bolt_checks"]).stops
    )


def _is_moved_damage(records: StoredRecords, bearing: Bearing, finding: Any) -> bool:
    """Voiding a closed finding asks for no confirmation. So closed damage from after the retirement keeps counting."""
    is_late = bearing.retired_on and day_at(finding.found_at, records.zone) > bearing.retired_on
    return bool(is_late and finding.is_closed and finding.about.is_damage)


def _counts(work: BoltWork, state: BoltState) -> bool:
    return work in state.stops or work == state.loose


def _still_telling(records: StoredRecords, bearing: Bearing, voided: Sequence[BoltWork]) -> list[BoltWork]:
    """The voided checks that would count, alone or together, so that one confirmation covers them all."""
    states = [bolts_of(records, bearing, some) for some in (voided, *([check] for check in voided)) if some]
    telling = [check for check in voided if any(_counts(check, state) for state in states)]
    return sorted(telling, key=lambda check: (check.at, check.key))


def _found(records: StoredRecords, finding: Finding) -> Found:
    at, stops = finding.found_at, finding.stops
    if finding.kind == "broken_bolt" and not finding.marked_stop:
        stops = not is_mended(at, day_at(at, records.zone), {}, records.bolt_work[finding.bearing_id, False])
    return Found(str(finding.pk), finding.kind, at, stops)


def _latest_gear_check(records: StoredRecords, bearing: Bearing, kind: str) -> GearCheck | None:
    checks = (check for check in records.gear_checks[bearing.pk] if check.kind == kind)
    latest = max(checks, key=lambda check: (check.checked_at, check.value_mm), default=None)
    if latest is None:
        return None
    outcome = judge_gear(bearing.spec, gear_range_of(records, bearing, kind), latest.value_mm)
    # A check that failed when it arrived has opened a finding, which speaks for it.
    return None if outcome == "over" and latest.result == "fail" else GearCheck(kind, latest.checked_at, outcome)
