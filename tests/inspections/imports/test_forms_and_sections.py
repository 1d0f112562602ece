"""Forms with dates across, tables cut by headings, and workbooks of several sheets."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.imports.flags import flag_for, row_answer
from inspections.models import Measurement
from tests import build
from tests.inspections.imports.test_office_files import MM, csv, stored, table
from tests.slewlog.workbooks import workbook

pytestmark = pytest.mark.usefixtures("slew")
TITLES = [["Site:", "North Quay"], ["Position:", "Slew"], ["Method:", "tilting"], ["Machine:", "Crane 1"]]
FORM = [*TITLES, ["Point", "2020-01-20", "2021-11-25"], ["Baseline", "yes", "no"], [1, 0.254, 1.27], [2, 0.508, 3.048]]


def with_column(header, cell):
    head = ["Point", header, "2020-01-20", "2021-11-25"]
    return csv([*TITLES, head, [1, cell, 0.254, 1.27], [2, cell, 0.508, 3.048]])


def test_one_baseline_cell_does_not_make_every_date_the_baseline(settle):
    settle(with_column("Baseline", "yes"), {"date-of:baseline:5:": "2020-01-20"})
    assert stored() == MM


@pytest.mark.parametrize(("answer", "hours"), [("2021-11-25", [None, 9]), ("all", [9, 9]), ("leave-out", [None, None])])
def test_one_hours_cell_goes_to_the_date_that_the_user_names(settle, answer, hours):
    settle(with_column("Hours", 9), {"date-of:hours:5:": answer})
    assert [record.hours for record in Measurement.objects.order_by("measured_at")] == hours


def test_a_row_of_a_form_is_left_out_of_every_date(load):
    outcome = load("measurements", csv([*FORM, ["Average", 0.4, 2.2]]), left_out={"": [9]})
    assert [unused.message for unused in outcome.unused] == ["Row 9 is left out: “Average | 0.4 | 2.2”."]
    assert stored() == MM


def test_the_row_of_dates_cannot_be_left_out(load):
    [problem] = load("measurements", csv(FORM), left_out={"": [5]}).problems
    assert (problem.row, "holds the form's dates" in problem.message) == (5, True)


def test_the_command_leaves_out_a_column_of_a_form(load):
    key, answer = row_answer("C")
    load("measurements", workbook(FORM), answers={key: answer})
    assert (stored(), flag_for(key, answer)) == (MM[:1], "--leave-out C")


def test_the_page_leaves_out_one_date_of_a_form_and_puts_it_back(login, planner):
    client, file = login(planner), SimpleUploadedFile("form.xlsx", workbook(FORM))
    url = client.post("/import/measurements/", {"file": file}).url
    assert [row["key"] for row in client.get(url).context["preview"]] == ["form:B:Sheet1", "form:C:Sheet1"]
    page = client.post(url, {"leave_out": "form:C:Sheet1"}, follow=True)
    assert (page.context["found"]["added"], "Put column C back" in page.text) == (1, True)
    assert client.post(url, {"put_back": "form:C:Sheet1"}, follow=True).context["found"]["added"] == 2


@pytest.mark.parametrize("heading", [["Machine: Crane 2"], ["Machine", "Crane 2"], ["CRANE 2"]])
def test_a_heading_within_a_table_gives_the_rows_below_their_machine(settle, planner, machine, heading):
    build.bearing(planner, build.machine(planner, machine.site, "Crane 2"), installed_on=date(2020, 1, 1))
    rows = [["Date", "P1", "P2"], ["2020-01-20", 0.25, 0.5], heading, ["2021-11-25", 1.25, 3]]
    settle(csv([*TITLES, *rows]), {})
    assert stored() == [("2020-01-20", False, [0.25, 0.5])]
    assert stored("Crane 2") == [("2021-11-25", False, [1.25, 3])]


def test_what_is_not_used_names_its_sheet(load):
    outcome = load("measurements", workbook(table(), [["Wear"], *table()]), sheet="*", left_out={"Sheet1": [3, 30]})
    assert sorted(unused.message[:13] for unused in outcome.unused) == ["Sheet1: Row 3", "Sheet2: Row 1"]
    assert outcome.notes == ["Sheet1: There is no row 30 to leave out."]


def test_a_sheet_that_cannot_be_read_is_named(load):
    [problem] = load("measurements", workbook(table(), [*table(), ["x" * 10_001]]), sheet="*").problems
    assert (problem.sheet, problem.row) == ("Sheet2", 4)


def test_a_value_for_the_file_does_not_pass_for_one_that_overrules_the_rows(load):
    [note] = load("measurements", csv(table()), given={"": {"machine": "Crane 2"}}).notes
    assert (stored(), "only where a row has none" in note) == (MM, True)


def test_a_value_for_the_file_does_not_pass_for_one_that_overrules_the_title(load):
    [unused] = load("measurements", csv(FORM), given={"": {"machine": "Crane 2"}}).unused
    assert (stored(), unused.message) == (MM, "Your value “Crane 2” is not used, because the title gives “Crane 1”.")
