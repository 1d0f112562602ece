"""What a planner reads. The ring has 28 bolts on each circle, and a limit of 2.6 mm over a baseline of 0.30."""

from decimal import Decimal

import pytest
from django.utils import timezone

from fleet.operations.bearings import retire_bearing, update_bearing
from fleet.operations.machines import update_machine
from fleet.operations.meters import record_meter_reading
from inspections.findings.operations.findings import report_symptom
from inspections.imports.run import run_import
from inspections.mail.digests import digest_for
from inspections.mail.escalation import queue_escalations
from inspections.mail.letters import post
from inspections.models.mail import Message
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from tests import build
from tests.build import days_ago

HALF = {"outer": list(range(1, 15))}


@pytest.fixture
def inbox(bearing, technician, manager, outsider):
    """Returns the mail that has come since it was last called, by reader. The bearing starts green."""
    build.measure(technician, bearing, ago=19, baseline=True)
    assert build.status(bearing).condition == "ok"
    seen = set()

    def fresh():
        messages = list(Message.objects.exclude(pk__in=seen))
        seen.update(one.pk for one in messages)
        by_reader = {one.recipient.username: one for one in messages}
        assert len(by_reader) == len(messages), [one.subject for one in messages]
        return by_reader

    return fresh


def headings(mail):
    return {reader: one.subject.split(":")[0] for reader, one in mail.items()}


def check_bolts(user, bearing, ago, loose=None):
    record_service(user, bearing, task="bolt_check", done_at=days_ago(ago), loose_bolts=loose or {})


def import_checks(user, tmp_path, *checks):
    rows = (f"North Quay,Crane 1,Slew,{days_ago(ago).date()},bolt_check,{loose}\n" for ago, loose in checks)
    path = tmp_path / "services.csv"
    path.write_text("site,machine,position,date,task,loose_bolts_outer\n" + "".join(rows))
    assert run_import(user, "services", path).added == len(checks)


def test_every_new_finding_alerts_once_and_leads_with_the_condition(inbox, technician, bearing, settings):
    def report(kind):
        return report_symptom(technician, bearing, kind=kind, found_at=days_ago(1), detail=f"<b>{kind}</b>")[0]

    report("noise")
    assert headings(inbox()) == {"planner": "Attention, new finding"}
    crack = report("crack")
    mail = inbox()
    assert headings(mail) == {"planner": "Stop", "manager": "Stop"}
    link = settings.SLEWLOG_URL + crack.get_absolute_url()
    assert (
        "- Stop: A finding stops the machine: Crack in a ring or its support.\n  <b>crack</b>\n"
        f"  Settle it, and have a planner close it: {link}\n"
    ) in mail["planner"].text
    assert f'href="{link}"' in mail["planner"].html
    assert "<b>crack" not in mail["planner"].html
    report("stiffness")
    assert headings(inbox()) == {"planner": "Stop, new finding"}
    build.measure(technician, bearing)
    assert inbox() == {}


def test_one_bolt_check_makes_one_mail(inbox, technician, bearing):
    for ago in (10, 8):  # the second time, a finding opens too
        check_bolts(technician, bearing, ago, {"outer": [7]})
        assert headings(inbox()) == {"planner": "Attention, loose bolts"}
    check_bolts(technician, bearing, 5, HALF)
    mail = inbox()
    assert headings(mail) == {"planner": "Stop", "manager": "Stop"}
    assert "- Stop: Too many bolts were loose" in mail["planner"].text
    assert "OK" not in mail["planner"].text


def test_a_change_to_confirm_reaches_managers_with_a_link_that_only_they_get(inbox, planner, technician, bearing):
    build.measure(technician, bearing, "2.30")
    inbox()
    enter_limit(planner, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(15), source="Manual")
    mail = inbox()
    assert headings(mail) == dict.fromkeys(("planner", "manager"), "Attention, wear limit loosened")
    assert "would give “Watch”" in mail["manager"].text
    links = {name: one.text.split("Have a manager confirm it: ")[1].split()[0] for name, one in mail.items()}
    assert links["planner"].endswith(bearing.get_absolute_url())
    assert "confirm" in links["manager"]


