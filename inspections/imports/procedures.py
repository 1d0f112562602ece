"""A bearing's procedure in a file of bearings: by its name, or written out for another installation."""

import json
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fleet.models import Bearing, User
from inspections.condition.operations.given_procedures import version_in_force, versions_of
from inspections.condition.operations.in_force import baseline_decisions_of, histories_of, standing
from inspections.condition.operations.stored_records import StoredRecords
from inspections.imports.kinds import Kind
from inspections.imports.values import Values
from inspections.models.procedures import Procedure, ProcedureVersion
from inspections.wear.labels import method_name
from inspections.wear.operations.decisions import assume_baseline
from inspections.wear.operations.procedures import checked_version, create_procedure, give_procedure
from inspections.wear.rules.procedures import name_key, quantity_name
from inspections.wear.suggestions import procedure_of
from slewlog.errors import invalid

NAME, DEFINITION = "procedure", "procedure_definition"
MOST_VERSIONS = 20


def procedure_cells(records: StoredRecords, bearing: Bearing) -> dict[str, str]:
    """What an export says of the bearing's procedure. Earlier versions go along only if measurements need them."""
    versions, current = versions_of(records, bearing), version_in_force(records, bearing)
    if not versions:
        return {}
    histories = {method: history for method, history in histories_of(records, bearing).items() if quantity_name(method)}
    # On a ring of another type it is not confirmed, and the import must carry it over in the same way.
    limits = [history.entered_limit for history in histories.values() if history.required_since]
    if any(limit is None or limit.carried == "other_type" for limit in limits):
        return {}
    dropped = [method for method, history in histories.items() if history.measurements and not history.required_since]
    needed = dict.fromkeys(next((one for one in versions if one.quantity(method)), None) for method in dropped)
    if not (current or needed):
        return {}
    decisions = (
        standing(baseline_decisions_of(records, bearing, method), accepted_id=None)
        for method in histories
        if method not in dropped
    )
    definition = {
        "given": [version and version.arguments() for version in (*filter(None, needed), current)],
        "assumed": [
            {"quantity": rows[0].quantity, "assumed_mm": rows[0].assumed_mm, "source": rows[0].source}
            for rows in decisions
            if rows and current and current.quantity(rows[0].method)
        ],
    }
    return {NAME: current.title if current else "", DEFINITION: json.dumps(definition, default=str, ensure_ascii=False)}


def with_quantities(kind: Kind, user: User) -> Kind:
    """A file of measurements may name any quantity of the user's procedures in place of a method."""
    if kind.name != "measurements":
        return kind
    versions = ProcedureVersion.objects.filter(procedure__in=Procedure.objects.for_user(user))
    names = {one.method: method_name(one.method) for version in versions for one in version.quantities}
    method = kind.by_name["method"]
    wider = replace(method, choices={**method.choices, **names})
    return replace(kind, columns=tuple(wider if column is method else column for column in kind.columns))


class ProcedureCells:
    """Gives imported bearings the procedures that their rows name."""

    def __init__(self, user: User) -> None:
        self.user = user

    def give(self, bearing: Bearing, values: Values) -> None:
        if DEFINITION not in values:
            if NAME in values:
                give_procedure(self.user, bearing, procedure=self._named(values[NAME]))
            return
        try:
            versions, assumed = _read(values[DEFINITION])
            for version in versions:
                give_procedure(self.user, bearing, procedure=self._like(version) if version else None)
            for decision in assumed:
                assume_baseline(self.user, bearing, **decision)
        except ValidationError as refusal:
            raise invalid(DEFINITION, " ".join(refusal.messages)) from None

    def refuse_differences(self, stored: Bearing, values: Values) -> None:
        """A stored bearing may have a later version than an old file, but not another procedure."""
        if NAME in values and name_key(str(procedure := procedure_of(stored) or "")) != name_key(values[NAME]):
            message = _(
                "The bearing already in this position has %s here. An import never overwrites: edit the bearing."
            )
            raise invalid(NAME, message % (procedure or _("nothing")))

    @cached_property
    def _stored(self) -> list[Procedure]:
        return list(Procedure.objects.for_user(self.user).prefetch_related("versions"))

    def _named(self, name: str) -> Procedure:
        found = [procedure for procedure in self._stored if name_key(name) in _names(procedure.current)]
        if len(found) == 1:
            return found[0]
        if found:
            raise invalid(NAME, _("Several procedures have this name. Leave the cell empty, and give one afterwards."))
        raise invalid(NAME, _("There is no procedure for %s. Enter it under Procedures first.") % name)

    def _like(self, version: ProcedureVersion) -> Procedure:
        same = [procedure for procedure in self._stored if procedure.current.content() == version.content()]
        # One that an earlier row entered is gone again if that row was refused.
        if same and Procedure.objects.filter(pk=same[-1].pk, versions__created_at=same[-1].current.created_at).exists():
            return same[-1]
        self._stored.append(create_procedure(self.user, **version.arguments()))
        return self._stored[-1]


def _names(version: ProcedureVersion) -> Iterator[str]:
    return (name_key(version.make + model) for model in (version.model, *version.model.split(";")))


def _read(cell: str) -> tuple[list[ProcedureVersion | None], list[dict[str, Any]]]:
    """The versions to give, oldest first, and the baselines to assume."""
    try:
        definition = json.loads(cell, parse_float=Decimal)
        text = json.dumps(definition, default=str, ensure_ascii=False).encode()  # it fails on half a character
        if b"\\u0000" in text or len(definition["given"]) + len(definition["assumed"]) > MOST_VERSIONS:
            raise ValueError
        versions = [None if fields is None else checked_version(**fields) for fields in definition["given"]]
        names = ("quantity", "assumed_mm", "source")
        return versions, [{name: str(decision[name]) for name in names} for decision in definition["assumed"]]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise ValidationError(
            _("This is not a procedure as an export writes it. Leave the cell as it was, or empty.")
        ) from None
