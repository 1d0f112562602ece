"""People see only their sites. Every edge starts from `Model.objects.for_user(user)`."""

from typing import ClassVar, Self, TypeVar

from django.db import models

from fleet.models.people import User

Row = TypeVar("Row", bound="Scoped")


class ScopedQuerySet(models.QuerySet[Row]):
    def for_user(self, user: User) -> Self:
        return self.all() if user.is_admin else self.filter(**{f"{self.model.site_path}__in": user.site_ids})


class Scoped(models.Model):
    site_path: ClassVar[str]  # the lookup from this model to its site's id

    objects = ScopedQuerySet.as_manager()

    class Meta:
        abstract = True
