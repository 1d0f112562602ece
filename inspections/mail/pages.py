"""A person's mail settings and messages, and the admins' outbox."""

import re
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from fleet.exports.columns import list_response
from fleet.models import Role, User
from fleet.operations.access import require
from fleet.pages.base import form_page, page_of, posted, user_of
from fleet.pages.sites import zone_choices
from inspections.exports.lists import outbox_columns
from inspections.mail.operations import (
    MAX_ESCALATION_DAYS,
    give_up_message,
    queue_test_mail,
    retry_messages,
    set_mail_preferences,
)
from inspections.mail.people import digest_frequency, home_zone, preferences_of, zone_of
from inspections.models.mail import MailPreferences, Message
from slewlog.forms import Form

UNSENT = (Message.State.QUEUED, Message.State.FAILED)


class PreferencesForm(Form):
    digest = forms.ChoiceField(label=_("How often"), choices=MailPreferences.Digest.choices)
    hour = forms.TypedChoiceField(label=_("At"), coerce=int, choices=[(hour, f"{hour:02}:00") for hour in range(24)])
    weekday = forms.TypedChoiceField(label=_("If weekly, on"), coerce=int, choices=list(WEEKDAYS.items()))
    only_my_work = forms.BooleanField(
        label=_("Only the work that is assigned to me"),
        help_text=_("It looks a week ahead. Without the tick, you get all that is due at your sites."),
        required=False,
    )
    wear_alerts = forms.BooleanField(label=_("A bearing changes to Watch or Plan replacement"), required=False)
    loosening_alerts = forms.BooleanField(label=_("A wear limit is loosened"), required=False)
    escalations = forms.BooleanField(label=_("Tell me once about work that stays overdue"), required=False)
    escalate_after_days = forms.IntegerField(label=_("Days overdue"), min_value=1, max_value=MAX_ESCALATION_DAYS)
    monthly_fleet_report = forms.BooleanField(
        label=_("Mail me the fleet report every month"),
        help_text=_("A PDF of all your sites, on the 1st at the hour above. The first one comes when you save."),
        required=False,
    )

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data, initial=model_to_dict(preferences_of(user)) | {"digest": digest_frequency(user)})
        if not user.is_planner and not preferences_of(user).digest:
            self.initial["only_my_work"] = True
        zones = [("", _("As my first site (%s)") % home_zone(user)), *zone_choices()]
        self.fields["time_zone"] = forms.ChoiceField(label=_("Time zone"), choices=zones, required=False)
        if not user.is_manager:
            del self.fields["escalations"], self.fields["escalate_after_days"], self.fields["monthly_fleet_report"]
        if not user.is_planner:
            del self.fields["wear_alerts"], self.fields["loosening_alerts"]


def _context(user: User) -> dict[str, Any]:
    return {"sending": bool(settings.EMAIL_URL), "zone": zone_of(user)}


def preferences(request: HttpRequest) -> HttpResponse:
    user = user_of(request)

    def save(data: dict[str, Any]) -> str:
        set_mail_preferences(user, **data)
        messages.success(request, _("Your mail settings are saved."))
        return reverse("mail-preferences")

    return form_page(
        request,
        PreferencesForm(posted(request), user),
        save,
        "inspections/mail/preferences.html",
        title=_("My mail"),
        intro=user.email and _("Mail goes to %s.") % user.email,
        page=page_of(request, Message.objects.filter(recipient=user).defer("text", "html"), 20),
        **_context(user),
    )


def read(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    mail = get_object_or_404(Message.objects.all() if user.is_admin else Message.objects.filter(recipient=user), pk=pk)
    # Only our own addresses become links, and by path, so they work by whichever name the reader came.
    pieces = re.split(rf"({re.escape(settings.SLEWLOG_URL)}/[\w-][\w/-]*)", mail.text)
    parts = [(piece, place % 2 and piece.removeprefix(settings.SLEWLOG_URL)) for place, piece in enumerate(pieces)]
    can_retry = user.is_admin and settings.EMAIL_URL and mail.state in UNSENT
    context = {
        "mail": mail,
        "parts": parts,
        "can_retry": can_retry,
        "can_give_up": user.is_admin and mail.state in UNSENT,
        **_context(user),
    }
    return render(request, "inspections/mail/message.html", context)


def outbox(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require(user, Role.ADMIN)
    state = request.GET.get("state") if request.GET.get("state") in Message.State.values else ""
    rows = Message.objects.select_related("recipient").defer("text", "html")
    rows = rows.filter(state=state) if state else rows
    if download := list_response(request, "outbox", outbox_columns(zone_of(user)), rows):
        return download
    counts = dict(Message.objects.order_by().values_list("state").annotate(Count("pk")))
    context = {
        "page": page_of(request, rows),
        "state": state,
        "states": [(code, word, counts.get(code, 0)) for code, word in Message.State.choices],
        "unsent": any(code in counts for code in UNSENT),
    }
    return render(request, "inspections/mail/outbox.html", context | _context(user))


@require_POST
def retry(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    count = retry_messages(user_of(request), Message.objects.all() if pk is None else Message.objects.filter(pk=pk))
    messages.success(request, _("Messages to be tried again now: %s.") % count)
    return redirect("outbox")


@require_POST
def give_up(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    require(user, Role.ADMIN)
    mail = get_object_or_404(Message, pk=pk)
    give_up_message(user, mail)
    return redirect(mail)


@require_POST
def send_test(request: HttpRequest) -> HttpResponse:
    try:
        mail = queue_test_mail(user_of(request))
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect("outbox")
    if settings.EMAIL_URL:
        messages.success(request, _("The test mail is queued. Reload this page to see what the mail server said."))
    return redirect(mail)


urlpatterns = [
    path("account/mail/", preferences, name="mail-preferences"),
    path("mail/<int:pk>/", read, name="mail-message"),
    path("outbox/", outbox, name="outbox"),
    path("outbox/retry/", retry, name="outbox-retry"),
    path("outbox/<int:pk>/retry/", retry, name="outbox-retry"),
    path("outbox/<int:pk>/give-up/", give_up, name="outbox-give-up"),
    path("outbox/test/", send_test, name="outbox-test"),
]
