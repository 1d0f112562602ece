from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Case, Count, Q, When
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from fleet.models import Machine, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, page_of, posted, user_of
from inspections.mail.people import zone_of
from inspections.models.telematics import FeedRow, MeterFeed
from inspections.telematics.notices import mail_new_trouble
from inspections.telematics.operations.feeds import LONGEST_SECRET, SECRETS, add_feed, change_feed, remove_feed
from inspections.telematics.operations.matches import confirm_match, machines_in_use, suggestions, undo_match
from inspections.telematics.operations.pulls import pull_feed, try_feed
from inspections.telematics.operations.readings import settle_rows
from slewlog.errors import invalid
from slewlog.forms import Form

MOST_UNLISTED = 50


def _secret_field(label: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, max_length=LONGEST_SECRET, required=False, strip=False, widget=widget)


class FeedForm(Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("Each of its readings is marked with this."))
    url = forms.CharField(
        label=_("Address of the first page"),
        max_length=1000,
        help_text=_("It usually ends in /Fleet/1. Some providers count their pages from 0."),
    )
    username = forms.CharField(
        label=_("User name"), max_length=200, required=False, widget=forms.TextInput({"autocomplete": "off"})
    )
    password = _secret_field(_("Password"))
    token_url = forms.CharField(label=_("Token address"), max_length=1000, required=False)
    client_id = forms.CharField(label=_("Client id"), max_length=200, required=False)
    client_secret = _secret_field(_("Client secret"))
    scope = forms.CharField(label=_("Scope"), max_length=500, required=False)
    enabled = forms.BooleanField(label=_("Pull it every day"), initial=True, required=False)


class MachineField(forms.ModelChoiceField):
    def label_from_instance(self, machine: Machine) -> str:
        return " · ".join(filter(None, (machine.site.name, machine.tag, machine.make_and_model, machine.serial)))


class MatchForm(Form):
    def __init__(self, data: Any, row: FeedRow) -> None:
        super().__init__(data, initial={"machine": row.machine_id})
        machines = machines_in_use().select_related("site").order_by("site__name", "tag")
        self.fields["machine"] = MachineField(
            machines,
            label=_("Machine"),
            required=False,
            empty_label=_("None of ours"),
            help_text=_("Its telematics id is set from this row, and the row's hours are recorded now."),
        )


def _feed(request: HttpRequest, pk: int) -> MeterFeed:
    require(user_of(request), Role.ADMIN)
    return get_object_or_404(MeterFeed, pk=pk)


def feeds(request: HttpRequest) -> HttpResponse:
    require(user_of(request), Role.ADMIN)
    rows = MeterFeed.objects.annotate(
        row_count=Count("rows"),
        matched=Count("rows", filter=Q(rows__machine__isnull=False)),
        problems=Count("rows", filter=Q(rows__state__in=FeedRow.PROBLEMS)),
    )
    unlisted = machines_in_use().exclude(telematics_id="").filter(feed_rows=None).select_related("site")
    context = {"feeds": rows.order_by("name"), "unlisted": unlisted[:MOST_UNLISTED], "unlisted_count": unlisted.count()}
    with timezone.override(zone_of(user_of(request))):
        return render(request, "inspections/telematics/list.html", context)


def add(request: HttpRequest) -> HttpResponse:
    require(user_of(request), Role.ADMIN)

    def save(data: dict[str, Any]) -> MeterFeed:
        if MeterFeed.objects.filter(url=data["url"], name=data["name"]).exists():  # the form was sent twice
            raise invalid(
                "name", gettext("This feed has already been added. To add a second one, give it another name.")
            )
        return add_feed(user_of(request), will_test=True, **data)

    form, template = FeedForm(posted(request)), "inspections/telematics/form.html"
    return form_page(request, form, save, template, title=_("Add a meter feed"), back=reverse("meter-feeds"))


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    feed = _feed(request, pk)
    form = FeedForm(posted(request), initial=model_to_dict(feed))
    for secret in SECRETS:
        if getattr(feed, f"encrypted_{secret}"):
            form.fields[secret].help_text = _("One is stored. Leave this empty to keep it.")

    def save(data: dict[str, Any]) -> MeterFeed:
        changes = {name: value for name, value in data.items() if value or name not in SECRETS}
        return change_feed(user_of(request), feed, **changes)

    return form_page(request, form, save, "inspections/telematics/form.html", title=_("Edit the feed"), about=feed)


