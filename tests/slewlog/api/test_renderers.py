import json
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.utils.translation import gettext_lazy

from slewlog.api.renderers import QuickJSONRenderer


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (datetime(2026, 3, 1, 8, 30, tzinfo=UTC), "2026-03-01T08:30:00Z"),
        (datetime(2026, 3, 1, 8, 30, 0, 250, UTC), "2026-03-01T08:30:00.000250Z"),
        (date(2026, 3, 1), "2026-03-01"),
        (Decimal("2.60000"), 2.6),
        (gettext_lazy("Ring"), "Ring"),
        ('Kran "Ø"\x01\u2028', 'Kran "Ø"\x01\u2028'),
        (10**20, 10**20),
        ({3: ["Give a number."]}, {"3": ["Give a number."]}),
    ],
)
def test_values_read_as_in_the_rest_of_the_api(value, expected):
    assert json.loads(QuickJSONRenderer().render({"value": value})) == {"value": expected}


def test_a_client_can_still_ask_for_indented_json():
    assert QuickJSONRenderer().render({"id": 1}, "application/json; indent=2") == b'{\n  "id": 1\n}'
