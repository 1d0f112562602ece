import pytest

from fleet.models.ledger import Chain
from slewlog.bulk import FEW, insert_many
from tests import build


@pytest.mark.parametrize("count", [2, FEW, FEW + 1])
def test_each_row_is_inserted_or_replaced_with_its_own_values(planner, site, count):
    ids = [build.machine(planner, site, f"M{number}").pk for number in range(count)]
    Chain.objects.all().delete()
    Chain.objects.create(machine_id=ids[1], length=999, digest="old")
    insert_many([Chain(machine_id=pk, length=pk + 7, digest=f"%s{pk}") for pk in ids], replacing_by=["machine"])
    stored = Chain.objects.order_by("pk").values_list("pk", "length", "digest")
    assert list(stored) == [(pk, pk + 7, f"%s{pk}") for pk in ids]
