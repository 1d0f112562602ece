from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count, Max, Q
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from fleet.models import Role
from fleet.operations.access import require
from fleet.pages.base import form_page, page_of, posted, user_of
from inspections.mail.people import zone_of
from inspections.models.webhooks import EVENTS, Delivery, Webhook
from inspections.webhooks import operations
from slewlog.forms import Form

UNSENT = (Delivery.State.QUEUED, Delivery.State.FAILED)


class WebhookForm(Form):
    url = forms.CharField(label=_("Address"), max_length=1000, help_text=_("Slewlog posts each event to it."))
    name = forms.CharField(label=_("Name"), max_length=100, required=False)
    events = forms.MultipleChoiceField(
        label=_("Send an event when"), choices=EVENTS, initial=list(EVENTS), widget=forms.CheckboxSelectMultiple
    )
    enabled = forms.BooleanField(
        label=_("Switched on"),
        help_text=_("What happens while it is paused is not sent later."),
        initial=True,
        required=False,
    )


def _webhook(request: HttpRequest, pk: int) -> Webhook:
    require(user_of(request), Role.ADMIN)
    return get_object_or_404(Webhook, pk=pk)


def _secret_page(request: HttpRequest, webhook: Webhook, secret: str) -> HttpResponse:
    context = {
        "title": _("The secret of %s") % webhook,
        "secret": secret,
        "text": _("Give it to the receiving system. With it, any Standard Webhooks library checks the signatures."),
        "back": webhook.get_absolute_url(),
    }
    return render(request, "fleet/shown_once.html", context)


def webhooks(request: HttpRequest) -> HttpResponse:
    require(user_of(request), Role.ADMIN)
    rows = Webhook.objects.annotate(
        unsent=Count("deliveries", filter=Q(deliveries__state__in=UNSENT)), last_sent_at=Max("deliveries__sent_at")
    )
    with timezone.override(zone_of(user_of(request))):
        return render(request, "inspections/webhooks/list.html", {"webhooks": rows.order_by("pk")})


@never_cache
def add(request: HttpRequest) -> HttpResponse:
    require(user_of(request), Role.ADMIN)
    form = WebhookForm(posted(request))
    # Reloading the secret's page sends the form again, and a twin would deliver every event twice.
    if form.is_valid() and Webhook.objects.filter(url=form.cleaned_data["url"], name=form.cleaned_data["name"]):
        form.add_error("name", _("This webhook has already been added. To add a second one, give it another name."))
    if form.is_valid():
        try:
            return _secret_page(request, *operations.add_webhook(user_of(request), **form.cleaned_data))
        except ValidationError as refusal:
            form.add_refusal(refusal)
    return render(request, "form.html", {"form": form, "title": _("Add a webhook"), "back": reverse("webhooks")})


def webhook_page(request: HttpRequest, pk: int) -> HttpResponse:
    webhook, zone = _webhook(request, pk), zone_of(user_of(request))
    unsent = webhook.deliveries.filter(state__in=UNSENT)
    context = {
        "webhook": webhook,
        "events": [EVENTS[event] for event in webhook.events],
        "page": page_of(request, unsent if "unsent" in request.GET else webhook.deliveries.all()),
        "unsent": unsent.count(),
        "only_unsent": "unsent" in request.GET,
        "zone": zone,
    }
    with timezone.override(zone):
        return render(request, "inspections/webhooks/webhook.html", context)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _webhook(request, pk)
    form = WebhookForm(posted(request), initial=model_to_dict(webhook))

    def save(data: dict[str, Any]) -> Webhook:
        return operations.change_webhook(user_of(request), webhook, **data)

    return form_page(request, form, save, title=_("Edit the webhook"), about=webhook)


@never_cache
def new_secret(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _webhook(request, pk)
    if request.method == "POST":
        return _secret_page(request, webhook, operations.renew_secret(user_of(request), webhook))
    intro = _("The old secret ends at once. Events that the receiver refuses until it has the new one are retried.")
    title = _("Make a new secret")
    return render(request, "form.html", {"title": title, "intro": intro, "submit": title, "about": webhook})


def remove(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _webhook(request, pk)

    def act(data: dict[str, Any]) -> str:
        operations.remove_webhook(user_of(request), webhook)
        return reverse("webhooks")

    title, intro = _("Remove the webhook"), _("Its deliveries go with it, including those that have not been sent.")
    return form_page(request, Form(posted(request)), act, title=title, intro=intro, submit=title, about=webhook)


@require_POST
def send_test(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _webhook(request, pk)
    operations.queue_ping(user_of(request), webhook)
    messages.success(request, _("The test event is queued. Reload this page to see what the server said."))
    return redirect(webhook)


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = _webhook(request, pk)
    count = operations.retry_deliveries(user_of(request), webhook)
    messages.success(request, _("Events to be tried again now: %s.") % count)
    return redirect(webhook)


urlpatterns = [
    path("webhooks/", webhooks, name="webhooks"),
    path("webhooks/new/", add, name="webhook-new"),
    path("webhooks/<int:pk>/", webhook_page, name="webhook"),
    path("webhooks/<int:pk>/edit/", edit, name="webhook-edit"),
    path("webhooks/<int:pk>/secret/", new_secret, name="webhook-secret"),
    path("webhooks/<int:pk>/remove/", remove, name="webhook-remove"),
    path("webhooks/<int:pk>/test/", send_test, name="webhook-test"),
    path("webhooks/<int:pk>/retry/", retry, name="webhook-retry"),
]
