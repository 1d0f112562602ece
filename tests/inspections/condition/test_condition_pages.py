"""Pages name what stands in the way of green, and lead to what clears it."""

import re
from decimal import Decimal
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from fleet.operations.bearings import retire_bearing, update_bearing
from fleet.operations.records import void_record
from inspections.findings.operations.findings import report_symptom
from inspections.models.rulings import Ruling
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations import decisions
from selection.operations.replace import replace_bearing
from tests import build

TILTING = {"method": "tilting_clearance"}
LIEBHERR = {"maker": "Liebherr", "designation": "KUD02130-050VA15-900-000"}


def html(response):
    assert response.status_code == 200
    return unescape(response.content.decode()).replace("\u00a0", " ")


def words(response):
    return " ".join(re.sub(r"<[^>]+>", " ", html(response)).split())


def boxes(response):
    return re.findall(r'name="changes"\s+value="([^"]+)"', html(response))


def limit(user, bearing, mm):
    return decisions.enter_limit(user, bearing, **TILTING, kind="increase", limit_mm=Decimal(mm), source="Manual p. 7")


def wear_out(user, bearing):
    """2.6 mm of wear, which is the maker's limit."""
    build.measure(user, bearing, ago=19, baseline=True)
    return build.measure(user, bearing, "2.90", ago=2)


def loosen(user, bearing, ago=1):
    loose = {"outer": [1, 2, 3, *range(5, 25)]}
    return record_service(user, bearing, task="bolt_check", done_at=build.days_ago(ago), loose_bolts=loose)[0]


def replace(user, bearing, **new):
    new = {"maker": bearing.maker, "designation": bearing.designation} | new
    day = build.days_ago(1).date()
    return replace_bearing(user, bearing, reason="Worn", installed_on=day, hours_at_installation=Decimal(0), **new)


def test_every_page_names_the_cause_and_links_only_for_those_who_can(login, technician, manager, machine, bearing):
    wear_out(manager, bearing)
    limit(manager, bearing, 15)
    own = bearing.get_absolute_url()
    pages = [own, "/", machine.get_absolute_url(), f"/sites/{machine.site_id}/", "/plan/?machine=Crane"]
    for page in [*pages, f"/machines/{machine.pk}/job-card/"]:
        for user in (technician, manager):
            shown = html(login(user).get(page))
            assert "the maker's limit, or an earlier one, would give “Limit reached”" in shown, page
            assert (f'href="{own}confirm/"' in shown, "For a manager" in shown) == (user == manager, user != manager)


def test_a_used_ring_is_green_with_a_note_and_is_asked_for_no_baseline(login, planner, machine):
    used = build.bearing(planner, machine, fitted_new=False)
    assert "Baseline measurement" not in words(login(planner).get(used.get_absolute_url()))
    baseline = build.measure(planner, used, baseline=True)
    shown = words(login(planner).get(used.get_absolute_url()))
    assert "OK Carry on. Provisional: The ring was not new" in shown
    assert "New when fitted No" in shown
    for page in (f"/bearings/{used.pk}/wear/", f"/measurements/{baseline.pk}/accept/"):
        assert "The ring was not new when it was fitted" in words(login(planner).get(page))


def test_a_looser_limit_from_entering_to_confirming(login, planner, manager, bearing):
    wear_out(planner, bearing)
    limit(planner, bearing, "1.5")
    own, client = bearing.get_absolute_url(), login(planner)
    assert "replaces the earlier limit, 1.50 mm" in words(client.get(f"{own}wear/limit/"))
    form = TILTING | {"kind": "increase", "limit_mm": "15", "source": "Letter 12"}
    assert "was “Limit reached”, and is now “Attention”" in words(client.post(f"{own}wear/limit/", form, follow=True))

    assert "1 bearing has a change that waits" in words(login(manager).get("/"))
    page = client.get(f"{own}confirm/")
    assert re.search(
        r"Limit of 15.00 mm .* planner, .*Letter 12.* with it OK and without it Limit reached", words(page)
    )
    done = client.post(f"{own}confirm/", {"changes": boxes(page), "note": "Read the letter"}, follow=True)
    assert "was “Attention”, and is now “OK”" in words(done)
    assert f"/void/ruling/{Ruling.objects.get().pk}/" in html(client.get(f"{own}wear/"))


