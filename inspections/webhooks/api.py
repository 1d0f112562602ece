from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.admin_resource import AdminResource
from fleet.api.base import RowSerializer, routes
from inspections.models.webhooks import EVENTS, Delivery, Webhook
from inspections.webhooks import operations


class WebhookSerializer(RowSerializer):
    events = serializers.ListField(
        child=serializers.ChoiceField(list(EVENTS)), required=False, help_text="All of them if left out."
    )
    state = serializers.ChoiceField(["ok", "waiting", "failing", "paused"], read_only=True)

    class Meta:
        model = Webhook
        fields = ["id", "name", "url", "events", "enabled", "state", "error"]


class WebhookWithSecretSerializer(WebhookSerializer):
    secret = serializers.CharField(read_only=True, help_text="It is given only in this answer.")

    class Meta(WebhookSerializer.Meta):
        fields = [*WebhookSerializer.Meta.fields, "secret"]


class DeliverySerializer(RowSerializer):
    class Meta:
        model = Delivery
        fields = [
            *("id", "message_id", "event", "body", "created_at"),
            *("state", "attempts", "retry_at", "last_error", "sent_at"),
        ]


class Webhooks(AdminResource):
    """Addresses that are sent events, signed as Standard Webhooks specifies. For admins."""

    queryset = Webhook.objects.all()
    serializer_class = WebhookSerializer

    @extend_schema(responses={201: WebhookWithSecretSerializer})
    def create(self, request: Request) -> Response:
        return self._with_secret(*operations.add_webhook(self.user, **self.body()), status.HTTP_201_CREATED)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.answer(operations.change_webhook(self.user, self.get_object(), **self.body()))

    def destroy(self, request: Request, pk: str) -> Response:
        operations.remove_webhook(self.user, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses=WebhookWithSecretSerializer)
    @action(detail=True, methods=["post"], url_path="new-secret")
    def new_secret(self, request: Request, pk: str) -> Response:
        """Replace the secret. The old one signs nothing more."""
        webhook = self.get_object()
        return self._with_secret(webhook, operations.renew_secret(self.user, webhook), status.HTTP_200_OK)

    @extend_schema(request=None, responses={202: DeliverySerializer})
    @action(detail=True, methods=["post"])
    def test(self, request: Request, pk: str) -> Response:
        """Queue a `ping` event."""
        delivery = operations.queue_ping(self.user, self.get_object())
        return Response(DeliverySerializer(delivery).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Have the deliveries that wait or were given up tried now."""
        webhook = self.get_object()
        operations.retry_deliveries(self.user, webhook)
        return self.answer(webhook)

    @extend_schema(responses=DeliverySerializer(many=True))
    @action(detail=True)
    def deliveries(self, request: Request, pk: str) -> Response:
        """Those of the last 30 days, newest first."""
        page = self.paginate_queryset(self.get_object().deliveries.all())
        return self.get_paginated_response(DeliverySerializer(page, many=True).data)

    def _with_secret(self, webhook: Webhook, secret: str, code: int) -> Response:
        return Response({**self.show(webhook.pk), "secret": secret}, code, headers={"Cache-Control": "no-store"})


urlpatterns = routes("webhooks", Webhooks)
