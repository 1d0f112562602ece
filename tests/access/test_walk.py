"""Every route, as each role, as another site's manager and logged out."""

import re

import pytest
from django import forms
from django.urls import resolve
from drf_spectacular.generators import SchemaGenerator

from fleet.models.record_kinds import declared_kinds
from inspections.exports.records import KINDS as EXPORTS
from tests.access.asking import Visitor, address, body, patterns
from tests.access.scene import MARKER, day
from tests.access.table import ADMIN, ANYONE, LEVELS, PLANNER, ROUTES, TECHNICIAN

pytestmark = pytest.mark.django_db
METHODS = ("get", "post", "put", "patch", "delete")
SUCCESS = {200, 201, 202, 204, 302}
# What each field that takes an id points at in the scene.
IDS = {
    **{name: f"{name}s" for name in ("site", "machine", "bearing", "measurement", "finding", "spare")},
    **{"sites": "sites", "machine_id": "machines", "sample": "condition-checks", "record": "measurements"},
    **{"bearings": "bearings", "procedure": "procedures"},
    **{"lay_up": "open-lay-up", "rerun_of": "checks", "made_by": "person", "assignee": "person", "tasks": "tasks"},
}
# Whole numbers and UUIDs that point at nothing. A record's own `id` is tried apart.
NOT_IDS = {"id", "visit", "format", "page", "page_size", "within_days", "count", "iron_ppm", "pq_index"}
NOT_IDS |= {"hours", "months", "days", "chain_length", "version_id", "year_built"}


def test_the_table_knows_every_route_and_method():
    assert {pattern.name for pattern in patterns()} == set(ROUTES)
    for pattern in patterns():
        if view := getattr(pattern.callback, "cls", None):
            handled = getattr(pattern.callback, "actions", None) or [one for one in METHODS if hasattr(view, one)]
            assert set(handled) - {"head"} == set(ROUTES[pattern.name].methods), pattern.name


def expected(name, method, who):
    route = ROUTES[name]
    needed, is_api = route.methods[method], name.startswith("api-")
    allowed = {route.status} if route.status else SUCCESS - {302} if is_api else SUCCESS
    if method == route.refused:
        allowed = {400}
    if needed == ANYONE:
        return allowed
    if who == "logged out":
        return {401} if is_api and name != "api-docs" else {"log in"}
    if LEVELS.index("manager" if who == "outsider" else who) < LEVELS.index(needed):
        return {403}
    if route.private and who != "manager" and (name, who) != ("mail-message", "admin"):
        return {404}
    return {404} if who == "outsider" and (route.of or "{" in route.query) else allowed


def page_faults(response):
    if "text/html" not in response.get("Content-Type", ""):
        return
    policy = response.get("Content-Security-Policy", "")
    if "default-src 'self';" not in policy or "frame-ancestors 'none'" not in policy or "unsafe" in policy:
        yield f"has the policy {policy!r}"
    if inline := re.search(r"<style|<script>|<[^<>]+ (style|on[a-z]+)=", response.words):
        yield f"has {inline[0]}, which the policy blocks"


@pytest.mark.parametrize("who", [*LEVELS[1:], "outsider", "logged out"])
@pytest.mark.slow
def test_every_route_answers_as_the_table_says(scene, who):
    user, faults = scene.people.get(who), []
    visitor, stranger = Visitor(user), who in ("outsider", "logged out")
    # The outsider's bodies are about their own site. The other site's ids in them are tried below.
    own = scene.theirs if who == "outsider" else scene.ours
    for pattern in patterns():
        name, url = pattern.name, address(pattern, scene.ours.ids)
        for method in ROUTES[name].methods:
            response = visitor.ask(method, url, method != "get" and body(name, own.ids, user or own.manager))
            status, wanted = response.status_code, expected(name, method, who)
            if response.get("Location", "").startswith("/login/?next="):
                status = "log in"
            found = list(page_faults(response))
            if status not in wanted:
                found.append(f"gave {status}, not {wanted}: {getattr(response, 'data', '')}")
            if response.writes and (method == "get" or status not in SUCCESS):
                found.append(f"wrote {response.writes}")
            if stranger and MARKER in response.words:
                found.append("holds the marker")
            faults += [f"{method} {url} {fault}" for fault in found]
    assert not faults, "\n".join(faults)


