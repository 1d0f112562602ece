"""The procedures that may suit a machine."""

from typing import NamedTuple

from fleet.models import Bearing, User
from inspections.models.procedures import Procedure
from inspections.wear.operations.followers import versions_in_force
from inspections.wear.rules.procedures import fits_machine
from inspections.wear.rules.starting_points import StartingPoint, starting_points, starting_points_for


class Suggestions(NamedTuple):
    procedures: list[Procedure]  # these can be given at once
    starting_points: list[StartingPoint]  # a planner must first confirm one against the manual


def suggest(user: User, make: str, model: str) -> Suggestions:
    stored = Procedure.objects.for_user(user).prefetch_related("versions")
    fitting = [found for found in stored if fits_machine(found.current.make, found.current.model, make, model)]
    return Suggestions(fitting, starting_points_for(make, model))


def known_models() -> dict[str, list[str]]:
    """The models that have a starting point, by make."""
    models: dict[str, list[str]] = {}
    for start in starting_points().values():
        models.setdefault(start.make, []).extend(() if start.for_any_model else start.models)
    return models


def procedure_of(bearing: Bearing) -> Procedure | None:
    version = versions_in_force([bearing]).get(bearing.pk)
    return version.procedure if version else None
