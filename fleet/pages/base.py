"""What every page shares: the user, scoped look-ups, and forms that call an operation."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.paginator import Page, Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from fleet.models import Scoped, User
from slewlog.errors import Conflict
from slewlog.forms import Form
from slewlog.pdf import PdfUnavailable
from slewlog.units import METRIC

Row = TypeVar("Row", bound=Scoped)
PAGE_SIZE = 50


def page_context(request: HttpRequest) -> dict[str, Any]:
    return {"units": getattr(getattr(request, "user", None), "units", METRIC), "demo": settings.SLEWLOG_DEMO}


def user_of(request: HttpRequest) -> User:
    """LoginRequiredMiddleware has already turned anonymous visitors away."""
    return cast(User, request.user)


def visible(request: HttpRequest, model: type[Row], pk: Any, *related: str) -> Row:
    """Another site's object is a 404."""
    rows = model.objects.for_user(user_of(request))
    return cast(Row, get_object_or_404(rows.select_related(*related) if related else rows, pk=pk))


def page_of(request: HttpRequest, rows: Any, size: int = PAGE_SIZE) -> Page:
    """Show its links with parts/pages.html."""
    return Paginator(rows, size).get_page(request.GET.get("page"))


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def no_pdf_page(request: HttpRequest, missing: PdfUnavailable, back: str) -> HttpResponse:
    return render(request, "message.html", {"title": _("No PDF yet"), "text": str(missing), "back": back}, status=503)


def form_page(
    request: HttpRequest,
    form: Form,
    act: Callable[[dict[str, Any]], Any],
    template: str = "form.html",
    **context: Any,
) -> HttpResponse:
    """Show `form`; once it is valid, call `act` with its data and go to the address or object that it returns.

    A refusal comes back beside its field with everything typed still there.
    form.html takes `title`, and optionally `intro`, `notices`, `submit`, `back` (an address) and `about` (an object).
    """
    if form.is_bound and form.is_valid():
        try:
            with transaction.atomic():
                return redirect(act(form.cleaned_data))
        except ValidationError as refusal:
            form.add_refusal(refusal)
        except Conflict as conflict:
            form.add_error(None, str(conflict))
    return render(request, template, {"form": form, **context})
