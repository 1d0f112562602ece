"""Requests to a server that a test has started."""

import json
from contextlib import closing
from datetime import UTC, datetime
from http.client import HTTPConnection
from urllib.parse import urlsplit


def call(server, path, headers=None, body=None):
    """A POST if there is a body. Returns the response with its `text`, whatever its status."""
    with closing(HTTPConnection(urlsplit(server.address).netloc, timeout=60)) as connection:
        headers = {"Content-Type": "application/json"} | (headers or {})
        connection.request("POST" if body else "GET", path, body and json.dumps(body).encode(), headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response


def health(server):
    return json.loads(call(server, "/healthz").text)


def send_wear(server, headers, value_mm, **fields):
    readings = [{"point": point, "value_mm": value_mm} for point in "1234"]
    when = datetime.now(UTC).isoformat()
    body = {"bearing": 1, "method": "tilting_clearance", "measured_at": when, "readings": readings}
    return call(server, "/api/v1/measurements/", headers, body | fields)


def record_wear(server, token, value_mm):
    assert send_wear(server, {"Authorization": f"Token {token}"}, value_mm).status == 201
