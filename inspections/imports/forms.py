"""The forms of an import: the file, and then its columns and the questions that it leaves open."""

from dataclasses import asdict
from hashlib import sha256
from typing import Any

from django import forms
from django.forms import BoundField
from django.utils.translation import gettext_lazy as _

from inspections.imports.kinds import KINDS, POINT_PREFIX
from inspections.imports.operations.uploads import MAX_MEGABYTES, too_large_message
from inspections.imports.outcome import (
    FILE_OPTIONS,
    GIVEN_COLUMNS,
    LEAVE_OUT,
    WHOLE_FILE,
    Choices,
    column_key,
    form_key,
    given_key,
    row_key,
)
from inspections.models.imports import Upload
from slewlog.forms import Form
from slewlog.tables.bounds import MAX_BYTES

UNDECIDED = "?"
_TITLES = {
    "sheet": _("Sheet"),
    "dates": _("Dates"),
    "decimal": _("Decimal mark"),
    "encoding": _("Encoding"),
    "site": _("Site"),
    "machine": _("Machine"),
    "position": _("Position"),
    "method": _("Method"),
    "unit": _("Unit"),
}
_UNITS = [("mm", _("Millimetres")), ("in", _("Inches")), ("μm", _("Micrometres")), ("thou", _("Thou (0.001 in)"))]
_MOST_BUTTONS = 6  # more options than this make a list
_MOST_SHEETS = 50  # a form takes only so many fields. Any other sheet is still asked about
_Options = list[tuple[Any, Any]]


def field_name(key: str) -> str:
    """A key can hold any text from the file."""
    return key if key in FILE_OPTIONS else f"answer-{sha256(key.encode()).hexdigest()[:16]}"


def leave_out_key(entry: dict[str, Any]) -> str:
    """The key that leaves out the row, or the form's column, that an entry of the outcome is about."""
    sheet = entry.get("sheet", WHOLE_FILE)
    if column := entry.get("form_column"):
        return form_key(column, sheet)
    return row_key(entry["row"], sheet) if entry["row"] else ""


def _where(question: dict[str, Any]) -> str:
    place = [
        question["row"] and _("Row %(row)s") % question,
        question["column"] and _("Column “%(column)s”") % question,
    ]
    return ": ".join(filter(None, [" · ".join(filter(None, place)), question["example"]]))


