"""The forms of an import: the file, and then its columns and the questions that it leaves open."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.imports.kinds import KINDS, POINT_PREFIX
from inspections.imports.operations.uploads import MAX_MEGABYTES, too_large_message
from inspections.models.imports import Upload
from slewlog.forms import Form
from slewlog.tables.bounds import MAX_BYTES

UNDECIDED = "?"
CHOICE_TITLES = {"sheet": _("Sheet"), "dates": _("Dates"), "decimal": _("Decimal mark"), "encoding": _("Encoding")}


def _where(question: dict[str, Any]) -> str:
    return _("In row %(row)s, under “%(column)s”: %(example)s") % question if question["column"] else ""


class UploadForm(Form):
    file = forms.FileField(label=_("Your file"), widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx"}))

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        field = self.fields["file"]
        field.help_text = _("CSV or Excel (XLSX), up to %s MB. Nothing is stored before you have seen the preview.") % (
            MAX_MEGABYTES
        )
        field.widget.attrs |= {"data-most-bytes": MAX_BYTES, "data-too-large": too_large_message()}


class ChoicesForm(Form):
    """A field for each open question, each answer already given, and each of the file's columns."""

    def __init__(self, data: Any, upload: Upload) -> None:
        super().__init__(data)
        self.upload = upload
        self.mapping: dict[str, str] = dict(upload.found.get("mapping", ()))
        self._add_questions(upload.found, upload.choices)
        self._add_columns(upload.found)

    def _add_questions(self, found: dict[str, Any], chosen: dict[str, Any]) -> None:
        asked = {
            question["choice"]: question for question in found.get("questions", ()) if question["choice"] != "mapping"
        }
        for name, question in asked.items():
            self.fields[name] = forms.ChoiceField(
                label=question["message"],
                choices=question["options"],
                widget=forms.RadioSelect,
                help_text=_where(question),
                required=False,
            )
        self.questions = [self[name] for name in asked]

        options: dict[str, list[tuple[Any, Any]]] = {
            "sheet": [(sheet, sheet) for sheet in found.get("sheets", ())],
            "dates": [("dmy", _("Day first: 03/04 is 3 April")), ("mdy", _("Month first: 03/04 is 4 March"))],
            "decimal": [("point", _("Point: 1,250 is 1250")), ("comma", _("Comma: 1,250 is 1.25"))],
            "encoding": [(chosen.get("encoding"), chosen.get("encoding"))],
        }
        changeable = [name for name in options if chosen.get(name) or (name == "sheet" and len(options[name]) > 1)]
        for name in changeable:
            if name not in asked:
                choices = [("", _("As the file settles it")), *options[name]]
                self.fields[name] = forms.ChoiceField(
                    label=CHOICE_TITLES[name], choices=choices, initial=chosen.get(name), required=False
                )
        self.answers = [self[name] for name in changeable if name not in asked]

    def _add_columns(self, found: dict[str, Any]) -> None:
        self.doubts = {
            question["column"]: question for question in found.get("questions", ()) if question["choice"] == "mapping"
        }
        self.column_fields = {f"column-{place}": header for place, header in enumerate(found.get("headers", ()))}
        for name, header in self.column_fields.items():
            doubt = self.doubts.get(header)
            self.fields[name] = forms.ChoiceField(
                label=doubt["message"] if doubt else header,
                choices=self._targets(header),
                help_text=_where(doubt) if doubt else "",
                initial=UNDECIDED if doubt else self.mapping.get(header, ""),
                required=False,
            )
        self.column_questions = [self[name] for name, header in self.column_fields.items() if header in self.doubts]

    def _targets(self, header: str) -> list[tuple[str, Any]]:
        kind, mapped = KINDS[self.upload.kind], self.mapping.get(header, "")
        targets: dict[str, Any] = {}
        if doubt := self.doubts.get(header):
            targets = {UNDECIDED: _("Choose")} | dict(doubt["options"])
        targets.setdefault("", _("Leave out"))
        if "point" in kind.by_name:
            point = mapped.removeprefix(POINT_PREFIX) if mapped.startswith(POINT_PREFIX) else header
            targets.setdefault(POINT_PREFIX + point, _("Readings at point %s") % point)
        return [*targets.items(), *((name, name) for name in kind.by_name if name not in targets)]

    def columns(self) -> list[dict[str, Any]]:
        """Each column's field, with the first of its values."""
        rows = [row["cells"] for row in self.upload.found.get("preview", ())]
        return [
            {
                "field": self[name],
                "samples": list(dict.fromkeys(cell for row in rows for cell in row[place : place + 1] if cell))[:3],
            }
            for place, name in enumerate(self.column_fields)
            if self.column_fields[name] not in self.doubts
        ]

    def choices(self) -> dict[str, Any]:
        """The fields of `Choices`. A column that the user did not touch stays the importer's to match."""
        earlier = self.upload.choices
        choices = {name: self.cleaned_data[name] for name in CHOICE_TITLES if self.cleaned_data.get(name)}
        mapping = dict(earlier.get("mapping", {}))
        for name, header in self.column_fields.items():
            if name in self.data and name in self.changed_data:
                mapping[header] = self.cleaned_data[name]
        same_headers = all(choices.get(name) == earlier.get(name) for name in ("sheet", "encoding"))
        return choices | ({"mapping": mapping} if mapping and same_headers else {})
