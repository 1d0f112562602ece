from decimal import Decimal
from io import BytesIO

import pytest

from slewlog.api.parsers import BoundedJSONParser
from tests import build


def test_decimals_stay_exact():
    assert BoundedJSONParser().parse(BytesIO(b'{"a": 2.90}')) == {"a": Decimal("2.90")}


@pytest.mark.parametrize(
    ("content", "status", "word"),
    [
        pytest.param(b"[]", 400, "object", id="list"),
        pytest.param(b"null", 400, "object", id="null"),
        pytest.param(b'{"name":', 400, "valid JSON", id="cut short"),
        pytest.param(b'{"name":"\xff"}', 400, "valid JSON", id="not UTF-8"),
        pytest.param(b'{"a":' * 9 + b"1" + b"}" * 9, 400, "nested", id="deep"),
        pytest.param(b"[" * 100_000, 400, "nested", id="bottomless"),
        pytest.param(b'{"a":[' + b"1," * 5000 + b"1]}", 400, "items", id="long"),
        pytest.param(b" " * 2**20 + b"{}", 413, "larger", id="large"),
    ],
)
def test_a_body_that_cannot_be_used_says_why(planner, content, status, word):
    response = build.api(planner).post("/api/v1/sites/", content, content_type="application/json")
    assert response.status_code == status
    assert word in response.json()["detail"]
