from datetime import timedelta

import pytest
import time_machine
from django.core.management import call_command
from django.utils import timezone

from fleet.models import Bearing, Machine, Site
from fleet.models.ledger import AuditEntry, Link
from fleet.operations.archiving import archive_machine, archive_site, restore_machine, restore_site
from fleet.operations.heads import KEPT_LINKS, links_text
from fleet.operations.ledger import chain_head
from fleet.operations.machines import update_machine
from fleet.operations.records import void_record
from fleet.operations.verify import first_fault, lost_heads
from inspections.findings.operations.findings import report_symptom
from inspections.models import Measurement, Task
from inspections.models.mail import Message
from inspections.planning.operations.calendar_feeds import issue_feed
from inspections.planning.operations.spares import store_spare
from tests import build
from tests.inspections.field.test_routes import RECORDS, envelope

pytestmark = pytest.mark.django_db


def crack(user, bearing):
    return report_symptom(user, bearing, kind="crack", found_at=timezone.now())[0]


def mails_about(words):
    return sorted(Message.objects.filter(text__contains=words).values_list("recipient__username", flat=True))


def test_an_archived_machine_leaves_every_list_of_work_and_comes_back(login, planner, site, machine):
    crack(planner, build.bearing(planner, machine, installed_on=build.days_ago(400).date()))
    build.bearing(planner, build.machine(planner, site, "Crane 2"))
    client, api = login(planner), build.api(planner)
    lists = ["/", "/plan/", "/findings/", f"/sites/{site.pk}/meters/", f"/sites/{site.pk}/labels/"]
    lists += ["/api/v1/field/pack/", f"/calendar/{issue_feed(planner)}.ics", "/bearings/new/"]

    def showing():
        return [address for address in lists if b"Crane 1" in client.get(address).getvalue()]

    assert showing() == lists
    assert api.post(f"/api/v1/machines/{machine.pk}/archive/").json()["archived_at"]
    assert (showing(), Task.objects.filter(bearing__machine=machine).count()) == ([], 0)
    assert [row["tag"] for row in api.get("/api/v1/machines/?archived=false").json()["results"]] == ["Crane 2"]
    call_command("verify")
    assert api.post(f"/api/v1/machines/{machine.pk}/restore/").json()["archived_at"] is None
    assert showing() == lists
    call_command("verify")


def test_nobody_is_reminded_of_an_archived_site(transactional_db, planner, manager, site, machine):
    build.bearing(planner, machine, installed_on=build.days_ago(400).date())
    store_spare(planner, site, maker="Rothe Erde", designation="X", preserved_on=build.days_ago(2000).date())
    archive_site(planner, site, reason="Closed")
    reminders = Message.objects.filter(kind__in=[Message.Kind.DIGEST, Message.Kind.ESCALATION])
    with time_machine.travel(timezone.now().replace(hour=12) + timedelta(days=60)) as clock:
        call_command("remind")
        assert not reminders.exists()
        restore_site(planner, site)
        clock.shift(timedelta(days=1))
        call_command("remind")
        assert reminders.count() == 2


def test_its_history_stays_in_view(login, planner, site, bearing):
    measurement, client = build.measure(planner, bearing, baseline=True), login(planner)
    archive_machine(planner, bearing.machine, reason="Sold <abroad>")
    for address in (bearing.get_absolute_url(), bearing.machine.get_absolute_url(), f"/sites/{site.pk}/"):
        assert "Sold &lt;abroad&gt;" in client.get(address).text
    assert client.get(f"/measurements/{measurement.pk}/").status_code == 200
    assert "Archived" in client.get("/search/?q=crane1").text


def test_archiving_a_stop_shows_it_asks_why_logs_it_and_tells_the_manager(login, planner, manager, bearing):
    crack(planner, bearing)
    client, address = login(planner), f"/machines/{bearing.machine_id}/archive/"
    assert "must not be operated" in client.get(address).text
    assert client.post(address, {"reason": " "}).context["form"].has_error("reason")
    client.post(address, {"reason": "Scrapped"})
    assert "reason: Scrapped; condition: Slew: stop" in login(manager).get("/audit/").text
    assert mails_about("planner has archived its machine. Reason: Scrapped") == ["manager", "planner"]
    assert build.status(bearing).condition == "stop"
    restore_machine(planner, bearing.machine)
    assert Message.objects.filter(subject__contains="back in the fleet").count() == 2


def test_archiving_a_sound_machine_alarms_nobody(planner, manager, bearing):
    restore_machine(planner, archive_machine(planner, bearing.machine))
    assert not Message.objects.exists()


