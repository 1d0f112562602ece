"""A valid body for each route that takes one."""

from tests.build import days_ago

RECORDS = ("meter-readings", "measurements", "services", "limits", "baselines", "measuring-plans", "intervals")
TECHNICIANS = ("meter-readings", "measurements", "services")
ROUTES = ("sites", "machines", "bearings", *RECORDS)


def readings(first, others=0.30):
    return [{"point": point, "value_mm": first if point == "1" else others} for point in "1234"]


def body(route, bearing):
    machine, when = bearing.machine, days_ago(1).isoformat()
    wear = {"bearing": bearing.pk, "method": "tilting_clearance"}
    return {
        "sites": {"name": "West Quay", "time_zone": "Asia/Tokyo"},
        "machines": {"site": machine.site_id, "tag": "Crane 2"},
        "bearings": {
            "machine": machine.pk,
            "position": "Jib",
            "maker": "DV-B",
            "designation": "K11.25.0855.810",
            "installed_on": days_ago(20).date().isoformat(),
            "hours_at_installation": 0,
        },
        "meter-readings": {"machine": machine.pk, "read_at": when, "hours": 40},
        "measurements": {**wear, "measured_at": when, "readings": readings(0.3), "baseline": True, "hours": 40},
        "services": {"bearing": bearing.pk, "task": "bolt_check", "done_at": when, "hours": 40},
        "limits": {**wear, "kind": "increase", "limit_mm": 3.5, "source": "Crane manual"},
        "baselines": {**wear, "assumed_mm": 0.2, "source": "Test certificate"},
        "measuring-plans": {**wear, "points": ["N", "S"]},
        "intervals": {"bearing": bearing.pk, "task": "bolt_check", "hours": 250, "source": "Crane manual"},
    }[route]


def post(client, route, bearing, /, expect=201, **changes):
    response = client.post(f"/api/v1/{route}/", body(route, bearing) | changes)
    assert response.status_code == expect, response.content
    return response.json()
