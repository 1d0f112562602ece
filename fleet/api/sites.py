from django_filters.rest_framework import FilterSet
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import Resource, RowSerializer, routes
from fleet.api.filters import TextFilter
from fleet.models import Site
from fleet.operations.sites import create_site, update_site


class SiteSerializer(RowSerializer):
    class Meta:
        model = Site
        fields = ["id", "name", "time_zone", "owner", "phone"]
        extra_kwargs = {
            "time_zone": {"help_text": "By its name, such as Europe/Amsterdam. UTC if left out."},
            "phone": {"help_text": "The number that the tablet gives when a machine must stop."},
        }


class SiteFilter(FilterSet):
    name = TextFilter(lookup_expr="iexact")


class Sites(Resource):
    """The sites that you can see. Whoever creates a site can see it."""

    queryset = Site.objects.all()
    serializer_class = SiteSerializer
    filterset_class = SiteFilter

    def create(self, request: Request) -> Response:
        return self.answer(create_site(self.user, **self.body()), created=True)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.answer(update_site(self.user, self.get_object(), **self.body()))


urlpatterns = routes("sites", Sites)
