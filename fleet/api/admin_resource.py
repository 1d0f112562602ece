from typing import Any

from rest_framework.request import Request

from fleet.api.base import Resource
from fleet.models import Role
from fleet.operations.access import require


class AdminResource(Resource):
    """Belongs to no site, and only admins may even read it."""

    queryset: Any
    writer = Role.ADMIN

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        require(self.user, Role.ADMIN)

    def get_queryset(self) -> Any:
        return self.queryset.all()
