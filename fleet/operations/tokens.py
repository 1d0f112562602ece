import secrets

from django.utils import timezone

from fleet.models import ApiToken, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, tidy


def issue_token(user: User, *, name: str) -> str:
    """The token itself is returned this once and never stored."""
    token = secrets.token_hex(20)
    row = ApiToken(user=user, name=tidy(name), digest=ApiToken.digest_of(token))
    check_fields(row)
    row.save()
    return token


def revoke_token(user: User, token: ApiToken) -> None:
    if token.user_id != user.pk:
        require(user, Role.ADMIN)
    ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())
