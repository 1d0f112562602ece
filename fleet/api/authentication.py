from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from fleet.models import ApiToken, User


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        usable = ApiToken.objects.select_related("user").filter(revoked_at=None, user__is_active=True)
        try:
            token = usable.get(digest=ApiToken.digest_of(key))
        except ApiToken.DoesNotExist:
            raise AuthenticationFailed(_("This token is not valid, or has been revoked.")) from None
        return token.user, token
