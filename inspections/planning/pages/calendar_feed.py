from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseNotFound
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from fleet.pages.base import user_of
from inspections.models.planning import CalendarFeed
from inspections.planning.operations.calendar_feeds import find_feed, issue_feed, revoke_feed
from inspections.planning.plan_feed import HORIZON_DAYS, feed_calendar


@never_cache
def feed_settings(request: HttpRequest) -> HttpResponse:
    user, address = user_of(request), ""
    if "revoke" in request.POST:
        revoke_feed(user)
        messages.success(request, _("The address no longer works."))
        return redirect("calendar-feed")
    if request.method == "POST":
        secret = issue_feed(user, only_mine="only_mine" in request.POST)
        address = settings.SLEWLOG_URL + reverse("calendar-file", args=[secret])
    context = {"feed": CalendarFeed.objects.filter(user=user).first(), "address": address, "days": HORIZON_DAYS}
    return render(request, "inspections/planning/calendar_feed.html", context)


@login_not_required
@require_safe
@never_cache
def feed_file(request: HttpRequest, secret: str) -> HttpResponse:
    feed = find_feed(secret)
    if feed is None:
        return HttpResponseNotFound(_("There is no calendar at this address."), content_type="text/plain")
    return HttpResponse(feed_calendar(feed, timezone.now()), content_type="text/calendar; charset=utf-8")


urlpatterns = [
    path("account/calendar/", feed_settings, name="calendar-feed"),
    path("calendar/<slug:secret>.ics", feed_file, name="calendar-file"),
]
