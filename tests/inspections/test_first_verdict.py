from decimal import Decimal

from tests import build


def test_wear_equal_to_the_limit_reaches_it(technician, bearing):
    build.measure(technician, bearing, ago=19, baseline=True)
    measurement = build.measure(technician, bearing, "2.90")
    assert (measurement.status, measurement.wear_mm) == ("limit_reached", Decimal("2.60"))
    assert build.status(bearing).condition == "limit_reached"
    assert build.task(bearing, "wear_measurement").every_hours == 50