class UploadForm(Form):
    file = forms.FileField(label=_("Your file"), widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xls,.ods"}))

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        field = self.fields["file"]
        field.help_text = _(
            "A spreadsheet or CSV, up to %s MB. Nothing is stored before you have seen the preview."
        ) % (MAX_MEGABYTES)
        field.widget.attrs |= {"data-most-bytes": MAX_BYTES, "data-too-large": too_large_message()}


class ChoicesForm(Form):
    """A field for each open question, each answer already given, each of the file's columns and each row shown."""

    def __init__(self, data: Any, upload: Upload) -> None:
        super().__init__(data)
        self.upload, self.found, self.kind = upload, upload.found, KINDS[upload.kind]
        self.chosen = Choices(**upload.choices).by_key()
        self.remembered: dict[str, str] = self.found.get("remembered", {})
        self.mapping: dict[str, str] = dict(self.found.get("mapping", ()))
        self.keys: dict[str, str] = {}  # by field name
        self._places = {column_key(header): place for place, header in enumerate(self.found.get("headers", ()))}
        # A check from before questions had keys must be run again.
        asked = [question for question in self.found.get("questions", ()) if "key" in question]
        self.questions = [self._question(question) for question in asked]
        self.asks_of_each_sheet = len({q["sheet"] for q in asked if q["key"].startswith("given:")}) > 1
        self.columns = self._columns()
        self.answers = self._answers()
        self.given = [(sheet, fields) for sheet in self._sheets() if (fields := self._given(sheet))]
        self._add_rows()

    def _name(self, key: str) -> str:
        return f"column-{self._places[key]}" if key in self._places else field_name(key)

    def _is_free(self, key: str) -> bool:
        return self._name(key) not in self.keys

    def _add(self, key: str, label: Any, options: _Options, initial: str | None, **more: Any) -> BoundField:
        """Without options it takes text."""
        name = self._name(key)
        self.keys[name], more = key, more | {"label": label, "required": False}
        if options:
            if initial is not None and initial not in dict(options):
                options = [*options, (initial, initial)]
            self.fields[name] = forms.ChoiceField(
                choices=options, initial=UNDECIDED if initial is None else initial, **more
            )
        else:
            self.fields[name] = forms.CharField(max_length=200, initial=initial, **more)
        return self[name]

    def _question(self, question: dict[str, Any]) -> BoundField:
        key, options, more = question["key"], list(map(tuple, question["options"])), {}
        if key in self._places:
            options += [target for target in self._targets(question["column"]) if target[0] not in dict(options)]
        if len(options) > _MOST_BUTTONS:
            options = [(UNDECIDED, _("Choose")), *options]
        elif options:
            more["widget"] = forms.RadioSelect
        return self._add(key, self._wording(question), options, None, help_text=_where(question), **more)

    def _wording(self, question: dict[str, Any]) -> str:
        """Several sheets often raise the same question, so it starts with the one that it is about."""
        is_one_of_several = question.get("sheet") and len(self.found.get("sheets", ())) > 1
        return _("Sheet “%(sheet)s”: %(message)s") % question if is_one_of_several else question["message"]

    def _columns(self) -> list[dict[str, Any]]:
        """Each column's field, with the first of its values."""
        rows, columns = [row["cells"] for row in self.found.get("preview", ())], []
        for place, header in enumerate(self.found.get("headers", ())):
            if self._is_free(key := column_key(header)):
                cells = dict.fromkeys(cell for row in rows for cell in row[place : place + 1] if cell)
                field = self._add(key, header, self._targets(header), self.mapping.get(header, ""))
                columns.append({"field": field, "samples": list(cells)[:3], "remembered": key in self.remembered})
        return columns

    def _targets(self, header: str) -> _Options:
        mapped = self.mapping.get(header, "")
        targets: dict[str, Any] = {"": _("Leave out")}
        if "point" in self.kind.by_name:
            point = mapped.removeprefix(POINT_PREFIX) if mapped.startswith(POINT_PREFIX) else header
            targets[POINT_PREFIX + point] = _("Readings at point %s") % point
        return [*targets.items(), *((name, name) for name in self.kind.by_name)]

    def _answers(self) -> list[dict[str, Any]]:
        """The questions that have an answer, which can be changed or taken back."""
        standing, sheets = self.remembered | self.chosen, self.found.get("sheets", ())
        own: dict[str, _Options] = {
            "sheet": [(sheet, sheet) for sheet in sheets],
            "dates": [("dmy", _("Day first: 03/04 is 3 April")), ("mdy", _("Month first: 03/04 is 4 March"))],
            "decimal": [("point", _("Point: 1,250 is 1250")), ("comma", _("Comma: 1,250 is 1.25"))],
        }
        answers = []
        for key in dict.fromkeys([*(["sheet"] if len(sheets) > 1 else []), *standing]):
            question = self.upload.asked.get(key, {})
            if self._is_free(key) and (key in FILE_OPTIONS or question):
                options = list(map(tuple, question.get("options", ()))) or own.get(key, [])
                blank = _("As the file settles it") if key in FILE_OPTIONS else _("Ask me again")
                if options and key not in self.remembered:
                    options = [(UNDECIDED, blank), *options]
                field = self._add(key, _TITLES.get(key) or self._wording(question), options, standing.get(key))
                answers.append({"field": field, "remembered": key in self.remembered})
        return answers

    def _sheets(self) -> list[str]:
        sheets = self.found.get("sheets", ())
        return [WHOLE_FILE, *(sheets[:_MOST_SHEETS] if len(sheets) > 1 else ())] if self.found.get("headers") else []

    def _given(self, sheet: str) -> list[BoundField]:
        """One value for all rows, for each column that the file lacks."""
        fields = []
        for name in GIVEN_COLUMNS:
            key, column = given_key(name, sheet), self.kind.by_name.get(name)
            if column and self._is_free(key) and (name not in self.mapping.values() or key in self.chosen):
                options = _UNITS if name == "unit" else list(column.choices.items())
                options = options and [(UNDECIDED, _("As the file says")), *options]
                fields.append(self._add(key, _TITLES[name], options, self.chosen.get(key)))
        return fields

    def _add_rows(self) -> None:
        """The templates draw a box for each of these rows beside the row itself."""
        shown = (entry for name in ("problems", "preview", "corrections") for entry in self.found.get(name, ()))
        self.left_out = [
            {"key": row_key(row, sheet), "row": row, "sheet": sheet}
            for sheet, rows in Choices(**self.upload.choices).left_out.items()
            for row in rows
            if self._is_free(row_key(row, sheet))
        ]
        for key, answer in self.chosen.items():
            if key.startswith("form:") and answer == LEAVE_OUT and self._is_free(key):
                _form, column, sheet = key.split(":", 2)
                self.left_out.append({"key": key, "form_column": column, "sheet": sheet})
        keys = list(filter(None, map(leave_out_key, shown)))
        for name, offered in (("leave_out", keys), ("put_back", [row["key"] for row in self.left_out])):
            self.fields[name] = forms.MultipleChoiceField(choices=[(key, key) for key in offered], required=False)

    def choices(self) -> dict[str, Any]:
        """The fields of `Choices`. What the user did not touch stays as it was."""
        answers = dict(self.chosen)
        for name, key in self.keys.items():
            if name in self.data and name in self.changed_data:
                answer, options = self.cleaned_data[name], dict(getattr(self.fields[name], "choices", ()))
                answers[key] = answer
                if answer == UNDECIDED or not (answer or answer in options):
                    del answers[key]
        answers |= dict.fromkeys(self.cleaned_data["leave_out"], LEAVE_OUT)
        answers = {key: answer for key, answer in answers.items() if key not in self.cleaned_data["put_back"]}
        if any(answers.get(name) != self.chosen.get(name) for name in ("sheet", "encoding")):
            # Other headers and rows come into view.
            answers = {
                key: answer for key, answer in answers.items() if key in FILE_OPTIONS or key.startswith("given:")
            }
        return self.upload.choices if answers == self.chosen else asdict(Choices.from_keys(answers))
