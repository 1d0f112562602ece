from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from fleet.models import MeterReading
from fleet.operations.bearings import retire_bearing
from fleet.operations.records import void_record
from inspections.imports.measurements import MeasurementImporter
from inspections.models import Measurement
from inspections.models.mail import Message
from tests import build
from tests.slewlog.workbooks import workbook

HEADER = "site,machine,position,date,method,point,value_mm,hours,baseline\n"
AT = "North Quay,Crane 1,Slew"
CLEAN = HEADER + (
    f"{AT},2020-01-15,tilting_clearance,1,0.254,10,yes\n"
    f"{AT},2020-01-15,tilting_clearance,2,0.508,10,yes\n"
    f"{AT},2021-03-04,tilting_clearance,1,2.54,1250,no\n"
    f"{AT},2021-03-04,tilting_clearance,2,1.016,1250,no\n"
)
WIDE = "Site,Machine,Position,Date,Method,Hours (h),Baseline,"
SPELLINGS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "windows, title, empty rows": ("Kran Süd, März\r\n\r\n" + CLEAN.replace("\n", ",\r\n,,\r\n")).encode("cp1252"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ",").replace("1250", "1.250"),
    "thousands": CLEAN.replace("1250", '"1,250 h"'),
    "row of units, 1.0 for 1": CLEAN.replace("baseline\n", "baseline\n,,,,,-,mm,h\n").replace(",1,", ",1.0,"),
    "full-width digits": CLEAN.replace("20", "２０").replace("54", "５４"),
    "case": CLEAN.upper().replace("_", " "),
    "day first": CLEAN.replace("2020-01-15", "15/01/2020").replace("2021-03-04", "04/03/2021"),
    "month first": CLEAN.replace("2020-01-15", "1/15/20").replace("2021-03-04", "3/4/21"),
    "offset and words": CLEAN.replace("2020-01-15", "2020-01-14T23:00:00Z").replace("2021-03-04", "4 March 2021"),
    "wide, in inches": f"{WIDE}Point 1 (in),point_2\n{AT},2020-01-15,Tilting clearance,10,x,0.01,0.02 in\n"
    f"{AT},2021-03-04,Tilting clearance,1250,,0.1,1.016 mm\n",
    "workbook": workbook(
        [
            [],
            ["", "Wear log"],
            ["", *WIDE.split(",")[:-1], 1, 2],
            ["", *AT.split(","), date(2020, 1, 15), "tilting", 10, True, 0.254, 0.508],
            ["", *AT.split(","), date(2021, 3, 4), "tilting", 1250, False, 2.54, 1.016],
        ]
    ),
}


def one_row(day="2021-03-15", value="0", hours="", baseline=""):
    return f"{AT},{day},tilting_clearance,1,{value},{hours},{baseline}\n"


def stored():
    return [
        (one.measured_at, one.hours, one.baseline, one.status, dict(one.readings.values_list("point", "value_mm")))
        for one in Measurement.objects.order_by("measured_at")
    ]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_records(load, slew, spelling):
    outcome = load("measurements", SPELLINGS[spelling])
    assert (outcome.problems, outcome.questions, outcome.added) == ([], [], 2)
    assert stored() == [
        (datetime(2020, 1, 14, 23, tzinfo=UTC), 10, True, "ok", {"1": Decimal("0.254"), "2": Decimal("0.508")}),
        (datetime(2021, 3, 3, 23, tzinfo=UTC), 1250, False, "watch", {"1": Decimal("2.54"), "2": Decimal("1.016")}),
    ]
    assert build.status(slew).wear_mm == Decimal("2.286")
    again = load("measurements", CLEAN)
    assert (again.added, again.already_there, Message.objects.count()) == (0, 2, 1)


def test_hours_count_as_meter_readings(load, slew):
    load("measurements", CLEAN)
    assert set(MeterReading.objects.values_list("pk", "hours")) == set(Measurement.objects.values_list("pk", "hours"))
    slew.machine.refresh_from_db()
    assert slew.machine.meter_hours == 1250


@pytest.mark.parametrize(
    ("rows", "choice", "example"),
    [
        (one_row("03/04/2021"), "dates", "03/04/2021"),
        (one_row("03/04/2021") + one_row("15/04/2021") + one_row("04/16/2021"), "dates", "03/04/2021"),
        (one_row(hours='"1,250"'), "decimal", "1,250"),
        (one_row(hours="1.250"), "decimal", "1.250"),
        (one_row(baseline="perhaps"), "values", "perhaps"),
        (one_row(value="1.250", hours='"10,5"'), "decimal", "1.250"),
    ],
)
def test_what_the_file_cannot_settle_is_asked(load, slew, rows, choice, example):
    [question] = load("measurements", HEADER + rows).questions
    assert (question.choice, question.example, question.row, stored()) == (choice, example, 2, [])


