"""A quick guard for the release's hash chains, which names the field that would break them."""

from django.apps import apps
from django.db.migrations.loader import MigrationLoader

from fleet.models import Bearing, Record

RELEASED = [
    ("fleet", "0001_initial"),
    ("inspections", "0002_bearingstatus_document_bearingstatus_first_due_on_and_more"),
    ("selection", "0001_initial"),
]


def has_constant_default(field):
    return field.has_default() and (not callable(field.default) or field.default in (dict, list))


def test_a_field_added_to_a_chained_model_has_a_constant_default(settings):
    """A digest leaves out only fields at a declared default, so `null=True` alone is not enough."""
    settings.MIGRATION_MODULES = {}  # --no-migrations hides them
    released = MigrationLoader(None).project_state(RELEASED).models
    added = [
        field
        for model in apps.get_models()
        if issubclass(model, Record | Bearing)
        and (then := released.get((model._meta.app_label, model._meta.model_name)))
        for field in model._meta.concrete_fields
        if field.name not in then.fields
    ]
    assert added
    assert ", ".join(str(field) for field in added if not has_constant_default(field)) == ""
