"""Files as offices keep them. Each gives the right records, after the questions that it should raise."""

from datetime import date
from decimal import Decimal

import pytest

from fleet.models import Bearing
from inspections.models import Measurement, Service
from tests import build
from tests.slewlog.workbooks import formatted_workbook, rewritten, workbook

HEAD = ["Site", "Machine", "Position", "Date", "Method", "Baseline"]
FIRST = ["North Quay", "Crane 1", "Slew", "2020-01-20", "tilting", "yes"]
LATER = ["North Quay", "Crane 1", "Slew", "2021-11-25", "tilting", "no"]
BEARINGS = "site,machine,position,maker,designation,installed_on,hours_at_installation"
RING = "061.25.0855.500.11.1503"
WHERE = {"given:site:Sheet1": "North Quay", "given:position:Sheet1": "Slew", "given:method:Sheet1": "tilting"}
MM = [("2020-01-20", True, [0.254, 0.508]), ("2021-11-25", False, [1.27, 3.048])]


def table(points=("P1", "P2"), first=(0.254, 0.508), later=(1.27, 3.048)):
    return [[*HEAD, *points], [*FIRST, *first], [*LATER, *later]]


def inches(*points):
    return table(points or ("P1", "P2"), (0.01, 0.02), (0.05, 0.12))


def beside(header, *cells):
    return table(("P1", "P2", header), (0.254, 0.508, cells[0]), (1.27, 3.048, cells[1]))


def csv(rows):
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


def under(lower, rows):
    return [rows[0], [""] * 6 + lower, *rows[1:]]


def stored(machine="Crane 1"):
    return [
        (
            str(record.measured_at.astimezone(record.bearing.machine.site.zone).date()),
            record.baseline,
            sorted(float(reading.value_mm) for reading in record.readings.all()),
        )
        for record in Measurement.objects.filter(bearing__machine__tag=machine).order_by("measured_at")
    ]


def merged_unit(sheet):
    sheet.merge_range("G2:H2", "inch")


def hide_row(sheet):
    sheet.set_row(3, options={"hidden": True})


