"""The form for a machine's loads, on any page that needs them. Show it with selection/parts/loading_fields.html."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.forms.utils import ErrorDict
from django.utils.translation import gettext as _

from fleet.catalogue.spec import Spec
from selection.operations.cranes import is_built, named_cases
from selection.operations.validation import LOAD_UNITS, MOST_CASES, MOST_STEPS, unit_doubts, validate_loading
from selection.pages.crane_form import CraneForm
from selection.pages.loading_inputs import Amount, Inputs, digest, grouped_inputs, row_inputs
from selection.rules.crane import Crane
from selection.rules.loads import FACTORS, LoadCase, Loading
from selection.rules.stored import loading_from, to_json
from selection.words.factors import factor_previews
from slewlog.forms import Form, NumberField
from slewlog.units import METRIC

MOST_ROWS = {"cases": MOST_CASES, "spectrum": MOST_STEPS}
FEWEST_ROWS = 2
FIRST_KINDS = {"cases.0.kind": "working", "cases.1.kind": "test"}


class LoadingForm(Form):
    """Has `loading` once valid. It is not valid while it shows the crane helper's new cases, or asks about units."""

    loading: Loading

    def __init__(
        self,
        data: Any = None,
        *,
        loading: Loading | None = None,
        spec: Spec | None = None,
        units: str = METRIC,
        crane: Crane | None = None,
        **options: Any,
    ) -> None:
        initial = FIRST_KINDS | _by_path(loading or Loading()) | options.pop("initial", {})
        super().__init__(None if data is None else data.copy(), initial=initial, units=units, **options)
        self.spec = spec
        self.doubts: list[str] = []
        self.earlier_crane = crane
        self.earlier_typed = CraneForm(units=units).as_typed(crane) if crane else {}
        self.initial["crane_used"] = digest(self._crane_typed()) if crane else ""
        self.crane = CraneForm(self.data if self._crane_is_new() else None, initial=self._crane_typed(), units=units)
        self.crane_built = self.crane.is_bound and self.crane.is_valid()
        if self.crane_built:
            self._take_cases(named_cases(self.crane.crane()))
        grouped = grouped_inputs()
        self.group_names = {group: list(inputs) for group, inputs in grouped.items()}
        for inputs in grouped.values():
            self._add(inputs)
        self.row_names = {table: self._add_rows(table) for table in MOST_ROWS}
        self.fields["crane_used"] = forms.CharField(widget=forms.HiddenInput, required=False)

    def _add(self, inputs: Inputs) -> None:
        for field in inputs.values():
            if isinstance(field, NumberField):
                field.system = self.units
        self.fields.update(inputs)

    def _add_rows(self, table: str) -> list[list[str]]:
        used = max(_row_numbers(table, self.data if self.is_bound else self.initial), default=-1) + 1
        rows = []
        # One row past the limit is read, so that too many are refused and not dropped.
        for row in range(min(max(used, FEWEST_ROWS), MOST_ROWS[table] + 1)):
            inputs = {f"{table}.{row}.{name}": field for name, field in row_inputs(table).items()}
            for field in inputs.values():
                field.widget.attrs["aria-label"] = f"{field.label} {row + 1}"
            self._add(inputs)
            rows.append(list(inputs))
        return rows

    def _crane_typed(self) -> dict[str, str]:
        if not self.is_bound:
            return self.earlier_typed
        return {name: self.data.get(f"crane-{name}", "") for name in CraneForm.base_fields}

    def kept_crane(self) -> Crane | None:
        """The crane that the valid form's cases were built from. Left untouched, it keeps its exact values."""
        if self._crane_typed() == self.earlier_typed:
            return self.earlier_crane
        typed = CraneForm(self.data, units=self.units)
        return typed.crane() if typed.is_valid() else None

    def _crane_is_new(self) -> bool:
        """Asked for, or changed since its cases were built: saving must not ignore what was typed there."""
        if not self.is_bound:
            return False
        typed = self._crane_typed()
        filled = any(value for name, value in typed.items() if name != "weights_in")
        return "build_cases" in self.data or (filled and self.data.get("crane_used") != digest(typed))

    def _take_cases(self, cases: list[LoadCase]) -> None:
        """The crane's new cases replace those built for it earlier. Cases that the user typed stay."""
        data: Any = self.data
        inputs = row_inputs("cases")
        own = []
        for row in _row_numbers("cases", data):
            typed = {name: data.get(f"cases.{row}.{name}", "") for name in inputs}
            if not is_built(typed["name"]) and any(typed[name] for name in LOAD_UNITS):
                own.append(typed)
            for name in inputs:
                data.pop(f"cases.{row}.{name}", None)
        for field in inputs.values():
            if isinstance(field, Amount):
                field.system = self.units
        shown = [{name: field.prepare_value(getattr(case, name)) for name, field in inputs.items()} for case in cases]
        for row, values in enumerate(shown + own):
            for name, value in values.items():
                data[f"cases.{row}.{name}"] = value
        data["crane_used"] = digest(self._crane_typed())

    def full_clean(self) -> None:
        if self.crane.is_bound:
            self._errors, self.cleaned_data = ErrorDict(), {}
        else:
            super().full_clean()

    def is_valid(self) -> bool:
        return super().is_valid() and not self.crane.is_bound

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        for name, field in self.fields.items():
            # What is shown is rounded: left untouched, it keeps its exact value.
            before = self.initial.get(name)
            if isinstance(field, Amount) and before is not None and self.data.get(name) == field.prepare_value(before):
                values[name] = before
        rows = {table: self._filled_rows(table) for table in MOST_ROWS}
        if any(values.get(name) is not None for name in FACTORS) and values.get("factors_source") == "":
            self.add_error("factors_source", _("Say where your factors come from."))
        if not self.errors:
            loading = self._assembled(rows)
            try:
                validate_loading(loading)
            except ValidationError as refusal:
                self.add_refusal(
                    ValidationError({_field_at(path, rows): fault for path, fault in refusal.message_dict.items()})
                )
            else:
                self.loading = loading
                self._ask_about_units(loading)
        return values

    def _filled_rows(self, table: str) -> list[str]:
        filled = []
        for row, names in enumerate(self.row_names[table]):
            if any(self.cleaned_data.get(name) not in (None, "") for name in names if not name.endswith(".kind")):
                filled.append(f"{table}.{row}")
                for name in (f"{table}.{row}.axial_kn", f"{table}.{row}.moment_knm"):
                    if self.cleaned_data.get(name, 0) is None:
                        self.add_error(name, _("Enter a value, or 0."))
        return filled

    def _assembled(self, rows: dict[str, list[str]]) -> Loading:
        given = {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}

        def under(path: str) -> dict[str, Any]:
            return {name.removeprefix(path): value for name, value in given.items() if name.startswith(path)}

        data = {name: given[name] for name in vars(Loading()) if name in given}
        data |= {table: [{"radial_kn": 0.0} | under(f"{row}.") for row in rows[table]] for table in rows}
        factors = {name: given[name] for name in FACTORS if name in given}
        return loading_from(data | {"drive": under("drive."), "factors": factors})

    def _ask_about_units(self, loading: Loading) -> None:
        doubts = unit_doubts(loading, self.spec, self.units)
        # The answer holds for these figures only, and loads that were stored have been answered for.
        self.doubts_key = digest(doubts)
        stored = all(self.initial.get(path) == value for path, value in _by_path(loading).items() if "_kn" in path)
        if doubts and not stored:
            self.doubts = doubts
            self.units_confirmed = self.data.get("units_confirmed") == self.doubts_key
            if not self.units_confirmed:
                self.add_error(None, _("Check the units of the loads, as asked below."))

    @property
    def groups(self) -> dict[str, dict[str, Any]]:
        """A folded group opens when it holds something."""
        return {
            group: {
                "fields": [self[name] for name in names],
                "open": any(self[name].errors or self[name].value() not in (None, "", 1, "1") for name in names),
            }
            for group, names in self.group_names.items()
        }

    @property
    def tables(self) -> dict[str, dict[str, Any]]:
        return {
            table: {
                "name": table,
                "rows": [[self[name] for name in names] for names in rows],
                "most": MOST_ROWS[table],
                "open": any(self[name].value() not in (None, "") for names in rows for name in names),
            }
            for table, rows in self.row_names.items()
        }

    @property
    def factor_previews(self) -> dict[str, list[tuple[str, str]]]:
        return factor_previews()


def _by_path(loading: Loading) -> dict[str, Any]:
    data = to_json(loading)
    paths = data.pop("factors") | {f"drive.{name}": value for name, value in data.pop("drive").items()}
    for table in MOST_ROWS:
        for row, load in enumerate(data.pop(table)):
            paths |= {f"{table}.{row}.{name}": value for name, value in load.items()}
    return paths | data


def _row_numbers(table: str, names: Iterable[str]) -> list[int]:
    return sorted({int(found[1]) for name in names if (found := re.match(rf"{table}\.([0-9]{{1,4}})\.", name))})


def _field_at(path: str, rows: dict[str, list[str]]) -> str:
    """Blank rows were left out of the loading, so its indexes are not the form's."""
    table, *rest = path.split(".")
    if table not in rows:
        return path
    if rest:
        return f"{rows[table][int(rest[0])]}.{rest[1]}"
    last = rows[table][-1] if rows[table] else f"{table}.0"
    return f"{last}.{'share' if table == 'spectrum' else 'axial_kn'}"
