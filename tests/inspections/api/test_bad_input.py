import json

import pytest
from django.db import transaction

from tests.inspections.api.bodies import ROUTES, body, post

# As JSON text, since Python will not write some of them.
NEVER_VALID = ["NaN", "-Infinity", "1e999999999999999999999", '"a\\u0000"', '"\\ud800"', '{"\\ud800": 1}', "[[]]"]
ODD = [
    *("null", "true", "-1", "0", "1.5", "1e400", "1e-999999", "9" * 18, "9" * 5000, '""', "[]", "{}", "[null]"),
    *('"0001-01-01"', '"9999-12-31"', '"0001-01-01T00:00+14:00"', '"9999-12-31T23:59-12:00"', f'"{"x" * 3000}"'),
]


def send(api, route, fields, name, text):
    content = json.dumps(fields | {name: "HERE"}).replace('"HERE"', text)
    with transaction.atomic():
        response = api.post(f"/api/v1/{route}/", content, content_type="application/json")
        transaction.set_rollback(True)
    return response


@pytest.mark.parametrize("route", ROUTES)
def test_any_value_in_any_field_is_taken_or_refused_by_name(api, bearing, route):
    schema = api.get("/api/v1/schema/").json()
    request = schema["paths"][f"/api/v1/{route}/"]["post"]["requestBody"]["content"]["application/json"]["schema"]
    valid = body(route, bearing)
    for name in schema["components"]["schemas"][request["$ref"].rpartition("/")[2]]["properties"]:
        for text in NEVER_VALID:
            response = send(api, route, valid, name, text)
            assert (response.status_code, list(response.json())) == (400, [name]), text
        for text in ODD:
            assert send(api, route, valid, name, text).status_code in (201, 400, 404), (name, text)


@pytest.mark.parametrize("value", ['"1,250"', '"NaN"', "NaN", "true", "null", "-0.1", "1e400", '"1.2.3"'])
def test_a_reading_must_be_one_plain_number(api, bearing, value):
    response = send(
        api, "measurements", body("measurements", bearing), "readings", f'[{{"point":1,"value_mm":{value}}}]'
    )
    assert (response.status_code, list(response.json())) == (400, ["readings"])


def test_a_misspelt_field_is_not_ignored(api, bearing):
    assert list(post(api, "bearings", bearing, expect=400, amusment_ride=True)) == ["amusment_ride"]


@pytest.mark.parametrize("route", [*ROUTES, "catalogue"])
def test_any_value_in_any_query_parameter_is_taken_or_refused_by_name(api, bearing, route):
    for parameter in api.get("/api/v1/schema/").json()["paths"][f"/api/v1/{route}/"]["get"]["parameters"]:
        name = parameter["name"]
        for value in ("a\0", "9" * 5000):
            response = api.get(f"/api/v1/{route}/", {name: value})
            assert (response.status_code, list(response.json())) == (400, [name])
        for value in ("", "-1", "9" * 18, "9" * 30, "²", "%_\\", "1.5", "NaN"):
            assert api.get(f"/api/v1/{route}/", {name: value}).status_code in (200, 400, 404)
