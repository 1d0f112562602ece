import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier
from uuid import uuid4

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from fleet.models import MeterReading
from fleet.operations.bearings import retire_bearing
from inspections.models import Measurement
from inspections.models.field import Receipt, VisitSignature
from inspections.upkeep.operations.services import record_service
from tests import build
from tests.first_download import in_first_format

RECORDS = "/api/v1/field/records/"


def envelope(user, bearing, value="0.40", **changes):
    payload = {
        "bearing": bearing.pk,
        "method": "tilting_clearance",
        "measured_at": build.days_ago(2).isoformat(),
        "hours": "12",
        "readings": [{"point": "1", "value_mm": value}],
    }
    sent = {"format": 1, "id": str(uuid4()), "kind": "measurement", "made_by": user.pk, "visit": str(uuid4())}
    return sent | {"sent_at": timezone.now().isoformat(), "payload": payload} | changes


def test_twenty_simultaneous_posts_of_one_record_store_one(transactional_db, technician, bearing):
    record, together = envelope(technician, bearing), Barrier(20)

    def post(client):
        together.wait()
        try:
            return client.post(RECORDS, record).status_code
        finally:
            connection.close()

    clients = [build.api(technician) for _ in range(20)]
    with ThreadPoolExecutor(20) as pool:
        assert sorted(pool.map(post, clients)) == [200] * 19 + [201]
    assert (Measurement.objects.count(), MeterReading.objects.count(), Receipt.objects.count()) == (1, 1, 1)


def test_a_record_is_only_taken_from_its_maker(technician, planner, bearing):
    answer = build.api(planner).post(RECORDS, envelope(technician, bearing))
    assert (answer.status_code, answer.json()["code"]) == (403, "wrong_user")
    assert not Measurement.objects.exists()


def test_it_lands_on_the_bearing_that_was_measured_after_a_replacement(technician, planner, machine, bearing):
    record = envelope(technician, bearing, "2.90")
    retire_bearing(planner, bearing, retired_on=build.days_ago(1).date(), reason="Worn")
    successor = build.bearing(planner, machine, installed_on=build.days_ago(1).date(), hours_at_installation=12)
    assert build.api(technician).post(RECORDS, record).status_code == 201
    assert (build.status(bearing).wear_status, build.status(successor).wear_status) == ("limit_reached", "no_data")


def test_a_wrong_clock_is_noticed_and_the_record_kept(technician, bearing):
    api = build.api(technician)
    assert api.post(RECORDS, envelope(technician, bearing)).json()["clock_wrong"] is False
    slow = (timezone.now() - timedelta(hours=3)).isoformat()
    assert api.post(RECORDS, envelope(technician, bearing, sent_at=slow)).json()["clock_wrong"] is True
    assert Measurement.objects.count() == 2


def test_a_refusal_names_the_field_and_the_corrected_record_keeps_its_id(technician, bearing):
    api, wrong = build.api(technician), envelope(technician, bearing, "-1")
    assert list(api.post(RECORDS, wrong).json()) == ["readings"]
    assert api.post(RECORDS, envelope(technician, bearing, id=wrong["id"])).status_code == 201


def test_a_signature_belongs_to_its_visit(technician, machine, bearing):
    payload = {"machine": machine.pk, "signed_at": timezone.now().isoformat(), "name": "technician"}
    record = envelope(technician, bearing, kind="signature", payload=payload)
    assert [build.api(technician).post(RECORDS, record).status_code for _ in range(2)] == [201, 200]
    assert str(VisitSignature.objects.get().visit) == record["visit"]


def test_the_pack_holds_the_users_sites_with_thresholds_in_a_fixed_number_of_queries(
    planner, outsider, machine, bearing
):
    build.measure(planner, bearing, baseline=True)
    api = build.api(planner)
    with CaptureQueriesContext(connection) as one:
        small = json.loads(gzip.decompress(api.get("/api/v1/field/pack/", HTTP_ACCEPT_ENCODING="gzip").content))
    point = small["bearings"][0]["wear"]["tilting_clearance"]["points"]["1"]
    assert point["baseline"] == 30_000
    assert point["thresholds"] == {"watch": 195_000, "plan": 234_000, "limit": 260_000, "drop": 26_000}
    queries = len(one)

    for position in "abc":
        build.measure(planner, build.bearing(planner, machine, position=position))
    with CaptureQueriesContext(connection) as four:
        larger = api.get("/api/v1/field/pack/").json()
    assert (len(four), len(larger["figures"])) == (queries, len(small["figures"]))
    assert build.api(outsider).get("/api/v1/field/pack/").json()["bearings"] == []
    assert build.api(outsider).get(f"/api/v1/field/told/?bearing={bearing.pk}").status_code == 404


def test_the_pack_and_the_acknowledgement_name_the_causes(technician, bearing):
    api = build.api(technician)
    assert api.post(RECORDS, envelope(technician, bearing)).json()["causes"] == []
    record_service(technician, bearing, task="bolt_check", done_at=build.days_ago(1), loose_bolts={"outer": [3]})
    answer = api.post(RECORDS, envelope(technician, bearing)).json()
    (cause,) = answer["causes"]
    assert (answer["condition"], cause["code"], cause["remedy"]) == (
        "attention",
        "bolts_loose",
        "Check the bolts again",
    )

    pack = api.get("/api/v1/field/pack/").json()
    causes = pack["bearings"][0]["causes"]
    assert cause in causes
    assert {one["code"] for one in causes if one["by_clock"]} == {
        "measurement_overdue",
        "bolt_check_overdue",
        "meter_unread",
    }
    # An app that has not been updated reads no causes, and must not show green either.
    assert in_first_format(pack)["bearings"][0]["doubt_at"] < pack["server_time"]
