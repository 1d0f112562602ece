"""How Slewlog sets up its connections to PostgreSQL."""

import contextvars
from contextlib import closing

import environ
import psycopg
import pytest
from django.db.utils import ConnectionHandler

from slewlog import waiting
from slewlog.postgresql import RUNS_BEFORE_PLAN_IS_KEPT, repeating_cursor

pytestmark = pytest.mark.services


def test_queries_are_not_compiled_whatever_the_server_prefers(postgres, django_db_blocker):
    database = environ.Env.db_url_config(f"{postgres}/postgres") | {"OPTIONS": {"options": "-c jit=on"}}
    with django_db_blocker.unblock(), closing(ConnectionHandler({"default": database})["default"]) as connection:
        assert connection.cursor().execute("SHOW jit").fetchone() == ("off",)


@pytest.mark.parametrize(
    ("seconds_left", "pooled", "kept"),
    [(15, False, ["SELECT $1 + 1"]), (None, False, []), (15, True, [])],
    ids=["request", "command", "behind a pooler"],
)
def test_plans_are_kept_only_for_requests_on_a_direct_connection(
    postgres, django_db_blocker, monkeypatch, seconds_left, pooled, kept
):
    if pooled:
        monkeypatch.setattr(psycopg.ConnectionInfo, "backend_pid", -1)
    database = environ.Env.db_url_config(f"{postgres}/postgres")
    with django_db_blocker.unblock(), closing(ConnectionHandler({"default": database})["default"]) as connection:
        thread = contextvars.copy_context()
        thread.run(waiting.seconds_left.set, seconds_left)
        thread.run(connection.ensure_connection)
        for number in range(RUNS_BEFORE_PLAN_IS_KEPT + 2):
            assert repeating_cursor(connection).execute("SELECT %s + 1", [number]).fetchone() == (number + 1,)
            assert connection.cursor().execute("SELECT %s + 2", [number]).fetchone() == (number + 2,)
        statements = connection.cursor().execute("SELECT statement FROM pg_prepared_statements").fetchall()
        assert [statement for (statement,) in statements] == kept
