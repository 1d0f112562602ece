"""How Slewlog sets up its connections to PostgreSQL."""

from contextlib import closing

import environ
import pytest
from django.db.utils import ConnectionHandler

pytestmark = pytest.mark.services


def test_queries_are_not_compiled_whatever_the_server_prefers(postgres, django_db_blocker):
    database = environ.Env.db_url_config(f"{postgres}/postgres") | {"OPTIONS": {"options": "-c jit=on"}}
    with django_db_blocker.unblock(), closing(ConnectionHandler({"default": database})["default"]) as connection:
        assert connection.cursor().execute("SHOW jit").fetchone() == ("off",)
