import os
import subprocess
import sys
from decimal import Decimal

import pytest

from fleet.models import Bearing, MeterReading, Site
from fleet.operations.people import active_admins
from inspections.imports.command_line import command_line_user
from inspections.imports.kinds import KINDS
from inspections.management.file_kinds import KIND_NAMES
from inspections.models import Service
from inspections.models.findings import Finding
from inspections.models.mail import Message
from tests import build

BEARINGS = "site,machine,position,maker,designation,installed_on,hours_at_installation"
RIDE = "East Pier,Wheel,Hub,rothe erde,061 25 0855 500 11 1503,2020-01-01,0"


def places(outcome):
    return [(problem.row, problem.column) for problem in outcome.problems]


def test_bearings_create_their_site_and_machine_once(load):
    file = f"{BEARINGS},Amusement Ride,time zone,serial\n{RIDE},Yes,europe/oslo,'=1+1\n"
    assert (load("bearings", file, dry_run=True).added, Site.objects.filter(name="East Pier").count()) == (1, 0)
    assert [load("bearings", file).added for _ in range(2)] == [1, 0]
    bearing = Bearing.objects.get()
    assert (bearing.machine.site.time_zone, bearing.serial) == ("Europe/Oslo", "=1+1")
    assert build.status(bearing).limit_mm == Decimal("1.3")
    assert places(load("bearings", file.replace("Yes", "No"))) == [(2, "Amusement Ride")]
    assert places(load("bearings", file.replace("2020", "2021"))) == [(2, "position")]


def test_a_misspelt_column_is_asked_about_and_an_unrelated_one_is_noted(load):
    file = f"{BEARINGS},amusment,Colour\n{RIDE},yes,red\n"
    [question] = load("bearings", file).questions
    assert (question.column, question.options[0][0]) == ("amusment", "amusement_ride")
    outcome = load("bearings", file, mapping={"amusment": "amusement_ride"})
    assert (Bearing.objects.get().amusement_ride, "Colour" in outcome.unused[0].message) == (True, True)


def test_an_unreadable_designation_must_be_declared_custom(load):
    row = RIDE.replace("061 25 0855 500 11 1503", "Special 7")
    assert places(load("bearings", f"{BEARINGS}\n{row}\n")) == [(2, "designation")]
    assert load("bearings", f"{BEARINGS},custom\n{row},yes\n").added == 1


def test_another_persons_site_refuses_the_whole_file(load, other_site):
    outcome = load("bearings", f"{BEARINGS}\n{RIDE}\n{RIDE.replace('East Pier', 'south quay')}\n")
    assert (places(outcome), Bearing.objects.count(), Site.objects.count()) == ([(3, "site")], 0, 2)


def test_the_last_limit_holds_and_managers_hear_of_a_loose_one(load, slew, manager):
    rows = [f"North Quay,Crane 1,Slew,tilting clearance,Increase,{limit},Manual\n" for limit in ("3", "2", "3.0")]
    file = "site,machine,position,method,kind,limit_mm,source\n" + "".join(rows)
    assert [load("limits", file).added for _ in range(2)] == [2, 0]
    assert build.status(slew).limit_mm == 3
    assert "looser than the maker" in Message.objects.get(recipient=manager).text.lower()


def test_meter_readings_go_in_any_order_and_a_typo_is_blamed_on_its_row(load, slew):
    rows = ["2020-05-01,20,yes", "2020-03-01,3000,", "2020-04-01,400,", "2020-02-01,200,"]
    file = "site,machine,date,hours,new_meter\n" + "".join(f"North Quay,Crane 1,{row}\n" for row in rows)
    assert (places(load("meter-readings", file)), MeterReading.objects.count()) == ([(3, "hours")], 0)
    assert [load("meter-readings", file.replace("3000", "300")).added for _ in range(2)] == [4, 0]
    slew.machine.refresh_from_db()
    assert (slew.machine.meter_hours, slew.machine.hours_set_aside) == (20, [])


def test_services_close_tasks_and_raise_findings_as_typed_ones_do(load, slew):
    rows = ["2020-06-01,Check bolts,500,3 17", "2020-02-01,bolt_check,100,3", "2020-06-02,Grease raceway,,"]
    file = "site,machine,position,date,task,hours,loose_bolts_outer\n"
    file += "".join(f"North Quay,Crane 1,Slew,{row}\n" for row in rows)
    assert [load("services", file).added for _ in range(2)] == [3, 0]
    assert build.task(slew, "bolt_check").due_hours == 550  # 50 h after loose bolts
    assert Finding.objects.get().raised_by == Service.objects.get(hours=500).pk
    assert Message.objects.count() == 1


def test_the_commands_account_is_not_the_first_admin(db):
    assert command_line_user() == command_line_user()
    assert not active_admins().exists()


def test_the_command_knows_every_kind():
    assert tuple(KINDS) == KIND_NAMES


@pytest.mark.parametrize("options", [[], ["--dates", "dmy"]])
@pytest.mark.slow
def test_the_command_names_the_option_that_settles_a_date(tmp_path, options):
    (tmp_path / "file.csv").write_text(f"{BEARINGS}\n{RIDE.replace('2020-01-01', '03/04/2020')}\n")
    environment = {name: value for name, value in os.environ.items() if not name.endswith("_URL")}
    done = subprocess.run(
        [sys.executable, "-m", "slewlog", "import", "bearings", tmp_path / "file.csv", *options],
        env=environment | {"SLEWLOG_DATA_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    if options:
        assert (done.returncode, "Added: 1," in done.stdout) == (0, True)
    else:
        [line] = done.stderr.splitlines()
        assert done.returncode == 1
        assert all(part in line for part in ("row 2", "03/04/2020", "--dates dmy|mdy"))
