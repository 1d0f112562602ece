from datetime import timedelta

import jsonschema
import pytest
import time_machine
from django.utils import timezone
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from tests import build
from tests.inspections.api.bodies import ROUTES, post


def listed(api, query):
    return [row["position"] for row in api.get(f"/api/v1/bearings/?{query}").json()["results"]]


@pytest.mark.parametrize("count", [1, 8])
def test_the_list_takes_six_queries(api, planner, machine, count, django_assert_num_queries):
    for number in range(count):
        build.bearing(planner, machine, position=f"Ring {number}")
    with django_assert_num_queries(6):  # token, sites, count, ids, statuses, tasks
        assert len(listed(api, "")) == count


def test_filters(api, planner, site, bearing):
    other = build.machine(planner, site, "Crane 2")
    worn = build.bearing(planner, other, position="Jib", maker="DV-B", designation="K11.25.0855.810", serial="SN-7")
    build.measure(planner, worn, baseline=True, ago=19)
    build.measure(planner, worn, "5")
    for query in (f"machine={other.pk}", "condition=limit_reached", "maker=dvb", "serial=sn-7", "q=crane+jib"):
        assert listed(api, query) == ["Jib"], query
    assert listed(api, f"site={site.pk}&design=four_point_ball") == ["Slew", "Jib"]
    assert listed(api, "ordering=worst") == ["Jib", "Slew"]
    assert listed(api, f"site={site.pk + 1}") == listed(api, "design=cross_roller") == []


def test_time_alone_takes_away_a_green_light(api, planner, machine):
    bearing = build.bearing(planner, machine, installed_on=build.days_ago(1).date())
    build.measure(planner, bearing, baseline=True)
    assert listed(api, "condition=ok&overdue=false") == ["Slew"]
    with time_machine.travel(timezone.now() + timedelta(days=800)):
        (row,) = api.get("/api/v1/bearings/?overdue=true").json()["results"]
    assert (row["condition"], row["wear"]["status"]) == ("attention", "ok")
    assert "overdue" in {task["status"] for task in row["tasks"]}


def test_a_custom_bearing_keeps_its_typed_columns(api, bearing):
    data = {"design": "cross_roller", "raceway_diameter_mm": "1200,5", "outer_bolt_count": 36}
    row = post(api, "bearings", bearing, maker="Own works", designation="SR-1", data=data)
    assert (row["origin"], row["wear"]["basis"]) == ("custom", "none")
    assert row["data"] == data | {"raceway_diameter_mm": 1200.5}
    assert api.patch(f"/api/v1/bearings/{row['id']}/", row).json() == row


def test_a_correction_changes_the_limit_but_never_the_machine(api, planner, site, bearing):
    address = f"/api/v1/bearings/{bearing.pk}/"
    assert api.patch(address, {"amusement_ride": True}).json()["wear"]["limit_mm"] == 1.3
    assert api.patch(address, {"serial": "A1"}).json()["amusement_ride"] is True
    assert list(api.patch(address, {"machine": build.machine(planner, site, "Crane 2").pk}).json()) == ["machine"]


def test_retiring_frees_the_position(api, technician, outsider, bearing):
    address, why = f"/api/v1/bearings/{bearing.pk}/retire/", {"reason": "Worn out"}
    assert [build.api(user).post(address, why).status_code for user in (technician, outsider)] == [403, 404]
    row = api.post(address, why).json()
    assert (row["in_service"], row["tasks"]) == (False, [])
    post(api, "bearings", bearing, position="slew")
    assert [listed(api, f"in_service={flag}") for flag in ("true", "false")] == [["slew"], ["Slew"]]


def test_the_schema_is_valid_and_raises_no_warning():
    GENERATOR_STATS.reset()
    validate_schema(SchemaGenerator().get_schema(public=True))
    assert not GENERATOR_STATS


def exacting(schema):
    """OpenAPI 3.0 as JSON Schema, allowing no property that it does not name."""
    if isinstance(schema, list):
        return [exacting(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    schema = {key: exacting(value) for key, value in schema.items()}
    if "properties" in schema:
        schema["additionalProperties"] = False
    return {"anyOf": [{"type": "null"}, schema]} if schema.get("nullable") else schema


def test_answers_are_what_the_schema_says(api, bearing):
    for route in ROUTES:
        post(api, route, bearing)
    post(api, "bearings", bearing, position="Hook", maker="Own works", designation="SR-1", data={"height_mm": 80})
    schema = api.get("/api/v1/schema/").json()
    for route in (*ROUTES, "catalogue", "me"):
        answer = schema["paths"][f"/api/v1/{route}/"]["get"]["responses"]["200"]["content"]["application/json"]
        described = exacting({**answer["schema"], "components": schema["components"]})
        jsonschema.Draft7Validator(described).validate(api.get(f"/api/v1/{route}/").json())