def test_a_method_that_the_table_lacks_writes_nothing(scene):
    """Page functions take any method, so this is how a new write on one shows."""
    visitor = Visitor(scene.people["admin"])
    for pattern in patterns():
        if not pattern.name.startswith("api-"):
            method = next(one for one in ("post", "get", "delete") if one not in ROUTES[pattern.name].methods)
            response = visitor.ask(method, address(pattern, scene.ours.ids), body(pattern.name, {}, None))
            assert (response.status_code < 500, response.writes) == (True, []), (method, pattern.name)


def test_every_kind_of_record_is_voided_only_by_its_own_planners(scene):
    visitors = [Visitor(scene.people[who]) for who in ("outsider", TECHNICIAN, PLANNER)]
    voidable = {kind.slug: model for model, kind in declared_kinds().items() if kind.has_void_page}
    assert not {"signed-report", "assignment", "preservation"} & set(voidable)
    for kind, model in voidable.items():
        url = f"/void/{kind}/{model.objects.for_user(scene.ours.manager).first().pk}/"
        answers = [one.ask("post" if one is not visitors[-1] else "get", url, {"reason": "No"}) for one in visitors]
        assert [(one.status_code, one.writes) for one in answers] == [(404, []), (403, []), (200, [])], kind


def readable(side):
    """All that a site's manager can read, with each export that a page offers added by the caller."""
    for pattern in patterns():
        if ROUTES[pattern.name].methods.get("get") not in (None, ANYONE, ADMIN):
            yield address(pattern, side.ids)
    yield from (f"/export/{kind}/?export={form}" for kind in EXPORTS for form in ("csv", "xlsx"))
    yield from searches(side)


def searches(side):
    start = MARKER[:5]  # not all of it, since a page repeats what was asked
    yield from (f"/?text={start}", f"/audit/?subject={start}", f"/plan/?machine={start}&horizon=90")
    yield from (f"/api/v1/bearings/?q={start}", f"/calendar/{side.feed}.ics", "/plan/?view=month")
    yield from (f"/search/?q={start}", f"/api/v1/search/?q={start}")
    yield from ("/bearings/new/", "/reports/check/?number=1")


@pytest.mark.slow
def test_nothing_shown_to_the_outsider_tells_of_the_other_site(scene):
    outsider, insider = Visitor(scene.theirs.manager), Visitor(scene.ours.manager)
    uuids = [str(key) for key in scene.ours.ids.values() if not isinstance(key, int)]
    waiting, with_own_data = list(readable(scene.theirs)), set()
    for url in waiting:
        response = outsider.ask("get", url)
        assert response.status_code in (200, 302), url
        assert [secret for secret in (MARKER, *uuids) if secret in response.words] == [], url
        if "elsewhere" in response.words:
            with_own_data.add(url)
        if "export=" not in url and "export=csv" in response.words:
            waiting += [f"{url.split('?')[0]}?export={form}" for form in ("csv", "xlsx")]
        if url.startswith("/api/") and '"results":[' in response.words.replace(" ", ""):
            ours = str(scene.ours.ids.get(url.split("/")[3]))
            assert ours not in [str(row.get("id", "")) for row in response.json()["results"]], url
    # The search would have found a leak: it reads workbooks and reports, and the marker is there for its owners.
    assert with_own_data >= {"/?export=xlsx", "/audit/?export=csv", "/api/v1/fleet-report/?", "/api/v1/field/pack/?"}
    assert [url for url in searches(scene.ours) if MARKER not in insider.ask("get", url).words] == []


def api_fields():
    """The route, method, place and name of each whole number or UUID that the serializers and filters take."""
    schema = SchemaGenerator().get_schema(public=True)
    by_name = {pattern.name: pattern for pattern in patterns()}
    for path, operations in schema["paths"].items():
        pattern = by_name[resolve(re.sub(r"{\w+}", "1", path)).url_name]
        for method, operation in operations.items():
            fields = {
                ("query", one["name"]): one["schema"] for one in operation.get("parameters", ()) if one["in"] == "query"
            }
            for content in operation.get("requestBody", {}).get("content", {}).values():
                shape = schema["components"]["schemas"][content["schema"]["$ref"].split("/")[-1]]
                fields |= {("body", name): field for name, field in shape["properties"].items()}
            for (place, name), field in fields.items():
                inner = field.get("items", field)
                if inner.get("type") == "integer" or inner.get("format") == "uuid":
                    yield pattern, method, place, name, "items" in field


