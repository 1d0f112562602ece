import pytest

from fleet.operations.machines import update_machine
from inspections.telematics.operations.feeds import add_feed
from tests.mock_server import mock_server


@pytest.fixture
def provider(settings):
    settings.SLEWLOG_OUTBOUND_HOSTS = ["127.0.0.1"]
    with mock_server() as server:
        yield server


@pytest.fixture
def feed(admin, provider):
    return add_feed(admin, name="Quay telematics", url=f"{provider.url}/Fleet/1")


@pytest.fixture
def crane(planner, machine):
    return update_machine(planner, machine, telematics_id="P1")
