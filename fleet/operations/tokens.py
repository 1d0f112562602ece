import secrets

from django.utils import timezone

from fleet.models import ApiToken, Role, User
from fleet.operations.access import require
from fleet.operations.audit import note_event
from fleet.operations.checks import check_fields, tidy


def issue_token(user: User, *, name: str) -> str:
    """The token itself is returned this once and never stored."""
    token = secrets.token_hex(20)
    row = ApiToken(user=user, name=tidy(name), digest=ApiToken.digest_of(token))
    check_fields(row)
    row.save()
    note_event(user, user, "token_issued", name=row.name)
    return token


def revoke_token(user: User, token: ApiToken) -> None:
    if token.user_id != user.pk:
        require(user, Role.ADMIN)
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        note_event(user, token.user, "token_revoked", name=token.name)
