import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client

from fleet.models import ApiToken, User
from fleet.operations import people
from fleet.operations.tokens import issue_token


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("username", "FÖRMAN"),
        ("username", "two words"),
        ("username", ""),
        ("role", "boss"),
        ("email", "nowhere"),
        ("password", "short"),
    ],
)
def test_a_bad_account_is_refused_by_field(db, field, value):
    assert not people.add_account(username="förman", role="planner").has_usable_password()
    with pytest.raises(ValidationError) as refusal:
        people.add_account(**{"username": "fitter", "role": "technician", field: value})
    assert list(refusal.value.message_dict) == [field]


@pytest.mark.parametrize(
    "name",
    ["update_person", "deactivate_person", "reactivate_person", "unlock_person", "revoke_tokens", "hand_over_link"],
)
def test_operations_are_for_admins(manager, technician, name):
    with pytest.raises(PermissionDenied):
        getattr(people, name)(manager, technician)


def test_pages_are_for_admins(login, manager):
    ends = ["", "password-link/", "unlock/", "revoke-tokens/", "deactivate/", "reactivate/"]
    addresses = ["/people/", "/people/new/", *(f"/people/{manager.pk}/{end}" for end in ends)]
    assert {login(manager).post(address).status_code for address in addresses} == {403}


def test_a_new_person_gets_a_link_on_the_public_address(login, admin, site, settings):
    settings.SLEWLOG_URL = "https://slewlog.example.org"
    response = login(admin).post("/people/new/", {"username": "fitter", "role": "planner", "sites": [site.pk]})
    fitter = User.objects.get(username="fitter")
    assert (fitter.role, fitter.site_ids) == ("planner", {site.pk})
    link = response.context["secret"]
    assert link.startswith("https://slewlog.example.org/password/")
    assert "no-store" in response["Cache-Control"]
    assert "fitter" in Client().get(link).text
    assert "is taken" in login(admin).post("/people/new/", {"username": "Fitter", "role": "planner"}).text


def test_editing_changes_role_and_sites(login, admin, technician, other_site):
    login(admin).post(f"/people/{technician.pk}/", {"username": "fitter", "role": "manager", "sites": [other_site.pk]})
    saved = User.objects.get(pk=technician.pk)
    assert (saved.username, saved.role, saved.site_ids) == ("fitter", "manager", {other_site.pk})


def test_the_last_active_admin_stays(login, admin):
    people.deactivate_person(admin, people.add_account(username="former", role="admin"))
    client = login(admin)
    assert "last active admin" in client.post(f"/people/{admin.pk}/", {"username": "admin", "role": "manager"}).text
    assert "last active admin" in client.post(f"/people/{admin.pk}/deactivate/").text
    assert list(people.active_admins()) == [admin]


def test_deactivating_ends_log_ins_and_tokens_for_good(login, admin, technician):
    client = login(technician)
    issue_token(technician, name="feed")
    people.reactivate_person(admin, people.deactivate_person(admin, technician))
    assert client.get("/sites/").status_code == 302
    assert technician.tokens.get().revoked_at


def test_own_settings_do_not_include_the_role(login, technician):
    login(technician).post("/account/", {"first_name": "Night shift", "units": "imperial", "role": "admin"})
    technician.refresh_from_db()
    assert (technician.first_name, technician.units, technician.role) == ("Night shift", "imperial", "technician")


def test_a_token_is_shown_once_and_revoked_by_its_owner(login, technician, planner):
    secret = login(technician).post("/account/tokens/new/", {"name": "<b>feed"}).context["secret"]
    token = technician.tokens.get(digest=ApiToken.digest_of(secret))
    page = login(technician).get("/account/").text
    assert "&lt;b&gt;feed" in page
    assert secret not in page
    assert login(planner).post(f"/account/tokens/{token.pk}/revoke/").status_code == 404
    login(technician).post(f"/account/tokens/{token.pk}/revoke/")
    assert technician.tokens.get().revoked_at