def test_a_tablets_record_still_arrives_and_its_stop_is_heard(technician, planner, bearing):
    build.measure(planner, bearing, baseline=True, ago=19)
    archive_machine(planner, bearing.machine, reason="Sold")
    sent = envelope(technician, bearing, can_ask_ring=True)
    sent["payload"] |= {"baseline": False, "readings": [{"point": point, "value_mm": 3.5} for point in "1234"]}
    answer = build.api(technician).post(RECORDS, sent)
    assert (answer.status_code, answer.json()["condition"], Measurement.objects.count()) == (201, "limit_reached", 2)
    assert mails_about("has archived its machine") == ["planner"]


def test_a_restored_machine_is_judged_as_of_today(planner, bearing):
    build.measure(planner, bearing, baseline=True, ago=19)
    assert build.status(bearing).condition == "ok"
    archive_machine(planner, bearing.machine)
    with time_machine.travel(timezone.now() + timedelta(days=800)):
        assert build.status(bearing).condition == "attention"
        restore_machine(planner, bearing.machine)
        assert (build.status(bearing).condition, build.task(bearing, "bolt_check").status) == ("attention", "overdue")


def test_a_cracked_ring_from_a_scrapped_machine_is_not_green_on_another(planner, site, machine):
    crack(planner, build.bearing(planner, machine, serial="A-1"))
    archive_machine(planner, machine)
    reused = build.bearing(planner, build.machine(planner, site, "Crane 2"), serial="A1", installed_on=site.today())
    assert "worn_namesake" in [cause.code for cause in build.status(reused).causes]


def test_a_site_brings_back_only_the_machines_that_left_with_it(planner, site, machine):
    api, sold = build.api(planner), archive_machine(planner, build.machine(planner, site, "Crane 2"))
    api.post(f"/api/v1/sites/{site.pk}/archive/", {"reason": "Closed"})
    assert api.get("/api/v1/field/pack/").json()["sites"] == []
    assert list(api.post(f"/api/v1/machines/{machine.pk}/restore/").json()) == ["site"]
    assert list(api.post("/api/v1/machines/", {"site": site.pk, "tag": "New"}).json()) == ["site"]
    api.post(f"/api/v1/sites/{site.pk}/restore/")
    assert list(Machine.objects.exclude(archived_at=None)) == [sold]
    assert "archived machine" in api.post("/api/v1/machines/", {"site": site.pk, "tag": "crane 2"}).json()["tag"][0]


def test_verify_finds_a_machine_that_was_archived_behind_the_log(bearing):
    Machine.objects.update(archived_at=timezone.now())
    assert "who archived" in str(first_fault(bearing.machine))


def test_a_mistake_is_deleted_and_its_kept_head_still_verifies(login, planner, manager, site, machine):
    twin = build.bearing(planner, build.machine(planner, site, "Crane 2"), serial="A-1")
    build.bearing(planner, machine, serial="A-1")
    kept = [(machine.pk, chain_head(machine.pk))]
    assert build.api(planner).delete(f"/api/v1/machines/{machine.pk}/").status_code == 204
    assert (list(Bearing.objects.all()), build.status(twin).serial_in_use_twice, lost_heads(kept)) == (
        [twin],
        False,
        [],
    )
    assert "Deleted" in login(manager).get("/audit/").text
    call_command("verify")


def test_a_forged_deletion_does_not_explain_a_chain_with_records(planner, site, bearing):
    build.measure(planner, bearing)
    machine = bearing.machine
    kept, links = [(machine.pk, chain_head(machine.pk))], Link.objects.filter(machine=machine)
    changes = {KEPT_LINKS: ["", links_text(links)]}
    AuditEntry.objects.create(kind="machine", subject_id=machine.pk, action="deleted", changes=changes)
    for rows in (links, Machine.objects.all()):
        rows._raw_delete("default")
    lost = lost_heads(kept)
    machine.save()  # the test's own rows need it
    assert "was removed" in lost[0]


def test_even_a_voided_record_forbids_deleting(login, planner, site, bearing):
    void_record(planner, build.measure(planner, bearing), reason="Wrong")
    for address in (f"machines/{bearing.machine_id}/", f"sites/{site.pk}/"):
        refused = build.api(planner).delete(f"/api/v1/{address}")
        assert (refused.status_code, "Archive it instead" in refused.text) == (400, True)
        assert "Archive it instead" in login(planner).post(f"/{address}delete/").text
    assert Bearing.objects.exists()


def test_a_site_is_deleted_with_its_blank_machines(login, planner, site, bearing):
    assert login(planner).post(f"/sites/{site.pk}/delete/").url == "/sites/"
    assert (Site.objects.count(), Machine.objects.count()) == (0, 0)
    assert AuditEntry.objects.filter(action="deleted", site=None).count() == 2
    call_command("verify")


def test_a_site_with_a_spare_or_a_former_machine_stays(admin, site, other_site, machine):
    update_machine(admin, machine, site=other_site)
    store = build.site("Store")
    store_spare(admin, store, maker="Rothe Erde", designation="X", preserved_on=site.today())
    for one in (site, store):
        assert list(build.api(admin).delete(f"/api/v1/sites/{one.pk}/").json()) == ["site"]