def test_a_new_site_hears_only_of_what_is_not_green(inbox, admin, technician, bearing, site, other_site):
    update_machine(admin, bearing.machine, site=other_site)
    update_machine(admin, bearing.machine, site=site)
    assert inbox() == {}
    check_bolts(technician, bearing, 2, {"outer": [7]})
    inbox()
    update_machine(admin, bearing.machine, site=other_site)
    [(reader, mail)] = inbox().items()
    assert mail.recipient.sees_site(other_site.pk), reader
    assert mail.subject.startswith("Attention, arrived at your site")
    assert "Bolts were loose" in mail.text
    assert site.name not in mail.text


def test_an_alert_names_no_machine_of_another_site(inbox, admin, planner, bearing, other_site):
    worn = build.bearing(
        admin, build.machine(admin, other_site, "Secret"), serial="S-1", installed_on=days_ago(90).date()
    )
    build.measure(admin, worn, "3.00", ago=40)
    retire_bearing(admin, worn, retired_on=days_ago(30).date(), reason="Worn")
    inbox()
    update_bearing(planner, bearing, serial="s 1")
    mail = inbox()["planner"]
    assert "left its last fitting at “Limit reached”" in mail.text
    assert not any(name in mail.subject + mail.text + mail.html for name in ("Secret", other_site.name))


@pytest.mark.parametrize(
    ("loose", "heading", "readers"),
    [
        ("7", "Attention on 1 bearing", ["planner"]),
        (" ".join(map(str, HALF["outer"])), "Stop on 1 bearing", ["planner", "manager"]),
    ],
)
def test_an_import_tells_of_loose_bolts(inbox, planner, tmp_path, loose, heading, readers):
    import_checks(planner, tmp_path, (3, loose))
    mail = inbox()
    assert headings(mail) == dict.fromkeys(readers, heading)
    assert "olts were loose on" in mail["planner"].text


@pytest.mark.parametrize("history", [[(300, "1 2 3 4 5 6 7"), (200, "")], [(300, "7"), (250, "7"), (200, "")]])
def test_history_that_later_checks_have_overtaken_raises_nothing(planner, manager, machine, tmp_path, history):
    build.bearing(planner, machine, installed_on=days_ago(900).date())
    import_checks(planner, tmp_path, *history)
    [mail] = Message.objects.all()
    assert (mail.recipient, mail.kind, mail.subject) == (planner, Message.Kind.REPORT, "Services imported")
    assert "loose" not in mail.text


def test_the_digest_is_silent_for_a_sound_ring_and_names_a_stop_for_bolts(inbox, planner, technician, bearing):
    for task in ("raceway_lubrication", "gear_lubrication"):
        record_service(technician, bearing, task=task, done_at=timezone.now())
    record_meter_reading(technician, bearing.machine, read_at=timezone.now(), hours=Decimal(10))
    assert digest_for(planner, timezone.now()) is None
    check_bolts(technician, bearing, 1, HALF)
    letter = digest_for(planner, timezone.now())
    [line] = letter.sections[0].groups[0].lines
    assert "1 order to stop" in letter.subject
    assert (line.status, line.text[:25]) == ("stop", "Too many bolts were loose")


def test_work_with_no_record_escalates_from_the_registration(planner, manager, machine):
    build.bearing(planner, machine, installed_on=days_ago(2000).date())
    assert queue_escalations(days_ago(-6)) == 0
    assert queue_escalations(days_ago(-9)) == 1
    [line] = [line for line in Message.objects.get().text.splitlines() if "Check bolts" in line]
    assert ("No record yet" in line, "Overdue" in line) == (True, False)


def test_the_count_of_further_causes_is_no_cause_itself(planner, bearing):
    for _ in range(6):
        report_symptom(planner, bearing, kind="other", found_at=timezone.now(), detail="Rust")
    post("digest", planner, digest_for(planner, timezone.now()), kind=Message.Kind.DIGEST)
    # Six findings and the missing measurement are seven causes, of which four are named.
    assert "The bearing's page lists 3 more causes." in Message.objects.get(key="digest").text.splitlines()
