from rest_framework.test import APIClient

from fleet.operations.tokens import revoke_token
from tests import build


def test_a_token_names_its_owner(planner, site, other_site):
    me = build.api(planner).get("/api/v1/me/").json()
    assert (me["username"], me["role"], me["sites"]) == ("planner", "planner", [site.pk])


def test_a_revoked_token_is_refused(planner):
    api = build.api(planner)
    revoke_token(planner, planner.tokens.get())
    assert api.get("/api/v1/me/").status_code == 401


def test_an_inactive_persons_token_is_refused(planner):
    api = build.api(planner)
    planner.is_active = False
    planner.save()
    assert api.get("/api/v1/me/").status_code == 401


def test_a_log_in_reads_but_needs_the_csrf_token_to_write(planner):
    client = APIClient(enforce_csrf_checks=True)
    client.force_login(planner, backend="django.contrib.auth.backends.ModelBackend")
    assert client.get("/api/v1/docs/", HTTP_ACCEPT="text/html").status_code == 200
    assert client.post("/api/v1/sites/", {"name": "West"}).status_code == 403
    csrf = client.cookies["csrftoken"].value
    assert client.post("/api/v1/sites/", {"name": "West"}, HTTP_X_CSRFTOKEN=csrf).status_code == 201
