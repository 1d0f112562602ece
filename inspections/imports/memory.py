"""Mappings of headers and values, kept for the same person's next file with the same headers.

Nothing that says which unit a length has is ever taken from here.
"""

import json
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from fleet.models import User
from inspections.imports.kinds import Kind
from inspections.imports.outcome import Choices, Outcome, column_key, value_key
from inspections.models.imports import RememberedLayout
from slewlog.tables.cells import UNITS, squashed, unit_name


@dataclass(frozen=True)
class Memory:
    user: User
    recalls: bool = True  # without this it only keeps, and so replaces what it had

    def recall(self, kind: Kind, choices: Choices, outcome: Outcome) -> dict[str, str]:
        """The answers that bear on this reading of the file, and that `choices` lacks."""
        layout = RememberedLayout.objects.filter(**self._layout(kind, outcome)).first() if self.recalls else None
        if layout is None:
            return {}
        known, given = layout.answers, {_spelling(key) for key in choices.by_key()}
        keys = [question.key for question in outcome.questions if question.choice == "values"]
        afresh = {question.key for question in outcome.questions if question.is_about_cells}
        for place, header in enumerate(outcome.headers):
            if column_key(header) in afresh and not known.get(column_key(header)):
                continue  # that it could be left out last time says nothing of what it holds now
            if known.get(column_key(header)) == "unit" or not _names_units(outcome, place):
                keys.append(column_key(header))
        return {key: known[key] for key in keys if key in known and _spelling(key) not in given}

    def keep(self, kind: Kind, choices: Choices, outcome: Outcome) -> None:
        chosen = set(map(squashed, choices.mapping))
        answers = {column_key(header): name for header, name in outcome.mapping.items() if squashed(header) in chosen}
        for name, meanings in choices.values.items():
            if name != "unit" and name in kind.by_name and kind.by_name[name].type in ("choice", "yes_no", "text"):
                answers |= {value_key(name, text): meant for text, meant in meanings.items()}
        layouts = RememberedLayout.objects.filter(**self._layout(kind, outcome))
        earlier = layouts.values_list("answers", flat=True).first() or {}
        # This file need not hold every value that earlier ones did.
        answers = {key: meant for key, meant in earlier.items() if key.startswith("value:")} | answers
        if answers:
            RememberedLayout.objects.update_or_create(**self._layout(kind, outcome), defaults={"answers": answers})
        else:
            layouts.delete()

    def _layout(self, kind: Kind, outcome: Outcome) -> dict[str, Any]:
        digest = sha256(json.dumps(sorted(outcome.headers)).encode()).hexdigest()
        return {"owner": self.user, "kind": kind.name, "headers_digest": digest}


def _spelling(key: str) -> str:
    """The command takes a header in any case and spacing."""
    return column_key(squashed(key)) if key.startswith(column_key("")) else key


def _names_units(outcome: Outcome, place: int) -> bool:
    cells = {cell for row in outcome.preview for cell in row.cells[place : place + 1]}
    is_unit_column = outcome.mapping.get(outcome.headers[place]) == "unit"
    return is_unit_column or any(unit_name(cell) in UNITS["wear"] for cell in cells if cell)
