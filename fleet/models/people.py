import hashlib
from functools import cached_property

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from slewlog.units import IMPERIAL, METRIC


class Role(models.TextChoices):
    """Each role can do all that the ones before it can."""

    TECHNICIAN = "technician", _("Technician")
    PLANNER = "planner", _("Planner")
    MANAGER = "manager", _("Manager")
    ADMIN = "admin", _("Admin")


_RANKS = {role: rank for rank, role in enumerate(Role.values)}


class User(AbstractUser):
    role = models.CharField(max_length=20, choices=Role, default=Role.TECHNICIAN)
    units = models.CharField(max_length=10, choices={METRIC: _("Metric"), IMPERIAL: _("Imperial")}, default=METRIC)
    sites = models.ManyToManyField("fleet.Site", related_name="people", blank=True)

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def is_at_least(self, role: str) -> bool:
        return _RANKS[self.role] >= _RANKS[role]

    @property
    def is_planner(self) -> bool:
        return self.is_at_least(Role.PLANNER)

    @property
    def is_manager(self) -> bool:
        return self.is_at_least(Role.MANAGER)

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

    @cached_property
    def site_ids(self) -> frozenset[int]:
        """The sites given to this person. Admins see every site, whatever is here."""
        return frozenset(User.sites.through.objects.filter(user_id=self.pk).values_list("site_id", flat=True))

    def forget_sites(self) -> None:
        self.__dict__.pop("site_ids", None)

    def sees_site(self, site_id: int) -> bool:
        return self.is_admin or site_id in self.site_ids


class ApiToken(models.Model):
    """Only a digest is kept, so a copy of the database gives nobody access."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True, blank=True)

    @staticmethod
    def digest_of(token: str) -> str:
        return hashlib.sha256(token.encode()).hexdigest()
