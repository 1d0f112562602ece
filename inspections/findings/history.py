"""A bearing's findings, checks and grease samples, for its page and its report."""

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fleet.models import Bearing
from fleet.rules.days import day_at
from inspections.findings.grease_trend import grease_trend
from inspections.findings.operations.checks import current_alarm


class CheckHistory:
    def __init__(self, bearing: Bearing) -> None:
        self.zone = bearing.machine.site.zone
        findings = bearing.finding_records.select_related("recorded_by", "voided_by")
        self.findings = sorted(
            findings.prefetch_related("follow_ups__recorded_by"), key=lambda finding: not finding.is_open
        )
        records = bearing.conditioncheck_records.select_related("recorded_by", "voided_by")
        records = records.prefetch_related("lab_results")
        self.checks = [check for check in records if check.kind != "grease_sample"]
        self.samples = [check for check in records if check.kind == "grease_sample"]
        self.alarm = current_alarm(bearing)

    @property
    def trends(self) -> list[SafeString]:
        results = [
            (day_at(sample.checked_at, self.zone), sample.lab_result) for sample in self.samples if not sample.voided_at
        ]
        charts = []
        for field, name in (("iron_ppm", _("Iron (ppm)")), ("pq_index", _("PQ index"))):
            values = [(day, value) for day, result in results if (value := getattr(result, field, None)) is not None]
            charts.append(grease_trend(name, values, getattr(self.alarm, field, None)))
        return list(filter(None, charts))
