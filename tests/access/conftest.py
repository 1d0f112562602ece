import pytest
from django.db import transaction

from slewlog import pdf, rates
from slewlog.tally import Tally
from tests.access.scene import build_scene


@pytest.fixture(scope="module")
def built_scene(django_db_setup, django_db_blocker):
    with pytest.MonkeyPatch.context() as patch, django_db_blocker.unblock(), transaction.atomic():
        # A "PDF" is its HTML: quick, and the marker can be read in it.
        patch.setattr(pdf, "_write", lambda html, *_: (pdf.Pdf(b"%PDF-" + html.encode(), 1), []))
        yield build_scene()
        transaction.set_rollback(True)


@pytest.fixture
def scene(built_scene, db, settings):
    settings.SLEWLOG_API_PER_MINUTE = settings.SLEWLOG_COSTLY_PER_MINUTE = 0
    return built_scene


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """Requests are counted afresh for each test, on a clock that it can move."""
    now = [0.0]
    monkeypatch.setattr(rates, "tally", Tally(lambda: now[0]))
    return now