def test_what_arrived_after_the_manager_looked_is_not_confirmed(login, manager, bearing):
    wear_out(manager, bearing)
    limit(manager, bearing, 5)
    seen = boxes(login(manager).get("/confirm/"))
    limit(manager, bearing, 15)
    refused = words(login(manager).post("/confirm/", {"changes": seen, "note": "My note"}))
    assert "The records have changed" in refused
    assert "My note" in refused
    assert "Tick what you confirm" in words(login(manager).post("/confirm/", {"note": "My note"}))
    assert not Ruling.objects.exists()


def test_one_note_confirms_what_waits_and_looser_limits_in_advance(login, manager, outsider, machine):
    voided, cracked, moved, ahead, strict = (build.bearing(manager, machine, position=name) for name in "ABCDE")
    void_record(manager, wear_out(manager, voided), reason="Wrong crane")
    finding, _new = report_symptom(manager, cracked, kind="other", detail="Odd", stops=True, found_at=timezone.now())
    void_record(manager, finding, reason="Paint")
    void_record(manager, loosen(manager, cracked), reason="Wrong ring")
    update_bearing(manager, moved, amusement_ride=True)
    build.measure(manager, moved, "1.40")
    update_bearing(manager, moved, amusement_ride=False)
    limit(manager, ahead, 4)
    limit(manager, strict, 1)
    assert boxes(login(outsider).get("/confirm/")) == []

    page = login(manager).get("/confirm/")
    for part in ("Wrong crane", "Paint", "Wrong ring", "amusement ride: yes → no", "The maker's limit is 2.60 mm"):
        assert part in words(page)
    done = login(manager).post("/confirm/", {"changes": boxes(page), "note": "Checked"}, follow=True)
    assert "Confirmed for 4 bearings" in words(done)
    assert "Nothing waits" in words(done)
    wear_out(manager, ahead)
    assert build.status(ahead).condition == "ok"


@pytest.mark.parametrize("page", ["/", "/confirm/", "/plan/", "/sites/{}/"])
def test_lists_need_no_query_per_row(login, manager, site, page):
    counts = []
    for tags in ("A", "BCD"):
        for tag in tags:
            bearing = build.bearing(manager, build.machine(manager, site, tag))
            wear_out(manager, bearing)
            limit(manager, bearing, 15)
        client = login(manager)
        client.get(page.format(site.pk))
        with CaptureQueriesContext(connection) as queries:
            client.get(page.format(site.pk))
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_anyone_reads_of_the_stop_and_a_planner_lifts_what_was_shown(login, technician, planner, bearing):
    first, address = loosen(technician, bearing, ago=2), f"/bearings/{bearing.pk}/loose-bolts/"
    shown = html(login(technician).get(address))
    assert "?task=bolt_replacement" in shown
    assert "Lift the stop" not in shown
    assert f'name="subjects" value="{first.pk}"' in html(login(planner).get(address))
    second = loosen(technician, bearing)
    login(planner).post(address, {"subjects": first.pk, "note": "Retightened"})
    assert build.status(bearing).condition == "stop"
    assert "was “Stop”, and is now" in words(
        login(planner).post(address, {"subjects": second.pk, "note": "Again"}, follow=True)
    )


def test_a_rebuild_sets_the_earlier_fitting_aside(login, manager, machine):
    old = build.bearing(manager, machine, serial="SN-1")
    wear_out(manager, old)
    retire_bearing(manager, old, retired_on=build.days_ago(1).date(), reason="Worn")
    again = build.bearing(manager, machine, position="Jib", serial="sn 1", installed_on=build.days_ago(1).date())
    address = f"/bearings/{again.pk}/rebuild/"
    assert f"{old} Limit reached" in words(login(manager).get(address))
    done = login(manager).post(address, {"note": "Certificate 4"}, follow=True)
    assert "was “Limit reached”, and is now “Not measured”" in words(done)


def test_a_namesake_is_named_only_to_those_who_see_its_site(login, planner, admin, machine, other_site):
    own = build.bearing(planner, machine, serial="SN-1")
    build.bearing(admin, build.machine(admin, other_site, "Far crane"), serial="SN-1")
    for user in (planner, admin):
        shown = words(login(user).get(own.get_absolute_url()))
        assert "Another ring in service has this serial number" in shown
        assert ("Far crane" in shown) == (user == admin)


