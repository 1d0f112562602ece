"""Names that must be unique, whatever their case."""

from django.db import IntegrityError, models, transaction

from slewlog.errors import invalid


def save_named(row: models.Model, field: str, rivals: models.QuerySet, message: str) -> None:
    # SQLite folds case in ASCII only, so names are compared here; the constraint settles a race.
    name = getattr(row, field).casefold()
    if any(other.casefold() == name for other in rivals.exclude(pk=row.pk).values_list(field, flat=True)):
        raise invalid(field, message)
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError:
        raise invalid(field, message) from None
