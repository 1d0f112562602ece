from datetime import timedelta
from decimal import Decimal

import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inspections.wear.operations.decisions import enter_limit
from tests import build


def limit(planner, bearing):
    figures = {"method": "tilting_clearance", "kind": "increase", "limit_mm": Decimal(2), "source": "Manual"}
    return enter_limit(planner, bearing, **figures)[0]


def test_only_the_same_bearings_records_are_searched_to_keep_the_order(planner, site, bearing):
    other = build.bearing(planner, build.machine(planner, site, "Crane 2"))
    with time_machine.travel(timezone.now() + timedelta(hours=1)):
        ahead = limit(planner, bearing)
    assert limit(planner, bearing).received_at > ahead.received_at
    with CaptureQueriesContext(connection) as queries:
        assert limit(planner, other).received_at < ahead.received_at
    [search] = [query["sql"] for query in queries if '"received_at" >=' in query["sql"]]
    assert f'"bearing_id" = {other.pk}' in search
