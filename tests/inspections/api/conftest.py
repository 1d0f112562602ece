import pytest

from tests import build


@pytest.fixture
def api(planner):
    return build.api(planner)