def test_the_api_refuses_the_other_sites_ids(scene):
    user, ids, faults = scene.theirs.manager, scene.theirs.ids, []
    outsider, fields = Visitor(user), list(api_fields())
    assert {name for *_, name, _many in fields} - NOT_IDS <= set(IDS)
    for pattern, method, place, name, many in fields:
        own_id = name == "id" and pattern.name.endswith("-list")
        if name in NOT_IDS and not own_id:
            continue
        url, key = address(pattern, ids), scene.ours.ids[pattern.name[4:-5] if own_id else IDS[name]]
        if place == "query":
            response = outsider.ask(method, f"{url.split('?')[0]}?{name}={key}")
            refused = response.status_code in (400, 404) or response.json().get("count") == 0
        else:
            response = outsider.ask(method, url, body(pattern.name, ids, user) | {name: [key] if many else key})
            refused = response.status_code == {"id": 409, "made_by": 403}.get(name, 404)
        if not refused or MARKER in response.words or (response.writes and not own_id):
            faults.append(f"{method} {url} {name}: {response.status_code} {response.words[-200:]} {response.writes}")
    assert not faults, "\n".join(faults)


def test_a_tablet_cannot_send_the_other_sites_ids(scene):
    user, mixed = scene.theirs.manager, scene.ours.ids
    kinds = {"meter_reading", "measurement", "service", "condition_check", "finding", "signature"}
    for kind in kinds:
        payload = body(f"api-{kind.replace('_', '-')}s-list", mixed, user)
        envelope = body("api-field-records", mixed, user) | {"kind": kind, "payload": payload}
        response = Visitor(user).ask("post", "/api/v1/field/records/", envelope)
        assert (response.status_code, response.writes) == (404, []), kind
    assignment = body("api-assignments-list", scene.theirs.ids, scene.ours.manager)
    assert list(Visitor(user).ask("post", "/api/v1/assignments/", assignment).data) == ["assignee"]


def forms_in(response):
    contexts = response.context if isinstance(response.context, list) else [response.context]
    values = contexts[0].flatten().values() if contexts[0] else ()
    return [value for value in values if isinstance(value, forms.BaseForm)]


def test_forms_refuse_the_other_sites_ids(scene):
    outsider, tried = Visitor(scene.theirs.manager), set()
    pages = {address(one, scene.theirs.ids): ROUTES[one.name] for one in patterns() if not one.name.startswith("api-")}
    pages[f"/machines/{scene.theirs.ids['resting']}/lay-up/?"] = ROUTES["lay-up"]
    for url, route in pages.items():
        if route.methods.get("get") in (None, ANYONE, ADMIN):
            continue
        for form in forms_in(outsider.ask("get", url)):
            for name, field in form.fields.items():
                takes_id = isinstance(field, forms.ChoiceField) and name in IDS
                if not (takes_id or isinstance(field, forms.ModelChoiceField)):
                    continue
                sent = {form.add_prefix(name): scene.ours.ids[IDS[name]]}
                if "post" in route.methods:
                    response = outsider.ask("post", url, sent | {"make": form.prefix or "", "back_on": day(0)})
                else:
                    response = outsider.ask("get", f"{url}{name}={sent[name]}")
                assert any(one.has_error(name, "invalid_choice") for one in forms_in(response)), (url, name)
                assert (response.writes, MARKER in response.words) == ([], False), (url, name)
                tried.add(name)
    assert tried >= {"site", "sites", "spare", "lay_up", "assignee", "tasks"}


def test_pages_show_nothing_for_the_other_sites_ids_in_a_query(scene):
    outsider = Visitor(scene.theirs.manager)
    for pattern in patterns():
        route = ROUTES[pattern.name]
        if not (pattern.name.startswith("api-") or route.of or route.methods.get("get") in (None, ANYONE, ADMIN)):
            for name in ("site", "machine", "machine_id", "bearing"):
                url = f"{address(pattern, scene.theirs.ids)}&{name}={scene.ours.ids[IDS[name]]}"
                response = outsider.ask("get", url)
                assert (response.status_code in (200, 404), MARKER in response.words) == (True, False), url
