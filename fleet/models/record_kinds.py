"""Each kind of record is declared once, as `record_kind` on its model.

The API, the tablet's intake, photos, voiding and the list of a bearing's records all read that declaration.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.apps import apps

from fleet.models.people import Role

if TYPE_CHECKING:
    from fleet.models.records import Record


@dataclass(frozen=True)
class RecordKind:
    """Functions and classes are given by their dotted paths, because they import the model themselves."""

    slug: str  # names the kind in the addresses of pages
    name: Any  # as it reads in the middle of a sentence
    dated_by: str = "received_at"  # the field that says when it happened
    writer: str = Role.PLANNER  # the lowest role that may send one to the API
    # Called with the user and the checked input. It is empty where the kind's own API view makes the call.
    operation: str = ""

    # A plain kind gives `route` and `input_fields`, and its API is made from them.
    route: str = ""
    input_fields: tuple[str, ...] = ()
    # Any other has a view in its subject's `api` folder, and names the serializer that checks its input.
    serializer: str = ""

    tablet_name: str = ""  # the `kind` in a tablet's envelope; a tablet cannot send a kind that has none
    takes_photos: bool = False
    may_need_confirming: bool = False  # the rules may ask a manager to confirm such a record, or its voiding
    only_sets_up: bool = False  # it belongs to registering, so a machine that has no other records may be deleted
    has_void_page: bool = True
    in_record_list: bool = True  # false for a kind that has a list of its own, or that belongs to no machine


def declared_kinds() -> "dict[type[Record], RecordKind]":
    """Every model that declares its kind, with the declaration."""
    models: list[Any] = list(apps.get_models())
    return {model: model.record_kind for model in models if "record_kind" in vars(model)}


def model_with_slug(slug: str) -> "type[Record] | None":
    return next((model for model, kind in declared_kinds().items() if kind.slug == slug), None)


def models_from_tablet() -> "dict[str, type[Record]]":
    """The models whose records a tablet may send, by the `kind` in its envelope."""
    return {kind.tablet_name: model for model, kind in declared_kinds().items() if kind.tablet_name}


def setup_models() -> "dict[str, type[Record]]":
    """The kinds that only set a machine up, by the name that their links in its chain have."""
    return {str(model._meta.model_name): model for model, kind in declared_kinds().items() if kind.only_sets_up}