def test_answers_settle_it(load, slew):
    load("measurements", HEADER + one_row("03/04/2021 12:00", '"1,250"', "1.250"), dates="mdy", decimal="comma")
    assert stored() == [(datetime(2021, 3, 4, 11, tzinfo=UTC), 1250, False, "ok", {"1": Decimal("1.25")})]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (one_row(value="-1"), "value_mm"),
        (one_row(value="2 kg"), "value_mm"),
        (one_row(value=""), "value_mm"),
        (one_row("2019-01-01"), "date"),
        (one_row("2021-02-30"), "date"),
        (one_row("2999-01-01"), "date"),
        (one_row("2021-03-04"), "value_mm"),
        (one_row().replace("Crane 1", "Crane 9"), "machine"),
    ],
)
def test_one_bad_row_is_named_and_nothing_goes_in(load, slew, row, column):
    outcome = load("measurements", CLEAN + "\n" + row)
    assert [(problem.row, problem.column) for problem in outcome.problems] == [(7, column)]
    assert (stored(), Message.objects.count()) == ([], 0)


def test_an_unquoted_decimal_comma_is_noticed(load, slew):
    [question] = load("measurements", HEADER + one_row(value="2,1", hours="1", baseline="no")).questions
    assert (question.row, question.example) == (2, "no")


def test_a_dry_run_counts_and_stores_nothing(load, slew):
    steps = []
    outcome = load("measurements", CLEAN, dry_run=True, progress=lambda *step: steps.append(step))
    assert (outcome.added, outcome.stored, stored(), steps[-1]) == (2, False, [], (4, 4))
    assert (outcome.preview[0].row, outcome.preview[0].cells[6]) == (2, "0.254")


def test_a_typed_in_measurement_is_not_added_again_even_when_voided(load, slew, planner):
    at = datetime(2021, 3, 15, 9, 41, 7, 5, tzinfo=UTC)
    typed = build.measure(planner, slew, measured_at=at, readings={"1": Decimal("0.5")}, hours=Decimal(90))
    void_record(planner, typed, reason="Wrong crane")
    assert load("measurements", HEADER + one_row(value="0.50")).already_there == 1
    assert load("measurements", HEADER + one_row(value="0.50", hours="95")).added == 1


def test_the_same_file_arriving_meanwhile_is_not_added_twice(load, slew, monkeypatch):
    plan = MeasurementImporter.plan

    def plan_and_be_overtaken(importer, advance):
        plan(importer, advance)
        monkeypatch.undo()
        load("measurements", CLEAN)

    monkeypatch.setattr(MeasurementImporter, "plan", plan_and_be_overtaken)
    assert (load("measurements", CLEAN).added, len(stored())) == (0, 2)


def test_the_date_decides_between_successive_bearings(load, slew, planner):
    retire_bearing(planner, slew, retired_on=date(2021, 3, 15), reason="Worn")
    new = build.bearing(planner, slew.machine, installed_on=date(2021, 3, 15))
    assert load("measurements", HEADER + one_row()).problems[0].message.startswith("Two bearings")
    load("measurements", HEADER + one_row("2021-03-14") + one_row(baseline="yes") + one_row("2021-03-16"))
    assert [one.bearing for one in Measurement.objects.order_by("measured_at")] == [slew, new, new]


def test_history_sends_one_summary_and_managers_get_it_only_at_the_limit(load, slew, planner, manager):
    load("measurements", CLEAN)
    [mail] = Message.objects.all()
    assert (mail.recipient, "Crane 1, Slew" in mail.text) == (planner, True)
    load("measurements", HEADER + one_row("2022-01-01", "2.9") + one_row("2022-02-01", "3.0"))
    later = Message.objects.exclude(pk=mail.pk)
    assert sorted(one.recipient.role for one in later) == ["manager", "planner"]
    assert later[0].subject.startswith("Limit reached")


def test_it_needs_a_planner_of_the_site(load, slew, technician, outsider):
    with pytest.raises(PermissionDenied):
        load("measurements", CLEAN, user=technician)
    assert {problem.column for problem in load("measurements", CLEAN, user=outsider).problems} == {"site"}


def test_an_imperial_user_must_give_the_unit(load, slew, planner):
    planner.units = "imperial"
    assert load("measurements", HEADER.replace("value_mm", "value") + one_row(value="0.1")).problem_count == 1
    load("measurements", HEADER.replace("value_mm,hours", "value,unit") + one_row(value="0.1", hours="in"))
    assert stored()[0][-1] == {"1": Decimal("2.54")}
