import os
from functools import cache

import pytest
from hypothesis import settings as hypothesis_settings

from slewlog.pdf import PdfUnavailable, render_pdf
from tests import build

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
hypothesis_settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "pdf: needs Pango and the reports' fonts")
    config.addinivalue_line("markers", "slow: takes seconds, mostly to start another process")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests, unless they are named")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.option.quick and not config.option.file_or_dir:
        slow = [item for item in items if any(map(item.get_closest_marker, ("slow", "pdf", "browser", "services")))]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if item not in slow]


@cache
def why_no_pdfs():
    try:
        render_pdf("message.html", {"title": "Ø µ Подшипник 轴承"}, archival=True)
    except PdfUnavailable as missing:
        return str(missing)
    return ""


@pytest.fixture(autouse=True)
def _pdf_libraries(request):
    if request.node.get_closest_marker("pdf") and (why := why_no_pdfs()):
        pytest.skip(why)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
    return report


@pytest.fixture
def site(db):
    return build.site("North Quay", "Europe/Amsterdam")


@pytest.fixture
def other_site(db):
    return build.site("South Quay")


@pytest.fixture
def technician(site):
    return build.person("technician", site)


@pytest.fixture
def planner(site):
    return build.person("planner", site)


@pytest.fixture
def manager(site):
    return build.person("manager", site)


@pytest.fixture
def admin(db):
    return build.person("admin")


@pytest.fixture
def outsider(other_site):
    """A manager, but of another site."""
    return build.person("manager", other_site, name="outsider")


@pytest.fixture
def machine(planner, site):
    return build.machine(planner, site)


@pytest.fixture
def bearing(planner, machine):
    """Rothe Erde 061.25.0855.500.11.1503 (limit 2.6 mm), installed 20 days ago at 0 h."""
    return build.bearing(planner, machine)


@pytest.fixture
def login(client):
    def as_user(user):
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return as_user
