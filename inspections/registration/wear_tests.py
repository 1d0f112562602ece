"""The wear tests that the registration offers for a make and model."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from fleet.models import User
from inspections.models.procedures import Procedure
from inspections.wear.describe import limits_text
from inspections.wear.suggestions import suggest


@dataclass(frozen=True)
class WearTest:
    value: str
    title: str
    details: str
    procedure: Procedure | None = None  # it is given at once
    to_confirm: dict[str, Any] | None = None  # the query of the procedure's form, which comes next


def wear_tests(user: User, make: str, model: str) -> list[WearTest]:
    found = suggest(user, make, model)
    stored = [
        WearTest(
            f"procedure-{procedure.pk}",
            _("Your procedure: %s") % procedure.current.source,
            limits_text(procedure.current.quantities, user.units),
            procedure=procedure,
        )
        for procedure in found.procedures
    ]
    starting_points = [
        WearTest(
            f"start-{start.key}",
            _("Start from the %(make)s manual (%(source)s)") % {"make": start.make, "source": start.source},
            f"{limits_text(start.quantities, user.units)} {_('You check it against your own manual next.')}",
            to_confirm={"start": start.key},
        )
        for start in found.starting_points
    ]
    return [
        *stored,
        *starting_points,
        WearTest("manual", _("Enter the test from the machine's manual"), _("You type it in next."), to_confirm={}),
        WearTest(
            "none",
            _("Go by the ring's nameplate, or decide later"),
            _("The limit comes from the ring's maker. If that is not known, there is no verdict until one is entered."),
        ),
    ]
