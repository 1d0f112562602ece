"""The OpenAPI description is good enough to generate a client from."""

import json
import re
import subprocess
import sys
from datetime import UTC, date, datetime
from importlib import import_module

import httpx
import jsonschema
import pytest
from django.core.handlers.wsgi import WSGIHandler
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer

from fleet.operations.tokens import issue_token
from tests import build


@pytest.fixture(scope="module")
def description():
    return json.loads(OpenApiJsonRenderer().render(SchemaGenerator().get_schema(public=True), renderer_context={}))


def operations(description):
    return [(path, operation) for path, methods in description["paths"].items() for operation in methods.values()]


def test_each_route_declares_the_parameters_in_its_path(description):
    for path, operation in operations(description):
        declared = {parameter["name"] for parameter in operation.get("parameters", []) if parameter["in"] == "path"}
        assert declared == set(re.findall(r"{(\w+)}", path)), path


def test_real_refusals_are_declared(description, api, client, technician):
    for path, method, answer, status in [
        ("me", "get", client.get("/api/v1/me/"), 401),
        ("sites", "post", api.post("/api/v1/sites/", {}), 400),
        ("sites", "post", api.post("/api/v1/sites/", "x", content_type="text/plain"), 415),
        ("sites", "post", build.api(technician).post("/api/v1/sites/", {"name": "A"}), 403),
        ("bearings/{id}", "get", api.get("/api/v1/bearings/999/"), 404),
    ]:
        assert answer.status_code == status
        declared = description["paths"][f"/api/v1/{path}/"][method]["responses"][str(status)]
        shape = declared["content"]["application/json"]["schema"] | {"components": description["components"]}
        jsonschema.Draft7Validator(shape).validate(answer.json())


def test_a_person_without_an_address_fits_the_description(description, planner):
    planner.email = ""
    planner.save()
    validator = jsonschema.Draft7Validator(
        description["components"]["schemas"]["Me"], format_checker=jsonschema.FormatChecker()
    )
    validator.validate(build.api(planner).get("/api/v1/me/").json())


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_a_generated_client_has_every_route_and_gets_a_first_verdict(description, planner, tmp_path, monkeypatch):
    (tmp_path / "api.json").write_text(json.dumps(description))
    downloads = dict.fromkeys(("application/pdf", "image/*"), "application/octet-stream")
    (tmp_path / "config.json").write_text(json.dumps({"post_hooks": [], "content_type_overrides": downloads}))
    generate = "generate --path api.json --config config.json --meta none --output-path generated --fail-on-warning"
    subprocess.run([sys.executable, "-m", "openapi_python_client", *generate.split()], cwd=tmp_path, check=True)
    assert len(list(tmp_path.glob("generated/api/*/[!_]*.py"))) == len(operations(description))

    monkeypatch.syspath_prepend(tmp_path)
    models = import_module("generated.models")
    client = import_module("generated").AuthenticatedClient(
        "http://localhost",
        token=issue_token(planner, name="Generated"),
        prefix="Token",
        raise_on_unexpected_status=True,
        httpx_args={"transport": httpx.WSGITransport(WSGIHandler())},
    )

    def call(route, action, *ids, **body):
        return import_module(f"generated.api.{route}.{route}_{action}").sync(*ids, client=client, **body)

    def measure(year, value, **more):
        body = models.MeasurementRequest(
            bearing=bearing.id,
            method="tilting_clearance",
            measured_at=datetime(year, 3, 2, tzinfo=UTC),
            readings=[models.PointReadingRequest("1", value), models.PointReadingRequest("2", 0.3)],
            **more,
        )
        return call("measurements", "create", body=body)

    site = call("sites", "create", body=models.SiteRequest(name="East Quay"))
    machine = call("machines", "create", body=models.MachineRequest(site=site.id, tag="Crane 1"))
    registration = models.BearingRequest(
        machine=machine.id,
        position="Slew",
        maker="Rothe Erde",
        designation="061.25.0855.500.11.1503",
        installed_on=date(2024, 3, 1),
        hours_at_installation=0,
    )
    bearing = call("bearings", "create", body=registration)
    measure(2024, 0.3, baseline=True)
    verdict = measure(2025, 2.25).verdict
    assert (verdict.status, verdict.wear_mm, verdict.limit_mm) == ("watch", 1.95, 2.6)
    assert call("bearings", "retrieve", bearing.id).condition == "watch"
    assert isinstance(call("bearings", "retrieve", 999), models.Refusal)
