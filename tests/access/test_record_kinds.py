from django.utils.module_loading import import_string

from fleet.api.records import serializer_of
from fleet.models.record_kinds import declared_kinds, models_from_tablet
from tests import build
from tests.downloads import content, exported


def test_each_declaration_names_things_that_exist():
    kinds = declared_kinds()
    assert len({kind.slug for kind in kinds.values()}) == len(kinds)
    for model, kind in kinds.items():
        assert serializer_of(model).Meta.model is model
        assert model._meta.get_field(kind.dated_by).get_internal_type() == "DateTimeField"
        if kind.operation or kind.route or kind.tablet_name:
            assert callable(import_string(kind.operation))


def test_the_released_envelope_kinds_stay():
    released = {"meter_reading", "measurement", "service", "condition_check", "finding", "signature"}
    assert released <= set(models_from_tablet())


def test_each_kind_in_the_record_list_is_shown_and_exported(db, scene, login):
    manager = scene.ours.manager
    client = login(manager)
    for model, kind in declared_kinds().items():
        if kind.in_record_list:
            records = model.objects.for_user(manager)
            record = next(record for record in records if record.chain_machine_id)
            machine = record.machines()[0]
            bearing = getattr(record, "bearing", None) or machine.bearings.first() or build.bearing(manager, machine)
            address = f"/bearings/{bearing.pk}/records/"
            assert "<table>" in client.get(address, {"kind": kind.slug}).text
            assert exported(client, address, kind=kind.slug)
            assert content(client.get(address, {"kind": kind.slug, "export": "xlsx"})).startswith(b"PK")
