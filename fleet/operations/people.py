"""Accounts. People are never deleted, because records name them."""

from collections.abc import Iterable
from typing import Any

from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.models import Role, Site, User
from fleet.operations.access import require
from fleet.operations.audit import note_added, note_changed, note_event, state_of
from fleet.operations.checks import check_fields, tidy
from fleet.operations.lockouts import lift_lockout
from fleet.operations.names import save_named
from fleet.operations.passwords import check_new_password, password_link
from fleet.operations.tokens import revoke_token
from slewlog.errors import invalid

OWN_FIELDS = ("first_name", "last_name", "email", "units")
ADMIN_FIELDS = (*OWN_FIELDS, "username", "role")


def lock_people() -> None:
    """Changes to accounts happen one at a time. There may be no account yet, so the row held is their content type."""
    ContentType.objects.select_for_update().get_or_create(app_label="fleet", model="user")


def active_admins() -> QuerySet[User]:
    return User.objects.filter(role=Role.ADMIN, is_active=True)


def stored_username(typed: str) -> str:
    """Return the account's own spelling of a name typed in any case, or `typed` if there is no such account."""
    names = list(User.objects.values_list("username", flat=True))
    return typed if typed in names else next((name for name in names if name.casefold() == typed.casefold()), typed)


@transaction.atomic
def add_account(
    *,
    username: str,
    role: str,
    email: str = "",
    sites: Iterable[Site] = (),
    password: str | None = None,
    first_name: str = "",
    last_name: str = "",
    by: User | None = None,
) -> User:
    """For the command line, where nobody is logged in. Without a password, hand over a `password_link`."""
    lock_people()
    person = User(username=username, role=role, email=email, first_name=first_name, last_name=last_name)
    if password is not None:
        check_new_password(person, password)
    person.set_password(password)
    _save(person)
    person.sites.set(sites)
    note_added(by, person)
    return person


def create_person(user: User, **details: Any) -> User:
    require(user, Role.ADMIN)
    return add_account(**details, by=user)


@transaction.atomic
def update_person(user: User, person: User, *, sites: Iterable[Site] | None = None, **changes: str) -> User:
    require(user, Role.ADMIN)
    _hold(person)
    before = state_of(person)
    if changes.get("role", person.role) != Role.ADMIN:
        _keep_an_admin(person, "role")
    _change(person, changes, ADMIN_FIELDS)
    if sites is not None:
        person.sites.set(sites)
        person.forget_sites()
    note_changed(user, person, before)
    return person


@transaction.atomic
def update_own_account(user: User, **changes: str) -> User:
    _hold(user)
    before = state_of(user)
    _change(user, changes, OWN_FIELDS)
    note_changed(user, user, before)
    return user


@transaction.atomic
def deactivate_person(user: User, person: User) -> User:
    """Dropping the password ends their log-ins and password links, so reactivating brings none of them back."""
    require(user, Role.ADMIN)
    _hold(person)
    _keep_an_admin(person, "is_active")
    revoke_tokens(user, person)
    person.is_active = False
    person.set_unusable_password()
    person.save(update_fields=["is_active", "password"])
    note_event(user, person, "deactivated")
    return person


@transaction.atomic
def reactivate_person(user: User, person: User) -> User:
    require(user, Role.ADMIN)
    person.is_active = True
    person.save(update_fields=["is_active"])
    note_event(user, person, "reactivated")
    return person


def unlock_person(user: User, person: User) -> None:
    require(user, Role.ADMIN)
    lift_lockout(person)
    note_event(user, person, "unlocked")


@transaction.atomic
def revoke_tokens(user: User, person: User) -> None:
    require(user, Role.ADMIN)
    for token in person.tokens.filter(revoked_at=None):
        revoke_token(user, token)


def hand_over_link(user: User, person: User) -> str:
    require(user, Role.ADMIN)
    if not person.is_active:
        raise invalid("is_active", _("Reactivate this account first."))
    note_event(user, person, "password_link")
    return password_link(person)


def _hold(person: User) -> None:
    lock_people()
    person.refresh_from_db(from_queryset=User.objects.select_for_update(no_key=True))


def _keep_an_admin(person: User, field: str) -> None:
    if person.is_admin and person.is_active and not active_admins().exclude(pk=person.pk).exists():
        raise invalid(field, _("This is the last active admin. Make someone else an admin first."))


def _change(person: User, changes: dict[str, str], allowed: tuple[str, ...]) -> None:
    if unknown := changes.keys() - set(allowed):
        raise TypeError(f"Cannot change {', '.join(sorted(unknown))}")
    for field, value in changes.items():
        setattr(person, field, value)
    _save(person)


def _save(person: User) -> None:
    person.username = User.normalize_username(person.username.strip())
    person.email = User.objects.normalize_email(person.email.strip())
    person.first_name, person.last_name = tidy(person.first_name), tidy(person.last_name)
    check_fields(person)
    save_named(person, "username", User.objects.all(), _("This username is taken."))
