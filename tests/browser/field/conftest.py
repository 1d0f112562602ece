from threading import Thread

import pytest

from tests.browser.field.tablet import PLAIN_HOST, Signal, Tablet


@pytest.fixture
def signal(live_server, transactional_db, settings):
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, PLAIN_HOST]
    with Signal(live_server.url) as relay:
        Thread(target=relay.serve_forever, args=[0.05], daemon=True).start()
        yield relay
        relay.shutdown()


@pytest.fixture
def tablet(signal, playwright, chromium_options, tmp_path):
    """Chromium with a profile that outlives a restart. A script error fails the test."""
    device = Tablet(playwright.chromium, chromium_options, tmp_path / "profile", signal)
    yield device
    device.switch_off()
    assert device.faults == []
