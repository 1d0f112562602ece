import re

from inspections.wear.charts.over_time import Frame, _lines


def test_eight_points_have_eight_colours():
    series = {str(point): [(0.0, 0.0), (1.0, 0.1 * point)] for point in range(1, 9)}
    drawn = "".join(_lines(series, "8", Frame(0, 1, 0, 1, 760, 350)))
    assert len(set(re.findall(r'stroke="(#\w+)"', drawn))) == 8
