import json
from uuid import uuid4

import pytest

from tests.processes import wait_until
from tests.services.calls import call, health, send_wear
from tests.services.installation import Installation

pytestmark = pytest.mark.services


def test_the_same_server_and_its_scheduler_outlive_a_restart_of_postgresql(
    postgres_server, database_url, smtp, tmp_path
):
    with Installation(tmp_path, DATABASE_URL=database_url, EMAIL_URL=smtp.url) as installation:
        headers, record_id = json.loads(installation.scene("technician_headers")), str(uuid4())
        server = installation.serve()
        assert {call(server, "/", headers).status for _each_thread in range(8)} == {200}

        with postgres_server.stopped():
            api, page = send_wear(server, headers, 3.0, id=record_id), call(server, "/", headers)
            for answer in (api, page):
                assert (answer.status, answer.headers["Retry-After"]) == (503, "10")
                assert "The database is not available" in answer.text
            assert json.loads(api.text)["code"] == "database_unavailable"
            assert "Nothing was changed" in page.text
            assert call(server, "/healthz").status == 503
            assert health(server)["database"] == "unreachable"
            wait_until(lambda: "heartbeat could not be written" in installation.log(), "a sweep to fail")

        assert {call(server, "/", headers).status for _each_thread in range(8)} == {200}
        assert send_wear(server, headers, 3.0, id=record_id).status == 201
        assert "Crane 1" in wait_until(lambda: smtp.accepted, "the alert")[0]["Subject"]
        wait_until(lambda: health(server)["status"] == "ok", "a sound sweep")


def test_recording_works_with_redis_hanging_or_down_and_the_mail_follows(installation, redis, postgres_server, smtp):
    installation.start("worker")
    installation.start("beat")
    headers = json.loads(installation.scene("technician_headers"))
    server = installation.serve()
    wait_until(lambda: health(server)["scheduler"] == health(server)["redis"] == "ok", "the first sweep")

    redis.hang()
    assert send_wear(server, headers, 2.5).status == 201  # 2.2 of 2.6 mm: watch
    wait_until(lambda: health(server)["redis"] == "unreachable", "Redis to be missed")
    redis.stop()
    assert send_wear(server, headers, 3.0).status == 201  # 2.7 mm: past the limit
    assert "Redis cannot be reached" in call(server, "/", headers).text
    assert [call(server, path).status for path in ("/healthz", "/healthz?strict")] == [200, 503]
    with postgres_server.stopped():  # so the worker must also replace its connection to the database
        redis.start()

    installation.wait_until_all_is_sent()
    assert [mail["To"] for mail in smtp.accepted] == ["planner@example.org"] * 2
    wait_until(lambda: health(server)["status"] == "ok", "Redis to be found again")
    assert "Redis cannot be reached" not in call(server, "/", headers).text
