from typing import Any

from django.utils.translation import gettext as _
from django_filters.rest_framework import ChoiceFilter

from fleet.api.base import Reference, routes
from fleet.api.filters import IdFilter
from fleet.api.records import BOOKKEEPING, RecordFilter, Records, RecordSerializer
from fleet.models import Bearing, Record, Site
from inspections.models import ChosenInterval
from inspections.upkeep.labels import TASKS
from inspections.upkeep.operations.intervals import choose_interval
from slewlog.api.fields import WholeNumber
from slewlog.errors import invalid


class IntervalSerializer(RecordSerializer):
    site = Reference(Site, required=False, allow_null=True)
    bearing = Reference(Bearing, required=False, allow_null=True)
    hours = WholeNumber(required=False, allow_null=True)
    months = WholeNumber(required=False)
    days = WholeNumber(required=False)

    class Meta:
        model = ChosenInterval
        fields = ["id", "site", "bearing", "task", "hours", "months", "days", "fixed_from", "source", *BOOKKEEPING]


class IntervalFilter(RecordFilter):
    site = IdFilter(help_text="Those chosen for the whole site.")
    bearing = IdFilter(help_text="Those chosen for this one bearing.")
    task = ChoiceFilter(choices=list(TASKS.items()))


class Intervals(Records):
    """Intervals that replace the maker's, for a `bearing` or a whole `site`. A bearing's own wins.

    With `fixed_from`, work is due on that date and then every `months` or `days`, whenever it was last done.
    """

    queryset = ChosenInterval.objects.all()
    filterset_class = IntervalFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        site, bearing = fields.pop("site", None), fields.pop("bearing", None)
        if (site is None) == (bearing is None):
            raise invalid("bearing", _("Give either a bearing or a site."))
        return choose_interval(self.user, site or bearing, **fields)


urlpatterns = routes("intervals", Intervals)
