"""What the signer states, and what is remembered for the next report."""

from datetime import timedelta
from decimal import Decimal
from uuid import uuid4

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.utils import timezone

from fleet.operations.bearings import retire_bearing
from fleet.operations.records import void_record
from inspections.condition.operations.rulings import give_ruling
from inspections.findings.operations.findings import report_symptom
from inspections.models.reports import SignedReport
from inspections.reports.operations import sign_off, withdraw_report
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from tests import build
from tests.build import days_ago
from tests.inspections.reports.test_sign_off import API, quick, shown  # noqa: F401

pytestmark = pytest.mark.usefixtures("quick")


def crack(user, bearing):
    return report_symptom(user, bearing, kind="crack", found_at=days_ago(1))[0]


def loosened_limit(user, bearing):
    build.measure(user, bearing, "2.90")
    enter_limit(user, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(9), source="Manual")


AGAINST = {
    "limit": lambda user, bearing: build.measure(user, bearing, "2.60"),
    "crack": crack,
    "bolts": lambda user, bearing: record_service(
        user, bearing, task="bolt_check", done_at=days_ago(1), loose_bolts={"outer": range(1, 15)}
    ),
    "voided crack": lambda user, bearing: void_record(user, crack(user, bearing), reason="Oops"),
    "loosened limit": loosened_limit,
    "retired": lambda user, bearing: retire_bearing(user, bearing, retired_on=days_ago(1).date(), reason="Sold"),
}


@pytest.mark.parametrize("event", AGAINST)
def test_safe_cannot_be_stated_against_a_stop_or_a_reached_limit(login, planner, manager, bearing, event):
    AGAINST[event](planner, bearing)
    answers = [
        build.api(manager).post(API, {"bearing": bearing.pk, "safe_to_operate": statement}, format="json")
        for statement in (True, False, None)
    ]
    assert [answer.status_code for answer in answers] == [400, 201, 201]
    assert list(answers[0].json()) == ["safe_to_operate"]
    client, address = login(manager), f"/bearings/{bearing.pk}/reports/sign-off/"
    page = client.get(address)
    assert 'value="yes"' not in page.text
    assert "cannot be stated" in client.post(address, shown(page, safe_to_operate="yes")).text
    assert [report.safe_to_operate for report in SignedReport.objects.all()] == [None, False]


def test_short_of_a_stop_the_signer_judges(planner, manager, bearing):
    build.measure(planner, bearing, "2.59")
    assert sign_off(manager, bearing, safe_to_operate=True)[0].condition == "plan_replacement"
    loosened_limit(planner, bearing)
    give_ruling(manager, bearing, kind="confirmation", note="The maker's letter")
    assert sign_off(manager, bearing, safe_to_operate=True)[0].safe_to_operate


def test_any_bearing_of_a_machine_can_stand_against_it(manager, machine, bearing):
    crack(manager, build.bearing(manager, machine, position="Turret"))
    with pytest.raises(ValidationError, match="Turret: A finding stops"):
        sign_off(manager, machine=machine, safe_to_operate=True)


def test_a_stop_since_the_form_was_opened_signs_nothing_and_keeps_what_was_typed(login, manager, machine, bearing):
    client, address = login(manager), f"/machines/{machine.pk}/reports/sign-off/"
    form = shown(client.get(address), safe_to_operate="yes", safe_working_load="40 t")
    crack(manager, bearing)
    again = client.post(address, form)
    assert all(words in again.text for words in ("Read the conclusion again", "You cannot state", 'value="40 t"'))
    assert not SignedReport.objects.exists()


def test_the_statement_is_checked_again_under_the_lock(manager, site, machine, quick):  # noqa: F811
    """The ring's earlier fitting is on another machine, so its wear adds no link to this one's chain."""
    before = build.bearing(manager, build.machine(manager, site, "Old"), serial="R-4471")
    retire_bearing(manager, before, retired_on=days_ago(10).date(), reason="Moved")
    bearing = build.bearing(manager, machine, serial="R-4471", installed_on=days_ago(5).date())
    quick.append(lambda: build.measure(manager, before, "2.90", ago=12))
    with pytest.raises(ValidationError, match="cannot be stated"):
        sign_off(manager, bearing, safe_to_operate=True)
    assert not SignedReport.objects.exists()


def test_the_form_starts_with_the_last_examiner_and_this_machines_load(login, manager, site, machine, bearing):
    client, address = login(manager), f"/bearings/{bearing.pk}/reports/sign-off/"
    examiner = {"examiner_name": "Surveyor", "examiner_qualifications": "CEng", "examiner_address": "2 Lane"}
    typed = examiner | {"safe_working_load": "40 t", "examination": "scheme"}
    assert client.post(address, shown(client.get(address), safe_to_operate="yes", **typed)).status_code == 302
    assert typed.items() <= client.get(address).context["form"].initial.items()
    other = build.bearing(manager, build.machine(manager, site, "Crane 2"))
    initial = client.get(f"/bearings/{other.pk}/reports/sign-off/").context["form"].initial
    assert (examiner | {"safe_working_load": ""}).items() <= initial.items()
    assert "safe_to_operate" not in initial


def test_the_api_remembers_too_but_names_no_examiner_unasked(manager, bearing):
    build.measure(manager, bearing, ago=3)
    first, _ = sign_off(manager, bearing, safe_working_load="40 t", examiner_name="Surveyor", examiner_employer="Firm")
    withdraw_report(manager, sign_off(manager, bearing, safe_working_load="400 t")[0], reason="Wrong load")
    with time_machine.travel(timezone.now() + timedelta(days=200)):
        build.measure(manager, bearing)
        plain, named = sign_off(manager, bearing)[0], sign_off(manager, bearing, examiner_name="surveyor")[0]
    assert (plain.safe_working_load, plain.examiner_name, named.examiner_employer) == ("40 t", "", "Firm")
    assert plain.last_examined_on == named.last_examined_on == first.examined_on


def test_sending_it_again_is_safe_unless_it_says_something_else(manager, machine, bearing):
    body = {"id": str(uuid4()), "machine": machine.pk, "safe_to_operate": False, "safe_working_load": "40  t"}
    others = [{}, {}, {"safe_to_operate": True}, {"safe_working_load": "4 t"}]
    assert [build.api(manager).post(API, body | one, format="json").status_code for one in others] == [
        201,
        200,
        409,
        409,
    ]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("examined_on", "2999-01-01"),
        ("last_examined_on", "2999-01-01"),
        ("next_examination_on", "2001-01-01"),
        ("examination", "weekly"),
        ("safe_working_load", "t" * 101),
        ("bearing", None),
    ],
)
def test_bad_particulars_are_named(manager, bearing, field, value):
    answer = build.api(manager).post(API, {"bearing": bearing.pk, field: value}, format="json")
    assert (answer.status_code, list(answer.json())) == (400, [field])


def test_a_report_needs_one_subject_with_a_bearing(login, manager, machine):
    for body, field in (({}, "bearing"), ({"machine": machine.pk}, "machine")):
        assert list(build.api(manager).post(API, body, format="json").json()) == [field]
    assert "no bearing in service" in login(manager).get(f"/machines/{machine.pk}/reports/sign-off/").text
