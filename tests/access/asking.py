"""Sending a route a valid request, seeing what it wrote, and undoing that."""

import io
import zipfile
from uuid import uuid4

from django.db import connection, transaction
from django.urls import URLResolver, get_resolver, reverse
from rest_framework.test import APIClient

from tests.access.scene import CASES, TYPE, bodies, day
from tests.access.table import ROUTES


def patterns(resolver=None):
    for entry in (resolver or get_resolver()).url_patterns:
        yield from patterns(entry) if isinstance(entry, URLResolver) else [entry]


def address(pattern, ids, **changes):
    route = ROUTES[pattern.name]
    given = {name: value.format_map(ids) for name, value in route.arguments.items()} | changes
    arguments = {name: given.get(name) or ids[route.of] for name in pattern.pattern.regex.groupindex}
    return f"{reverse(pattern.name, kwargs=arguments)}?{route.query.format_map(ids)}"


def body(name, ids, user):
    """Valid for the API. For pages, valid where the role is checked only once the form is."""
    if not name.startswith("api-"):
        dates = dict.fromkeys(("since", "preserved_on"), day(1))
        return dates | {"reason": "New", "source": "New", "task": "bolt_check", "hours": 100, "iron_ppm": 5}
    valid = bodies(ids | {"lay-ups": ids["open-lay-up"]}, "New", user)
    valid["lay-ups"] |= {"since": day(1)}
    valid |= {one: {"name": "New", "url": "https://nowhere.invalid/"} for one in ("meter-feeds", "webhooks")}
    if name.endswith("-list"):
        return valid[name.removeprefix("api-").removesuffix("-list")]
    if name.endswith(("-void", "-retire")):
        return {"reason": "New"}
    envelope = {"format": 1, "id": uuid4(), "kind": "service", "made_by": user.pk, "payload": valid["services"]}
    return {
        "api-sites-detail": {"name": "New"},
        "api-machines-detail": {"tag": "New"},
        "api-procedures-detail": {"source": "New", "reason": "New"},
        "api-bearings-detail": {"serial": "New"},
        "api-bearings-replace": TYPE | {"reason": "New", "installed_on": day(0), "hours_at_installation": 40},
        "api-rulings-confirm": {"bearings": [ids.get("bearings")], "note": "New"},
        "api-field-records": envelope,
        "api-field-photos": valid["photos"],
        "api-selection-search": {"cases": CASES, "k_rep": 1.5, "max_outer_diameter_mm": 500},
    }.get(name, {})


class Visitor:
    def __init__(self, user=None):
        self.client = APIClient(raise_request_exception=False)
        if user:
            self.client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        self.cookies = {name: cookie.value for name, cookie in self.client.cookies.items()}

    def ask(self, method, url, data=None, content_type=None):
        """The response, with `writes` (its SQL that changes rows) and `words` (all that can be read in it)."""
        writes = []

        def watch(execute, sql, *rest):
            if sql.lstrip().upper().startswith(("INSERT", "UPDATE", "DELETE")):
                writes.append(sql[:60])
            return execute(sql, *rest)

        self.client.cookies.clear()
        self.client.cookies.load(self.cookies)
        is_json = url.startswith("/api/") and "file" not in (data or {})
        form = {"content_type": content_type} if content_type else {"format": "json" if is_json else "multipart"}
        options = {} if method == "get" else {"data": data, **form}
        with transaction.atomic(), connection.execute_wrapper(watch):
            response = getattr(self.client, method)(url, **options)
            content = response.getvalue()
            transaction.set_rollback(True)
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as workbook:
                content = b"".join(map(workbook.read, workbook.namelist()))
        response.writes, response.words = writes, f"{response.headers}{content.decode(errors='replace')}".lower()
        return response
