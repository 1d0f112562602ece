"""How operations refuse. Pages, the API and commands each turn these into their own kind of message."""

from django.core.exceptions import ValidationError


class Conflict(Exception):
    """A record's id is already taken by different content."""


def invalid(field: str, message: str) -> ValidationError:
    return ValidationError({field: [message]})
