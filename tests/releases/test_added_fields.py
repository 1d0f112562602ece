from django.apps import apps
from django.db.migrations import AddField
from django.db.migrations.loader import MigrationLoader

from fleet.models import Bearing, Record


def test_a_field_added_to_a_chained_record_has_a_constant_default():
    """`null=True` is not enough: without `default=None` the field enters, and so alters, every older digest."""
    loader, lacking = MigrationLoader(None), []
    for (app, _name), migration in loader.disk_migrations.items():
        created = {one.name_lower for one in migration.operations if hasattr(one, "bases")}
        for added in (one for one in migration.operations if isinstance(one, AddField) and not migration.initial):
            model = apps.all_models[app].get(added.model_name_lower)
            if model and issubclass(model, Record | Bearing) and added.model_name_lower not in created:
                default = model._meta.get_field(added.name).default
                if callable(default) and default not in (dict, list):
                    lacking.append(f"{model.__name__}.{added.name}")
    assert lacking == []
