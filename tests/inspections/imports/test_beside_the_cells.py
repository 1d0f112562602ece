"""Comments, text boxes, covers and struck rows are never passed over in silence."""

import pytest
import xlwt

from inspections.imports.memory import Memory
from inspections.imports.outcome import Choices
from inspections.imports.run import run_import
from inspections.models.findings import Finding
from tests.inspections.imports.test_office_files import LATER, MM, beside, csv, inches, stored, table
from tests.slewlog.workbooks import old_workbook, open_document, rewritten, workbook

pytestmark = pytest.mark.usefixtures("slew")
DRAW = 'xmlns:d="urn:oasis:names:tc:opendocument:xmlns:drawing:1.0"'
STYLE = 'xmlns:s="urn:oasis:names:tc:opendocument:xmlns:style:1.0"'
WRONG = [*LATER[:3], "2021-12-01", "tilting", "yes", 3.25, 3.25]


def replaced(content, old, new):
    return rewritten(content, lambda name, data: (name, data.replace(old.encode(), new.encode())))


def ods_comment(rows, text):
    comment = f"<o:annotation><x:p>{text}</x:p></o:annotation>"
    return replaced(open_document(rows), "<x:p>P1<", f"{comment}<x:p>P1<")


def ods_box(rows, text):
    box = f"<d:frame {DRAW}><d:text-box><x:p>{text}</x:p></d:text-box></d:frame>"
    return open_document(rows, extra=f"<t:shapes>{box}</t:shapes>")


ASIDES = {
    "comment": lambda rows, text: workbook(rows, extra=lambda sheet: sheet.write_comment("G1", text)),
    "box": lambda rows, text: workbook(rows, extra=lambda sheet: sheet.insert_textbox("M1", text)),
    "ods comment": ods_comment,
    "ods box": ods_box,
    "margin": lambda rows, text: workbook(rows, extra=lambda sheet: sheet.set_footer(f'&C&"Arial,Bold"{text}&R&P')),
}


@pytest.mark.parametrize("made", ASIDES.values(), ids=ASIDES)
def test_a_unit_outside_the_cells_is_asked_about(settle, made):
    settle(made(inches(), "All in inches"), {"given:unit:Sheet1": "in"})
    assert stored() == MM


@pytest.mark.parametrize("made", ASIDES.values(), ids=ASIDES)
def test_a_harmless_remark_is_only_reported(settle, made):
    [unused] = settle(made(table(), "seen on 3.4.2021"), {}).unused
    assert "“seen on 3.4.2021”" in unused.message


def test_a_comment_that_goes_against_the_header_is_asked_about(settle):
    settle(ASIDES["comment"](inches("P1 (mm)", "P2 (mm)"), "inches"), {"unit:mm:in": "in"})
    assert stored() == MM


@pytest.mark.parametrize("text", ["really 3.4", "ring cracked"])
def test_a_comment_that_may_change_a_cell_is_asked_about(settle, text):
    [unused] = settle(ods_comment(table(), text), {"comments": "cells"}).unused
    assert unused.message == f"The text in the comment on G1 is not stored: “{text}”."


def test_a_unit_on_the_cover_is_asked_about(settle):
    settle(workbook(inches(), [["All readings are in inches"]]), {"given:unit:Sheet1": "in"})
    assert stored() == MM


@pytest.mark.parametrize("gauge", ['Dial, 0.001"', 'Dial .0005"', "pomiar w calach"])
def test_a_gauge_in_inches_is_asked_about(settle, gauge):
    settle(
        csv([[*row, cell] for row, cell in zip(inches(), ["Gauge", gauge, gauge], strict=True)]), {"given:unit:": "in"}
    )
    assert stored() == MM


@pytest.mark.parametrize(
    ("name", "asked"), [("wear_inches.csv", True), ("in.csv", False), ("Imperial Dock.csv", False)]
)
def test_a_unit_in_the_name_of_the_file(planner, tmp_path, name, asked):
    (path := tmp_path / name).write_text(csv(inches()))
    assert bool(run_import(planner, "measurements", path).questions) == asked


def struck_xlsx():
    content = workbook([*table(), WRONG])
    content = replaced(content, "</fonts>", "<font><strike/></font></fonts>")
    content = replaced(content, "</cellXfs>", '<xf numFmtId="0" fontId="1"/>' * 2 + "</cellXfs>")
    return replaced(content, '<c r="G4"', '<c r="G4" s="2"')


def struck_xls():
    return old_workbook([*table(), WRONG[:-1]], extra=lambda s: s.write(3, 7, 3.25, xlwt.easyxf("font: struck_out on")))


def struck_ods():
    style = f'<s:style {STYLE} s:name="gone"><s:text-properties s:text-line-through-style="solid"/></s:style>'
    content = replaced(open_document([*table(), WRONG]), "<o:body>", f"{style}<o:body>")
    return replaced(content, 'o:value="3.25"', 'o:value="3.25" t:style-name="gone"')


@pytest.mark.parametrize("made", [struck_xlsx, struck_xls, struck_ods])
def test_a_row_that_is_struck_through_is_asked_about(settle, made):
    settle(made(), {"row:4:Sheet1": "leave-out"})
    assert stored() == MM


def test_a_failure_in_the_note_of_a_seal_check_is_asked_about(settle):
    rows = [
        ["Site", "Machine", "Position", "Date", "Task", "Remarks"],
        [*LATER[:4], "Seal check", "FAILED"],
        [*LATER[:3], "2021-01-01", "Seal check", "not damaged"],
    ]
    settle(csv(rows), {"value:passed:FAILED": "no"}, "services")
    assert [finding.kind for finding in Finding.objects.all()] == ["seal"]


@pytest.mark.parametrize(("header", "key", "now"), [("Status", "Status", "DO NOT OPERATE"), ("", "Column 9", "1")])
def test_a_column_that_was_left_out_once_is_asked_about_again_if_it_may_matter(planner, tmp_path, header, key, now):
    (path := tmp_path / "wear.csv").write_text(csv(beside(header, "", "fine")))
    assert run_import(planner, "measurements", path, choices=Choices({key: ""}), memory=Memory(planner)).stored
    path.write_text(csv(beside(header, "", now)))
    outcome = run_import(planner, "measurements", path, memory=Memory(planner))
    assert [question.key for question in outcome.questions] == [f"column:{key}"]


def test_a_nul_character_is_named_with_its_row(load):
    [problem] = load("measurements", csv(table()).replace("3.048", "3\0")).problems
    assert (problem.row, "NUL character" in problem.message) == (3, True)
