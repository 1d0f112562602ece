from datetime import UTC, datetime
from decimal import Decimal

import pytest

from fleet.models import MeterReading
from inspections.imports.measurements import MeasurementImporter
from inspections.models import Measurement, Service
from inspections.models.mail import Message
from tests import build

HEAD = "site,machine,position,date,method,P1,P2\n"
AT = "North Quay,Crane 1,Slew"
NOON = datetime(2021, 3, 15, 11, 0, 7, tzinfo=UTC)
CORRECT = {"corrections": "correct"}


def row(first, when="2021-03-15"):
    return f"{AT},{when},tilting_clearance,{first},0.3\n"


def measured(user, bearing, first, at=NOON, **options):
    return build.measure(user, bearing, measured_at=at, readings={"1": Decimal(first), "2": Decimal("0.3")}, **options)


@pytest.fixture
def typo(planner, slew):
    """3.1 - 0.3 is 2.8 mm of wear, against 2.6."""
    measured(planner, slew, "0.3", datetime(2020, 1, 2, tzinfo=UTC), baseline=True)
    return measured(planner, slew, "3.1", hours=Decimal(900))


def standing():
    return [
        record.readings.get(point="1").value_mm for record in Measurement.objects.not_voided().filter(baseline=False)
    ]


def test_other_values_for_a_stored_time_are_asked_about(load, typo):
    outcome = load("measurements", HEAD + row("1.3"))
    assert ([question.row for question in outcome.questions], outcome.stored) == ([2], False)
    assert [(offer.stored, offer.written) for offer in outcome.corrections] == [("point 1: 3.1 mm", "point 1: 1.3 mm")]
    assert standing() == [Decimal("3.1")]


@pytest.mark.parametrize("when", ["2021-03-15", "2021-03-15 12:00:59"])
def test_a_correction_voids_and_adds_but_is_no_evidence(load, slew, typo, when):
    outcome = load("measurements", HEAD + row("1.3", when), answers=CORRECT)
    assert (outcome.added, outcome.corrected, standing()) == (1, 1, [Decimal("1.3")])
    new = Measurement.objects.not_voided().get(baseline=False)
    assert (new.measured_at, new.hours, new.status) == (NOON, 900, "ok")
    assert "row 2" in Measurement.objects.get(pk=typo.pk).void_reason
    assert "unconfirmed_voided_measurement" in [cause.code for cause in build.status(slew).causes]
    assert load("measurements", HEAD + row("1.3", when)).already_there == 1
    assert "voided" in load("measurements", HEAD + row("3.1", when)).unused[0].message


def test_keeping_the_stored_record_leaves_only_that_row_out(load, typo):
    outcome = load("measurements", HEAD + row("1.3") + row("3.2", "2021-04-01"), answers={"corrections": "keep"})
    assert (outcome.added, outcome.already_there, [unused.row for unused in outcome.unused]) == (1, 0, [2])
    assert sorted(standing()) == [Decimal("3.1"), Decimal("3.2")]


@pytest.mark.parametrize("rows", [row("1.3", "2021-03-15 15:00"), row("3.1", "2021-03-15 12:00") + row("1.3")])
def test_another_time_or_a_file_with_both_is_a_second_measurement(load, typo, rows):
    assert (load("measurements", HEAD + rows).corrected, len(standing())) == (0, 2)


def test_an_answer_covers_only_the_records_that_were_shown(load, planner, slew, typo):
    file = HEAD + row("1.3") + row("1.4", "2021-04-01")
    [question] = load("measurements", file).questions
    measured(planner, slew, "3.3", datetime(2021, 4, 1, 9, tzinfo=UTC))
    assert load("measurements", file, answers={question.key: "correct"}).questions
    assert not Measurement.objects.exclude(voided_at=None).exists()


def test_a_record_that_arrives_during_the_import_is_not_voided(load, planner, slew, monkeypatch):
    def overtaken(importer, choices):
        measured(planner, slew, "3.1")

    monkeypatch.setattr(MeasurementImporter, "offer_corrections", overtaken)
    assert load("measurements", HEAD + row("1.3"), answers=CORRECT).problem_count == 1
    assert standing() == [Decimal("3.1")]


def test_a_meter_reading_is_not_refused_for_contradicting_the_one_it_corrects(load, slew):
    file = "site,machine,date,hours\nNorth Quay,Crane 1,2021-03-15,{}\n"
    load("meter-readings", file.format(5000))
    assert (len((outcome := load("meter-readings", file.format(500))).questions), outcome.problems) == (1, [])
    assert load("meter-readings", file.format(500_000), answers=CORRECT, dry_run=True).problem_count == 1
    assert load("meter-readings", file.format(500), answers=CORRECT).stored
    assert MeterReading.objects.not_voided().get().hours == 500


def test_a_service_is_corrected_too(load, slew):
    file = f"site,machine,position,date,task,hours\n{AT},2021-03-15,bolt_check,{{}}\n"
    load("services", file.format(700))
    load("services", file.format(70), answers=CORRECT)
    assert (Service.objects.count(), Service.objects.not_voided().get().hours) == (2, 70)


def test_a_dry_run_gives_the_conditions_of_the_import_worst_first_and_stores_nothing(load, planner, site, slew, typo):
    other = build.bearing(planner, build.machine(planner, site, "Crane 2"), installed_on=slew.installed_on)
    file, mails = HEAD + row("1.3") + row("2.9").replace("Crane 1", "Crane 2"), Message.objects.count()
    effects = load("measurements", file, answers=CORRECT, dry_run=True).effects
    assert [(effect.before, effect.after, effect.wear) for effect in effects] == [
        ("no_data", "limit_reached", "2.9 of 2.6 mm"),
        ("limit_reached", "attention", "1 of 2.6 mm"),
    ]
    assert (standing(), build.status(slew).condition) == ([Decimal("3.1")], "limit_reached")
    assert Message.objects.count() == mails
    load("measurements", file, answers=CORRECT)
    assert [build.status(bearing).condition for bearing in (other, slew)] == [effect.after for effect in effects]
