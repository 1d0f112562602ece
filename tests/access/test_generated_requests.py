"""Schemathesis finds no server error. FUZZ_EXAMPLES and FUZZ_SEED make the run deeper or different."""

import json
import os
import re
from collections import Counter
from urllib.parse import urlencode

import pytest
import schemathesis
from django.core.files import File
from django.urls import resolve
from drf_spectacular.generators import SchemaGenerator
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from tests.access.asking import Visitor, body
from tests.access.table import ROUTES
from tests.access.test_walk import IDS

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "8"))
# Preparing an operation takes longer than asking it, so the usual run keeps to these.
USUAL = ("bearings", "measurements", "services", "meter-readings", "field/records", "checks", "tasks")


def aimed(case, name, scene, changed):
    """Made-up ids would stop at a 404, so use the scene's. With `changed`, only that field leaves a valid body."""
    ids = scene.ours.ids
    case.path_parameters = dict.fromkeys(case.path_parameters or (), ids.get(ROUTES[name].of))
    data = case.body
    if not isinstance(data, dict):
        return data
    valid = body(name, ids, scene.ours.manager)
    if changed is not None and data:
        field = sorted(data)[changed % len(data)]
        return valid | {field: data[field]}
    return data | {field: value for field, value in valid.items() if field in IDS or field == "file"}


def ask(visitor, case, data):
    query = urlencode(case.query, doseq=True, errors="replace") if isinstance(case.query, dict) else ""
    url = f"{case.formatted_path}?{query}"
    if isinstance(data, dict) and isinstance(data.get("file"), File):
        fields = {name: ascii(value).strip("'") for name, value in data.items() if name.isidentifier()}
        return visitor.ask("post", url, fields | {"file": data["file"]})
    return visitor.ask(case.method.lower(), url, json.dumps(data, default=str), content_type="application/json")


@pytest.mark.django_db
@pytest.mark.slow
def test_no_request_gives_a_server_error(scene):
    description = SchemaGenerator().get_schema(public=True)
    visitor, statuses, errors = Visitor(scene.ours.manager), Counter(), {}
    for result in schemathesis.openapi.from_dict(description).get_all_operations():
        operation = result.ok()
        # Routes that take only an id have nothing to vary, and test_walk.py asks them.
        if not (operation.body or operation.query):
            continue
        if operation.path.endswith("/void/") and "/services/" not in operation.path:  # they share one body
            continue
        if "FUZZ_EXAMPLES" not in os.environ and operation.path not in [f"/api/v1/{one}/" for one in USUAL]:
            continue
        modes = [GenerationMode.POSITIVE, GenerationMode.NEGATIVE]
        cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in modes])

        @seed(int(os.environ.get("FUZZ_SEED", "7")))
        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(cases, st.none() | st.integers(0, 30))
        def send(case, changed):
            name = resolve(re.sub(r"{\w+}", "1", case.path)).url_name
            data = aimed(case, name, scene, changed)
            response = ask(visitor, case, data)
            statuses[response.status_code] += 1
            if response.status_code >= 500:
                errors[case.method, case.path, repr(response.exc_info and response.exc_info[1])] = (case.query, data)

        send()
    assert not errors, "\n".join(f"{where} {sent!a:.600}" for where, sent in errors.items())
    assert all(statuses[status] for status in (200, 201, 400))
