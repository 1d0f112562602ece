from uuid import uuid4

import pytest

from tests.services import servers
from tests.services.installation import Installation


@pytest.fixture(scope="session")
def postgres_server():
    with servers.postgres_server() as server:
        yield server


@pytest.fixture(scope="session")
def postgres(postgres_server):
    return postgres_server.address


@pytest.fixture(scope="session")
def template(postgres, tmp_path_factory):
    """A database with the scene `crane`, migrated once and copied for each test."""
    servers.sql(f"{postgres}/postgres", "CREATE DATABASE crane")
    Installation(tmp_path_factory.mktemp("template"), DATABASE_URL=f"{postgres}/crane").scene("crane")
    return "crane"


@pytest.fixture
def redis(tmp_path):
    server = servers.Redis(tmp_path)
    try:
        server.start()
        yield server
    finally:
        server.stop()


@pytest.fixture
def smtp():
    server = servers.MailServer()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def database_url(postgres, template):
    name = f"copy_{uuid4().hex}"
    servers.sql(f"{postgres}/postgres", f"CREATE DATABASE {name} TEMPLATE {template}")
    return f"{postgres}/{name}"


@pytest.fixture
def installation(tmp_path, database_url, redis, smtp):
    with Installation(tmp_path, DATABASE_URL=database_url, REDIS_URL=redis.url, EMAIL_URL=smtp.url) as it:
        yield it
