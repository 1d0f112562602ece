"""Everything that a check's page and its PDF say, gathered once."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.safestring import SafeString
from django.utils.text import slugify
from django.utils.translation import gettext as _

from selection.drawings.limit_diagram import limit_diagram
from selection.models.checks import SavedCheck
from selection.operations.cranes import has_cases_of
from selection.rules.working import Figure, Outcome, Step
from selection.sheets import inputs as sheet_inputs
from selection.words import describe, labels
from selection.words.describe import figure_text
from selection.words.summary import summary
from slewlog.pdf import render_pdf

ONE_LINE = 52  # characters


class Line(NamedTuple):
    symbol: str
    in_symbols: str
    in_numbers: str
    result: str

    @property
    def is_long(self) -> bool:
        return len("".join(self[1:])) > ONE_LINE


@dataclass(frozen=True)
class Part:
    """One outcome in words."""

    outcome: Outcome
    check: SavedCheck
    units: str

    @property
    def name(self) -> str:
        return describe.check_name(self.outcome.check)

    @property
    def is_worked(self) -> bool:
        return bool(self.outcome.steps or self.outcome.factors)

    @property
    def governs(self) -> bool:
        return self.outcome.check == self.check.result.governing

    @property
    def estimated(self) -> bool:
        return any(factor.origin == "estimate" for factor in self.outcome.factors)

    @property
    def value(self) -> str:
        return self._headline(self.outcome.value)

    @property
    def required(self) -> str:
        if self.outcome.check == "method" and self.outcome.required:
            return f"Fr / Fa ≤ {self.outcome.required:.2f}"
        return self._headline(self.outcome.required)

    def _headline(self, value: float | None) -> str:
        if value is None:
            return describe.UNKNOWN
        if self.outcome.check == "life":
            return _("%s rev") % describe.revolutions(value)
        if self.outcome.check in ("static", "bolt_curve"):
            return describe.safety(value)
        return figure_text(Figure(value, self.outcome.quantity), self.units)

    @property
    def factors(self) -> list[tuple[str, str, object, str]]:
        """Gives each factor's symbol, value, origin and source."""
        return [
            (
                factor.symbol,
                figure_text(Figure(factor.value, factor.quantity), self.units),
                labels.ORIGINS[factor.origin],
                _("From the ratings in: %s") % factor.source if factor.origin == "estimate" else factor.source,
            )
            for factor in self.outcome.factors
        ]

    @property
    def working(self) -> list[tuple[str, list[Line]]]:
        """The steps in order, under the load that they are for."""
        groups = groupby(self.outcome.steps, key=lambda step: step.load)
        return [(describe.load_name(load, self.check.loading), list(map(self.line, steps))) for load, steps in groups]

    def line(self, step: Step) -> Line:
        numbers, result = describe.in_numbers(step, self.units), describe.step_result(step, self.units)
        return Line(step.symbol, describe.in_symbols(step), numbers, result)

    @property
    def by_rating(self) -> bool:
        return self.outcome.check == "static" and self.check.result.method != "curve"

    @cached_property
    def diagram(self) -> SafeString | None:
        if not (diagram := self.outcome.diagram):
            return None
        names = {"static": _("Static limit"), "life": _("Life curve"), "bolt_curve": _("Bolt curve")}
        name = _("Static limit (estimate)") if self.estimated else names.get(self.outcome.check, self.name)
        loads = [(describe.load_name(load, self.check.loading), axial, moment) for load, axial, moment in diagram.loads]
        return limit_diagram({name: diagram.curve}, loads, self.units)


class Sheet:
    def __init__(self, check: SavedCheck, units: str) -> None:
        self.check, self.units, self.result, self.use = check, units, check.result, check.use
        self.preliminary = labels.PRELIMINARY
        self.method = labels.METHODS[self.result.method]
        self.parts = [Part(outcome, check, units) for outcome in self.result.outcomes]
        self.worked_parts = [part for part in self.parts if part.is_worked]
        self.static, self.life = (
            next((part for part in self.parts if part.outcome.check == name), None) for name in ("static", "life")
        )
        self.estimated = any(part.estimated for part in self.parts)
        self.loads = sheet_inputs.load_rows(check.loading, units)
        self.conditions = sheet_inputs.condition_rows(check.loading, units)
        self.summary = summary(self.result)
        self.crane = sheet_inputs.crane_rows(check.crane, units) if check.crane else []
        self.crane_edited = bool(check.crane and not has_cases_of(check.crane, check.loading))
        self.capacity = sheet_inputs.capacity_rows(check.capacity, units)
        self.bearing_data = sheet_inputs.bearing_rows(check.spec, units)
        self.life_hours, self.life_years = (
            describe.UNKNOWN if value is None else describe.number(value, places)
            for value, places in ((self.use.life_hours, 0), (self.use.life_years, 1))
        )
        measured_on = check.wear and check.wear["measured_on"]
        self.measured_on = date.fromisoformat(measured_on) if measured_on else None
        self.zone = check.bearing.machine.site.zone if check.bearing else timezone.get_default_timezone()


def sheet_response(check: SavedCheck, units: str) -> HttpResponse:
    sheet = Sheet(check, units)
    with timezone.override(sheet.zone):
        content = render_pdf("selection/pdf/check.html", {"sheet": sheet, "check": check, "units": units})
        name = slugify(f"check {check.designation.replace('.', '-')} {timezone.localdate(check.received_at)}")
    headers = {"Content-Disposition": content_disposition_header(False, f"{name}.pdf")}
    return HttpResponse(content, content_type="application/pdf", headers=headers)