def test_backlash_is_marked_trend_only_or_given_a_limit(login, planner, machine):
    bearing, client = build.bearing(planner, machine, **LIEBHERR), login(planner)
    own = bearing.get_absolute_url()
    build.measure(planner, bearing, ago=3, baseline=True)
    client.post(f"{own}checks/backlash/", {"value_mm": "14", "checked_at": f"{build.days_ago(1):%Y-%m-%dT%H:%M}"})
    assert f"{own}trend-only/?subject=backlash" in html(client.get(f"{own}checks/"))
    done = client.post(f"{own}trend-only/", {"subjects": "backlash", "note": "No figure"}, follow=True)
    assert "was “Attention”, and is now “OK”" in words(done)
    client.post(f"{own}gear/limit/", {"kind": "backlash", "limit_mm": "2.5", "source": "Manual"})
    for page in ("checks/", "checks/backlash/", "figures/", "gear/limit/"):
        assert "2.50 mm" in words(client.get(own + page)), page
    assert "/void/gear-limit/" in html(client.get(f"{own}checks/"))


@pytest.mark.parametrize("new", [{}, LIEBHERR])
def test_a_kept_limit_and_interval_are_shown_as_such(login, planner, machine, bearing, new):
    limit(planner, bearing, 1)
    choose_interval(planner, bearing, task="wear_measurement", months=3, source="Class rule")
    own, client = replace(planner, bearing, **new).get_absolute_url(), login(planner)
    for page in (f"{own}figures/", f"/machines/{machine.pk}/job-card/?task=wear_measurement"):
        assert re.search("Limit 1.00 mm .*Kept from the ring", words(client.get(page))), page
    assert "kept from the ring before" in words(client.get(f"{own}intervals/"))
    for page in (own, f"{own}wear/", f"{own}intervals/"):
        assert ("Enter it for this ring" in words(client.get(page))) == bool(new), page
    if new:
        form = client.get(f"{own}wear/limit/?kept=on").context["form"]
        assert (form.initial["limit_mm"], form.initial["source"]) == (1, "Manual p. 7")
        form = client.get(f"{own}intervals/?kept=wear_measurement").context["form"]
        assert (form.initial["months"], form.initial["source"]) == (3, "Class rule")


def test_voiding_and_correcting_say_the_condition_before_and_after(login, planner, bearing):
    worn, client = wear_out(planner, bearing), login(planner)
    address = f"/bearings/{bearing.pk}/edit/"
    form = {name: value for name, value in client.get(address).context["form"].initial.items() if value is not None}
    assert "was “Limit reached”, and still is" in words(client.post(address, form | {"serial": "7"}, follow=True))
    done = client.post(f"/void/measurement/{worn.pk}/", {"reason": "Typo"}, follow=True)
    assert "was “Limit reached”, and is now “Attention”" in words(done)


def test_any_finding_can_be_marked_as_a_stop(login, technician, bearing):
    form = {"kind": "other", "detail": "Odd", "stops": "on", "found_at": f"{build.days_ago(1):%Y-%m-%dT%H:%M}"}
    login(technician).post(f"/bearings/{bearing.pk}/findings/new/", form)
    assert build.status(bearing).condition == "stop"


def test_work_from_before_the_registration_has_no_record_yet(login, planner, machine):
    old = build.bearing(planner, machine, installed_on=build.days_ago(3000).date())
    shown = words(login(planner).get(old.get_absolute_url()))
    assert "no record yet" in shown
    assert "Not since installation" not in shown


def test_two_spellings_of_a_point_share_a_column(login, planner, bearing):
    build.measure(planner, bearing, ago=5, baseline=True, readings={"Front left": Decimal("0.3")})
    build.measure(planner, bearing, readings={"frontleft": Decimal("0.5")})
    (method,) = login(planner).get(bearing.get_absolute_url()).context["overview"].methods_in_use
    assert (method.points, [row.values for row in method.rows]) == (
        ["Front left"],
        [[Decimal("0.5")], [Decimal("0.3")]],
    )
    assert "Baseline 0.30 · last 0.50" in words(login(planner).get(f"/bearings/{bearing.pk}/measure/"))
