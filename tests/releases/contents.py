"""Prints what an installation holds, as JSON. It runs on the release and on today's code alike."""

import json
from hashlib import sha256

import django
from django.apps import apps
from django.test import Client

# Worked out from the records, so a later version may store them differently. `verify` checks them.
DERIVED_TABLES = {"inspections.BearingStatus", "inspections.Task", "inspections.Heartbeat", "fleet.Chain"}
DERIVED_COLUMNS = {"fleet.Machine": {"meter_hours", "meter_read_at", "hours_per_day", "hours_set_aside"}}


def tables():
    found = {}
    for app in ("fleet", "inspections", "selection"):
        for model in apps.get_app_config(app).get_models(include_auto_created=True):
            if (label := model._meta.label) not in DERIVED_TABLES:
                columns = {field.attname for field in model._meta.concrete_fields} - DERIVED_COLUMNS.get(label, set())
                found[label] = {str(row.pop("pk")): row for row in model._base_manager.values("pk", *columns)}
    return found


def downloads():
    """The SHA-256 of each signed report and photo, as a manager gets it."""
    client = Client(HTTP_HOST="localhost")
    manager = apps.get_model("fleet.User").objects.get(username="manager")
    client.force_login(manager, backend="django.contrib.auth.backends.ModelBackend")
    addresses = [f"/reports/signed/{one.pk}/" for one in apps.get_model("inspections.SignedReport").objects.all()]
    addresses += [one.get_absolute_url() for one in apps.get_model("inspections.Photo").objects.filter(voided_at=None)]
    answers = {address: client.get(address) for address in addresses}
    assert all(answer.status_code == 200 for answer in answers.values()), answers
    return {address: sha256(answer.getvalue()).hexdigest() for address, answer in answers.items()}


def contents():
    from fleet.models import Record

    kinds = sorted(model._meta.label for model in apps.get_models() if issubclass(model, Record))
    return json.dumps({"record_kinds": kinds, "tables": tables(), "downloads": downloads()}, default=str)


if __name__ == "__main__":
    django.setup()
    print(contents())
