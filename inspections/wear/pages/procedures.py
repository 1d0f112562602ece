"""Machine manuals' wear tests: the list, one procedure, and entering, changing and giving one."""

from collections import Counter
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, page_of, posted, user_of, visible
from inspections.condition.pages.before_and_after import telling_condition
from inspections.models import BearingStatus
from inspections.models.procedures import Procedure
from inspections.upkeep.pages.recording import RecordForm, note_field
from inspections.wear.describe import limits_text, not_read
from inspections.wear.operations import procedures
from inspections.wear.operations.followers import bearings_of_model, followers, versions_in_force
from inspections.wear.pages.procedure_form import INTERVAL_NAMES, ProcedureForm, initial_of_start, initial_of_version
from inspections.wear.rules.starting_points import starting_points
from inspections.wear.suggestions import procedure_of, suggest
from slewlog.forms import Form

FORM = "inspections/wear/procedure_form.html"
NO_PROCEDURE = "none"


class GivingForm(Form):
    bearings = forms.TypedMultipleChoiceField(
        label=_("Give it to"),
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one.")},
    )


class ChoosingForm(RecordForm):
    procedure = forms.ChoiceField(label=_("Procedure"), widget=forms.RadioSelect)
    note = note_field()


def procedure_list(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    stored = Procedure.objects.for_user(user).prefetch_related("versions")
    in_service = BearingStatus.objects.for_user(user).filter(in_service=True).exclude(procedure_version=None)
    counts = Counter(in_service.values_list("procedure_version__procedure_id", flat=True))
    page = page_of(request, sorted(stored, key=lambda procedure: str(procedure).casefold()))
    context = {
        "page": page,
        "rows": [(procedure, counts[procedure.pk]) for procedure in page],
        "starts": [(start, not_read(start)) for start in starting_points().values()],
    }
    return render(request, "inspections/wear/procedures.html", context)


def procedure_page(request: HttpRequest, pk: int) -> HttpResponse:
    user, procedure = user_of(request), visible(request, Procedure, pk)
    versions = list(procedure.versions.select_related("created_by"))
    asked = request.GET.get("version", str(versions[0].number))
    version = next((version for version in versions if str(version.number) == asked), None)
    if version is None:
        raise Http404
    following = BearingStatus.objects.for_user(user).filter(in_service=True, procedure_version__procedure=procedure)
    in_order = following.select_related("bearing__machine__site").order_by("machine__tag", "pk")
    others = {bearing.pk for bearing in bearings_of_model(user, versions[0])}
    context = {
        "procedure": procedure,
        "version": version,
        "versions": versions,
        "intervals": [(INTERVAL_NAMES[task], interval) for task, interval in version.intervals_by_task().items()],
        "page": page_of(request, in_order),
        "lacking": len(others - set(following.values_list("pk", flat=True))),
    }
    return render(request, "inspections/wear/procedure.html", context)


def new_procedure(request: HttpRequest) -> HttpResponse:
    """With `bearing` it is given to that bearing. `start` or `copy` fills the form in."""
    user = user_of(request)
    bearing, copied = _asked(request, "bearing", Bearing), _asked(request, "copy", Procedure)
    require(user, Role.PLANNER)
    start = starting_points().get(request.GET.get("start", ""))
    initial = (
        initial_of_start(start) if start else initial_of_version(copied.current) if copied else {"is_tilt_0": True}
    )
    if bearing:
        initial |= {name: value for name in ("make", "model") if (value := getattr(bearing.machine, name))}
    form = ProcedureForm(posted(request), from_start=start is not None, initial=initial, units=user.units)

    def create(data: dict[str, Any]) -> Any:
        procedure = procedures.create_procedure(user, **form.procedure_fields())
        if not bearing:
            messages.success(request, _("The procedure is saved. It judges only the bearings that you give it to."))
            return procedure
        with telling_condition(request, [bearing.machine]):
            procedures.give_procedure(user, bearing, procedure=procedure)
            messages.success(request, _("The procedure is saved, and this bearing follows it."))
        return bearing

    context: dict[str, Any] = {"title": _("Enter a manual's wear test"), "about": bearing}
    if start:
        context |= {"title": _("Confirm the manual's wear test"), "start": start, "not_read": not_read(start)}
    return form_page(request, form, create, FORM, **context)


def _asked(request: HttpRequest, name: str, model: Any) -> Any:
    if not (pk := request.GET.get(name)):
        return None
    if not (pk.isascii() and pk.isdigit() and len(pk) < 18):
        raise Http404
    return visible(request, model, pk)


def revise(request: HttpRequest, pk: int) -> HttpResponse:
    user, procedure = user_of(request), visible(request, Procedure, pk)
    require(user, Role.PLANNER)
    current = procedure.current
    form = ProcedureForm(posted(request), revising=True, initial=initial_of_version(current), units=user.units)

    def save(data: dict[str, Any]) -> Procedure:
        if data["based_on"] != current.number:
            raise ValidationError(
                _("Someone has changed this procedure meanwhile. Open it again to see their version.")
            )
        with telling_condition(request, [bearing.machine for bearing in followers(procedure)]):
            try:
                revised = procedures.revise_procedure(user, procedure, reason=data["reason"], **form.procedure_fields())
            except PermissionDenied as refusal:
                raise ValidationError(str(refusal)) from None  # so that what was typed stays
            is_new = revised.current != current
            messages.success(request, _("Saved as %s.") % revised.current if is_new else _("Nothing was changed."))
        return procedure

    intro = _(
        "This makes a new version for every bearing that follows the procedure. Old measurements keep theirs. "
        "Where the version before would give Watch or worse, a manager must confirm the change."
    )
    return form_page(request, form, save, FORM, title=_("Change the procedure"), intro=intro, about=procedure)


def give(request: HttpRequest, pk: int) -> HttpResponse:
    user, procedure = user_of(request), visible(request, Procedure, pk)
    require(user, Role.PLANNER)
    of_model = bearings_of_model(user, procedure.current)
    in_force = versions_in_force(of_model)
    bearings = {bearing.pk: bearing for bearing in of_model if in_force.get(bearing.pk) != procedure.current}
    if not bearings:
        text = _("No other bearing is on a machine of this make and model. Each bearing's own page can give it too.")
        return render(request, "message.html", {"title": procedure, "text": text, "back": procedure.get_absolute_url()})

    def label(bearing: Bearing) -> str:
        place, former = f"{bearing.machine.site}, {bearing}", in_force.get(bearing.pk)
        return _("%(place)s, in place of %(former)s") % {"place": place, "former": former} if former else place

    form = GivingForm(posted(request), initial={"bearings": [pk for pk in bearings if pk not in in_force]})
    form.fields["bearings"].choices = [(pk, label(bearing)) for pk, bearing in bearings.items()]  # type: ignore[attr-defined]

    def save(data: dict[str, Any]) -> Procedure:
        chosen = [bearings[pk] for pk in data["bearings"]]
        with telling_condition(request, [bearing.machine for bearing in chosen]):
            count = len(procedures.give_to_machines(user, procedure, chosen))
            messages.success(
                request, ngettext("%s more bearing follows it.", "%s more bearings follow it.", count) % count
            )
        return procedure

    intro = _("These are on machines of this make and model. Untick any that the manual's test is not for.")
    return form_page(request, form, save, title=_("Give it to machines of this model"), intro=intro, about=procedure)


def choose(request: HttpRequest, pk: int) -> HttpResponse:
    user, bearing = user_of(request), visible(request, Bearing, pk, "machine__site")
    require(user, Role.PLANNER)
    suggested, now = suggest(user, bearing.machine.make, bearing.machine.model), procedure_of(bearing)
    others = sorted(Procedure.objects.for_user(user).prefetch_related("versions"), key=str)
    offered = {str(procedure.pk): procedure for procedure in (*suggested.procedures, *others)}
    choices = {key: f"{found}. {limits_text(found.current.quantities, user.units)}" for key, found in offered.items()}
    chosen = now or next(iter(suggested.procedures), None)
    form = ChoosingForm(posted(request), initial={"procedure": chosen and chosen.pk})
    form.fields["procedure"].choices = choices | ({NO_PROCEDURE: _("No procedure")} if now else {})  # type: ignore[attr-defined]

    def save(data: dict[str, Any]) -> Bearing:
        with telling_condition(request, [bearing.machine], bearing):
            procedures.give_procedure(
                user, bearing, procedure=offered.get(data["procedure"]), note=data["note"], id=data["id"]
            )
            messages.success(request, _("Saved."))
        return bearing

    context: dict[str, Any] = {
        "title": _("The manual's wear test"),
        "about": bearing,
        "has_choices": bool(choices),
        "starts": [(start, not_read(start)) for start in suggested.starting_points],
    }
    return form_page(request, form, save, "inspections/wear/procedure_choice.html", **context)


urlpatterns = [
    path("procedures/", procedure_list, name="procedures"),
    path("procedures/new/", new_procedure, name="procedure-new"),
    path("procedures/<int:pk>/", procedure_page, name="procedure"),
    path("procedures/<int:pk>/edit/", revise, name="procedure-edit"),
    path("procedures/<int:pk>/give/", give, name="procedure-give"),
    path("bearings/<int:pk>/procedure/", choose, name="procedure-choose"),
]
