from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.admin_resource import AdminResource
from fleet.api.base import RowSerializer, routes
from inspections.models.telematics import FeedRow, MeterFeed
from inspections.telematics.operations.feeds import LONGEST_SECRET, add_feed, change_feed, remove_feed
from inspections.telematics.operations.pulls import pull_feed, try_feed
from slewlog.api.fields import Number


def _secret() -> serializers.CharField:
    return serializers.CharField(
        max_length=LONGEST_SECRET,
        write_only=True,
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="It is never given back.",
    )


class MeterFeedSerializer(RowSerializer):
    password = _secret()
    client_secret = _secret()
    state = serializers.ChoiceField(["new", "ok", "waiting", "failing", "paused"], read_only=True)

    class Meta:
        model = MeterFeed
        fields = [
            *("id", "name", "url", "enabled", "username", "password", "token_url", "client_id", "client_secret"),
            *("scope", "state", "error", "tried_at", "pulled_at", "next_pull_at"),
        ]
        extra_kwargs = {
            "url": {"help_text": "The first page, such as https://provider.example/Fleet/1."},
            "username": {"help_text": "For HTTP Basic or, with `token_url`, for OAuth's password grant."},
            "token_url": {"help_text": "For OAuth 2. Without `username`, the grant is by client credentials."},
        }


class FeedRowSerializer(RowSerializer):
    hours = Number(read_only=True, allow_null=True)

    class Meta:
        model = FeedRow
        fields = [
            *("id", "make", "model", "pin", "serial", "equipment_id", "listed"),
            *("hours", "hours_at", "has_own_time", "machine", "state", "detail"),
        ]


class FeedOutcomeSerializer(MeterFeedSerializer):
    recorded = serializers.IntegerField(read_only=True, help_text="The number of new readings.")
    row_count = serializers.IntegerField(read_only=True)
    problems = FeedRowSerializer(many=True, read_only=True, help_text="The first 100 rows that need a person.")

    class Meta(MeterFeedSerializer.Meta):
        fields = [*MeterFeedSerializer.Meta.fields, "recorded", "row_count", "problems"]


class MeterFeeds(AdminResource):
    """ISO 15143-3 feeds of operating hours, pulled daily. For admins.

    A row belongs to the machine whose `telematics_id` is its PIN, serial number or equipment id.
    """

    queryset = MeterFeed.objects.all()
    serializer_class = MeterFeedSerializer

    def create(self, request: Request) -> Response:
        return self.answer(add_feed(self.user, **self.body()), created=True)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.answer(change_feed(self.user, self.get_object(), **self.body()))

    def destroy(self, request: Request, pk: str) -> Response:
        remove_feed(self.user, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses=FeedOutcomeSerializer)
    @action(detail=True, methods=["post"])
    def pull(self, request: Request, pk: str) -> Response:
        """Pull the feed now. A provider's failure is a 200 too: see `state` and `error`."""
        return self._outcome(pull_feed(self.user, self.get_object()))

    @extend_schema(request=None, responses=FeedOutcomeSerializer)
    @action(detail=True, methods=["post"])
    def test(self, request: Request, pk: str) -> Response:
        """Read the feed and keep its rows, but record nothing."""
        try_feed(self.user, self.get_object())
        return self._outcome(0)

    @extend_schema(responses=FeedRowSerializer(many=True))
    @action(detail=True)
    def rows(self, request: Request, pk: str) -> Response:
        """What the feed last said of each machine, and what became of that."""
        page = self.paginate_queryset(self.get_object().rows.all())
        return self.get_paginated_response(FeedRowSerializer(page, many=True).data)

    def _outcome(self, recorded: int) -> Response:
        feed = self.get_object()
        problems = FeedRowSerializer(feed.rows.filter(state__in=FeedRow.PROBLEMS)[:100], many=True).data
        outcome = {"recorded": recorded, "row_count": feed.rows.filter(listed=True).count(), "problems": problems}
        return Response({**self.show(feed.pk), **outcome})


urlpatterns = routes("meter-feeds", MeterFeeds)