IN = {"given:unit:": "in"}
FILES = {
    "unit in a title": (csv([["All readings in inches"], *inches()]), IN),
    "unit in a German title": (csv([["Maße in Zoll"], *inches()]), IN),
    "unit in a footer": (csv([*inches(), ["Readings (in)"]]), {"row:4:": "leave-out", **IN}),
    "unit in a note": (csv(table(("P1", "P2", "Note"), (0.01, 0.02, "inch gauge"), (0.05, 0.12))), IN),
    "unit alone above the points": (csv([[*[""] * 6, "in"], *inches()]), IN),
    "unit labelled in a title": (csv([["Unit: in"], *inches()]), {}),
    "unit in the first header": (csv(inches("P1 (in)", "P2")), IN),
    "unit in one cell": (csv(table(first=("0.01 in", 0.02), later=(0.05, 0.12))), IN),
    "unit merged across": (workbook(under([], inches()), extra=merged_unit), {}),
    "unit in an upper header": (csv(under(["P1", "P2"], inches("Readings (in)"))), {}),
    "unit in the number format": (formatted_workbook(inches(), dict.fromkeys((6, 7), '0.000" in"')), {}),
    "unit in other words": (csv(inches("Point 1 (ins)", "Point 2 [pouces]")), {}),
    "unit in wide brackets": (csv(inches("P1（英寸）", "P2 （in）")), {}),
    "unit not understood": (csv(inches("P1 (div)", "P2 (div)")), {"unit:div": "in"}),
    "hundredths": (csv(table(("P1 (1/100 mm)", "P2 (mm/100)"), (25.4, 50.8), (127, 304.8))), {}),
    "scale or resolution": (csv(table(("P1 (0.01 mm)", "P2 (0.01 mm)"))), {"unit:0.01 mm": "mm"}),
    "header against unit column": (
        csv(table(("P1 (in)", "P2 (in)", "Unit"), (0.01, 0.02, "mm"), (0.05, 0.12, "mm"))),
        {"unit:in:mm": "in"},
    ),
    "header against title": (csv([["In inches"], *inches("P1 (mm)", "P2 (mm)")]), {"unit:mm:in": "in"}),
    "unknown unit in a title": (csv([["Readings in div"], *inches()]), IN),
    "unknown unit in an upper header": (csv(under(["P1", "P2"], inches("Readings [div]"))), {"unit:div": "in"}),
    "scale in a title": (csv([["Werte x 0,01"], *inches()]), IN),
    "title of another method": (csv([["Axial reduction"], *table()]), {"method:2:": "rows"}),
    "title of another machine": (csv([["Machine: Crane 2"], *table()]), {"row:1:": "leave-out"}),
    "word after a point": (csv(table(("Point 1", "Point 2 div"))), {"column:Point 2 div": "point:2"}),
    "second header": (csv([*table()[:2], ["Later"], [*HEAD, "P1", "P2", "Remarks"], [*table()[2], "dry"]]), {}),
    "second header in another unit": (
        csv([*table(("P1 (mm)", "P2 (mm)"))[:2], *inches("P1 (in)", "P2 (in)")[::2]]),
        {},
    ),
    "record above the header": (csv([table()[1], *table()]), {"row:1:": "leave-out"}),
    "hidden row": (workbook([*table(), [*LATER, 9, 9]], extra=hide_row), {"hidden": "leave-out"}),
    "temperature": (csv(beside("T", 4, 21)), {"column:T": ""}),
    "numbered temperature": (csv(beside("T1", 4, 21)), {"column:T1": ""}),
    "average": (csv(beside("Reading avg", 0.4, 2.2)), {"column:Reading avg": ""}),
    "limit": (csv(beside("Point limit", 2.6, 2.6)), {"column:Point limit": ""}),
    "first cell n/a": (csv(beside("Boom side", "n/a", 3.4)), {"column:Boom side": ""}),
    "letters and hours": (csv(table("ABH", (0.254, 0.508, 10), (1.27, 3.048, 90))), {"column:H": "hours"}),
    "dragged formula": (csv([*beside("Wear", 0, 2), [""] * 8 + [0]]), {"column:Wear": ""}),
    "clock": (csv(table(("12 o’clock", "3:00"))), {}),
    "degrees": (csv(table(("0°", "180 deg"))), {}),
    "positions": (csv(table(("Pos 1", "Pos. 2"))), {}),
    "two note columns": (csv(table(("P1", "P2", "Note", "Remarks"))), {}),
    "written once": (csv([*table()[:2], ["", "", *table()[2][2:]]]), {"fill-down": "yes"}),
    "total and signature": (
        csv([*table(), ["Max", *[""] * 5, 1.27, 3.048], [], ["Checked by", "", "", "2021-11-26"]]),
        {"row:4:": "leave-out", "row:6:": "leave-out"},
    ),
    "no method": (csv([row[:4] + row[5:] for row in table()]), {"given:method:": "tilting_clearance"}),
    "another word": (csv(table()).replace("tilting", "Kippspiel"), {"value:method:Kippspiel": "tilting_clearance"}),
    "1904": (
        workbook(
            [table()[0], *([*row[:3], day, *row[4:]] for row, day in zip(table()[1:], (42388, 43063), strict=True))],
            date_1904=True,
        ),
        {},
    ),
    "dates across": (
        "Site,Machine,Position,Method,Point,2020-01-20,2021-11-25\n,,,,,,\n".replace("Site", ",,,,,Base,Repeat\nSite")
        + "North Quay,Crane 1,Slew,tilting,1,0.254,1.27\nNorth Quay,Crane 1,Slew,tilting,2,0.508,3.048\n"
        + "North Quay,Crane 1,Slew,tilting,Average,0.4,2.2\n",
        {"value:point:Average": "leave-out"},
    ),
    "dates across, with units and more figures": (
        ",,,,,,Base,Repeat\nSite,Machine,Position,Method,Point,Second,2020-01-20,2021-11-25\n,,,,,,in,in\n"
        "North Quay,Crane 1,Slew,tilting,1,0.3,0.01,0.05\nNorth Quay,Crane 1,Slew,tilting,2,,0.02,0.12\n"
        "North Quay,Crane 1,Slew,tilting,T,,4,21\n",
        {"column:Second": "", "value:point:T": "leave-out"},
    ),
    "paper form": (
        workbook(
            [
                ["Machine", "Crane 1"],
                ["", "Base measurement", "Repeated measurement"],
                ["Date", date(2020, 1, 20), date(2021, 11, 25)],
                ["Operating hours", 10, 3000],
                ["Point 1", 0.254, 1.27],
                ["Point 2", 0.508, 3.048],
                ["Signature"],
            ]
        ),
        WHERE,
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_each_form_gives_the_same_measurements(settle, slew, name):
    settle(*FILES[name])
    assert stored() == MM


def test_a_sheet_for_each_machine_goes_in_together_or_names_what_it_leaves(settle, load, slew, planner):
    build.bearing(planner, build.machine(planner, slew.machine.site, tag="Crane 2"), installed_on=date(2020, 1, 1))
    short = [[row[3], *row[5:]] for row in inches("P1 (in)", "P2 (in)")]
    content = workbook([["Cover"]], table(), [["Site: North Quay"], ["Machine", "Crane 2", "Position", "Slew"], *short])
    unused = load("measurements", content, sheet="Sheet2", dry_run=True).unused
    assert [entry.sheet for entry in unused] == ["Sheet1", "Sheet3"]
    settle(content, {"sheet": "*", "given:method:Sheet3": "tilting", "given:unit:Sheet2": "mm"})
    assert stored() == stored("Crane 2") == MM


def test_a_problem_names_its_sheet_and_a_forms_column(load, slew):
    [problem] = load("measurements", workbook(table(), table(later=(1, -1))), sheet="*").problems
    assert (problem.sheet, problem.row) == ("Sheet2", 3)
    form = workbook([list(line) for line in zip(*table(later=(1, -1)), strict=True)])
    assert load("measurements", form).problems[0].message.startswith("In column C: ")


def test_nothing_is_filled_down_past_a_line_that_is_left_out(load, slew):
    content = csv([*table()[:2], ["", "Crane 2"], ["North Quay", "", *table()[2][2:]]])
    outcome = load("measurements", content, left_out={"": [3]}, answers={"fill-down": "yes"})
    assert [(problem.row, problem.column) for problem in outcome.problems] == [(4, "Machine")]


@pytest.mark.parametrize("value", [b"<v />", b"", b"<v>0</v>"])
def test_a_formula_without_a_saved_value_is_not_taken_for_empty(load, slew, value):
    content = workbook(table(later=(1.27, "=3+0.1")))
    content = rewritten(content, lambda name, data: (name, data.replace(b"</f><v>0</v>", b"</f>" + value)))
    [problem] = load("measurements", content).problems
    assert (problem.row, problem.column, "no saved value" in problem.message) == (3, "P2", True)


def test_a_calculated_formula_may_give_zero(settle, slew):
    content = workbook(table(first=(0.254, "=1-1")))
    settle(rewritten(content, lambda name, data: (name, data.replace(b' fullCalcOnLoad="1"', b""))), {})
    assert stored()[0][2] == [0, 0.254]


def test_a_reading_merged_across_counts_at_each_point(settle, slew):
    settle(workbook(table(later=()), extra=lambda sheet: sheet.merge_range("G3:H3", 3.1)), {})
    assert stored()[1][2] == [3.1, 3.1]


def test_a_time_beside_the_date_keeps_two_measurements_of_a_day_apart(settle, slew):
    settle(csv(beside("Time", "08:00", "2 pm")).replace("2021-11-25", "2020-01-20"), {})
    assert [record.measured_at.hour for record in Measurement.objects.order_by("measured_at")] == [7, 13]


@pytest.mark.parametrize(("later", "asked"), [((0.05, 0.12), True), ((32, 77), True), ((1.3, 3.1), False)])
def test_readings_far_from_the_stored_ones_are_asked_about(settle, slew, later, asked):
    settle(csv(table()), {})
    settle(csv(table(later=later)[::2]).replace("2021-11", "2021-12"), {"scale": "right"} if asked else {})
    assert stored()[2][2] == list(later)


def test_the_unit_is_told_also_when_the_file_names_none(load, slew):
    assert {read.unit for read in load("measurements", csv(table()), dry_run=True).units} == {"mm"}


def test_a_result_column_is_asked_about(settle, slew):
    content = "Site,Machine,Position,Date,Task,Result\nNorth Quay,Crane 1,Slew,2021-11-25,seal_check,failed\n"
    settle(content, {"column:Result": "passed", "value:passed:failed": "no"}, "services")
    assert Service.objects.get().passed is False


@pytest.mark.parametrize(("answer", "limit"), [("Rothe Erde", Decimal("2.6")), ("Our supplier", None)])
def test_a_catalogue_designation_under_another_name_is_asked_about(settle, answer, limit):
    settle(
        f"{BEARINGS}\nYard,A,Slew,Our supplier,{RING},2020-01-15,0\n", {"value:maker:Our supplier": answer}, "bearings"
    )
    assert Bearing.objects.get().maker_limit("tilting_clearance").limit_mm == limit


def test_names_are_stored_as_shown_and_a_weight_may_be_the_machines(settle):
    rows = [[*BEARINGS.split(","), "Weight"], ["Yard", 7, "Slew", "Rothe Erde", RING, "2020-01-15", 0, "48 t"]]
    settle(formatted_workbook(rows, {1: "000"}), {"column:Weight": ""}, "bearings")
    assert Bearing.objects.get().machine.tag == "007"