def feed_page(request: HttpRequest, pk: int) -> HttpResponse:
    feed, zone = _feed(request, pk), zone_of(user_of(request))
    urgency = Case(When(state__in=FeedRow.PROBLEMS, then=0), When(machine=None, then=1), default=2)
    page = page_of(request, feed.rows.select_related("machine__site").order_by(urgency, "make", "equipment_id", "pk"))
    suggested = suggestions([row for row in page if not row.machine_id])
    context = {"feed": feed, "page": page, "rows": [(row, suggested.get(row.pk)) for row in page], "zone": zone}
    with timezone.override(zone):
        return render(request, "inspections/telematics/feed.html", context)


def match(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    require(user, Role.ADMIN)
    row = get_object_or_404(FeedRow.objects.select_related("feed"), pk=pk)
    form = MatchForm(posted(request), row)
    if form.is_valid():
        try:
            if machine := form.cleaned_data["machine"]:
                confirm_match(user, row, machine)
                words = _("The feed's row %(row)s is matched to the machine %(machine)s.")
                messages.success(request, words % {"row": row, "machine": machine})
            else:
                undo_match(user, row)
        except ValidationError as refusal:
            form.add_refusal(refusal)
        else:
            # The stored hours are used, because the provider may refuse another call so soon.
            settle_rows(row.feed, record=row.feed.enabled, only=row)
            mail_new_trouble(row.feed)
            return redirect(row.feed)
    context = {"form": form, "row": row, "title": _("Which machine is this?"), "about": row.feed}
    return render(request, "inspections/telematics/match.html", context | {"submit": _("Confirm")})


@require_POST
def test(request: HttpRequest, pk: int) -> HttpResponse:
    feed = _feed(request, pk)
    try_feed(user_of(request), feed)
    if not feed.error:
        messages.success(request, _("The feed works. Machines in it: %s.") % feed.rows.filter(listed=True).count())
    return redirect(feed)


@require_POST
def pull(request: HttpRequest, pk: int) -> HttpResponse:
    feed = _feed(request, pk)
    recorded = pull_feed(user_of(request), feed)
    if recorded or not feed.error:
        messages.success(request, _("New readings: %s.") % recorded)
    return redirect(feed)


def remove(request: HttpRequest, pk: int) -> HttpResponse:
    feed = _feed(request, pk)

    def act(data: dict[str, Any]) -> str:
        remove_feed(user_of(request), feed)
        return reverse("meter-feeds")

    title, intro = _("Remove the feed"), _("Its readings stay. Its machines' meters must be read by hand from now on.")
    return form_page(request, Form(posted(request)), act, title=title, intro=intro, submit=title, about=feed)


urlpatterns = [
    path("meter-feeds/", feeds, name="meter-feeds"),
    path("meter-feeds/new/", add, name="meter-feed-new"),
    path("meter-feeds/<int:pk>/", feed_page, name="meter-feed"),
    path("meter-feeds/<int:pk>/edit/", edit, name="meter-feed-edit"),
    path("meter-feeds/<int:pk>/test/", test, name="meter-feed-test"),
    path("meter-feeds/<int:pk>/pull/", pull, name="meter-feed-pull"),
    path("meter-feeds/<int:pk>/remove/", remove, name="meter-feed-remove"),
    path("meter-feeds/rows/<int:pk>/", match, name="meter-feed-match"),
]
