"""Secrets that Slewlog must be able to use again. Their key comes from the secret key, which no backup holds."""

from base64 import urlsafe_b64encode
from typing import Any

from django.utils.crypto import salted_hmac


class OtherKey(Exception):
    """The secret was stored under another secret key, as after a restore into a new data folder."""


def encrypt(secret: str) -> str:
    return _cipher().encrypt(secret.encode()).decode() if secret else ""


def decrypt(stored: str) -> str:
    from cryptography.fernet import InvalidToken

    try:
        return _cipher().decrypt(stored).decode() if stored else ""
    except InvalidToken:
        raise OtherKey from None


def _cipher() -> Any:
    from cryptography.fernet import Fernet  # 6 MB that only feeds and webhooks need

    return Fernet(urlsafe_b64encode(salted_hmac("slewlog.encryption", "key", algorithm="sha256").digest()))
