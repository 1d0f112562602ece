from django_filters.rest_framework import FilterSet
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.archiving import ArchivableResource
from fleet.api.base import RowSerializer, routes
from fleet.api.filters import FlagFilter, TextFilter
from fleet.models import Site
from fleet.operations.archiving import archive_site, restore_site
from fleet.operations.deleting import delete_site
from fleet.operations.sites import create_site, update_site


class SiteSerializer(RowSerializer):
    class Meta:
        model = Site
        fields = ["id", "name", "time_zone", "owner", "phone", "archived_at", "archived_reason"]
        extra_kwargs = {
            "time_zone": {"help_text": "By its name, such as Europe/Amsterdam. UTC if left out."},
            "phone": {"help_text": "The number that the tablet gives when a machine must stop."},
        }


class SiteFilter(FilterSet):
    name = TextFilter(lookup_expr="iexact")
    archived = FlagFilter("archived_at", "isnull", exclude=True, help_text="Archived ones are listed unless false.")


class Sites(ArchivableResource):
    """The sites that you can see. Whoever creates a site can see it."""

    queryset = Site.objects.all()
    serializer_class = SiteSerializer
    filterset_class = SiteFilter
    archiving, restoring, deleting = archive_site, restore_site, delete_site

    def create(self, request: Request) -> Response:
        return self.answer(create_site(self.user, **self.body()), created=True)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.answer(update_site(self.user, self.get_object(), **self.body()))


urlpatterns = routes("sites", Sites)
