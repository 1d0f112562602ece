"""The arithmetic that reads curves off a picture."""

import random
from dataclasses import replace
from math import cos, radians, sin

import pytest

from selection.operations.validation import curve_fault
from selection.rules.tracing import Axis, BadMarks, Mark, Tracing, traced_curves
from tests.selection.diagrams import CURVE, place


def marked(camera=lambda x, y: (x, y), points=CURVE, corner=False, near=(0, 0)):
    def at(axial, moment):
        return camera(*place(axial, moment))

    axial = Axis("kN", (Mark(*at(near[0], 0), near[0]), Mark(*at(2000, 0), 2000)))
    moment = Axis("kNm", (Mark(*at(0, 1000), 1000), Mark(*at(0, near[1]), near[1])))
    taps = {"static_curve": tuple(at(*point) for point in points)}
    return Tracing("picture", axial, moment, taps, at(2000, 1000) if corner else None)


def read(tracing):
    return traced_curves(tracing, 1600, 1600)["static_curve"]


def turned(x, y):
    return 200 + x * cos(radians(9)) - y * sin(radians(9)), x * sin(radians(9)) + y * cos(radians(9))


def at_an_angle(x, y):
    depth = 1 + 0.0002 * x + 0.0003 * y
    return x / depth, y / depth


@pytest.mark.parametrize(
    "camera", [lambda x, y: (x, y), turned, lambda x, y: (1000 - x, y), lambda x, y: (x, 700 - y), lambda x, y: (y, x)]
)
@pytest.mark.parametrize("near", [(0, 0), (500, 200)])
def test_a_turned_or_flipped_picture_gives_the_same_curve(camera, near):
    assert read(marked(camera, near=near)) == CURVE


@pytest.mark.parametrize("near", [(0, 0), (500, 200)])
def test_a_photo_at_an_angle_is_refused_until_its_corner_is_marked(near):
    with pytest.raises(BadMarks) as refusal:
        read(marked(at_an_angle, near=near))
    assert refusal.value.code == "corner_needed"
    assert read(marked(at_an_angle, corner=True, near=near)) == CURVE


def test_the_order_of_taps_and_a_double_tap_do_not_matter():
    assert read(marked(points=[CURVE[index] for index in (2, 0, 3, 3, 1)])) == CURVE


@pytest.mark.parametrize(
    ("units", "ends"),
    [(("10^4 N", "10^4 Nm"), (18000, 8000)), (("kip", "kip-ft"), (8007, 1085)), (("t", "tm"), (17650, 7845))],
)
def test_the_axes_units_are_converted(units, ends):
    plain = marked()
    curve = read(replace(plain, axial=replace(plain.axial, unit=units[0]), moment=replace(plain.moment, unit=units[1])))
    assert (curve[-1][0], curve[0][1]) == ends


def test_an_unsteady_finger_still_gives_a_whole_curve_close_to_the_true_one():
    chance, upright = random.Random(15), ((0, 800), (900, 500), (1500, 300), (1500, 150), (1500, 0))
    for _ in range(200):
        curve = read(marked(lambda x, y: (x + chance.uniform(-2, 2), y + chance.uniform(-2, 2)), upright, corner=True))
        assert (curve_fault(curve), curve[0][0], curve[-1][1]) == ("", 0, 0)
        for (axial, moment), true in zip(curve, upright, strict=True):
            assert (axial, moment) == (pytest.approx(true[0], abs=30), pytest.approx(true[1], abs=15))


def axial(*marks):
    return replace(marked(), axial=Axis("kN", tuple(Mark(*mark) for mark in marks)))


@pytest.mark.parametrize(
    ("tracing", "code"),
    [
        (axial((120, 600, 0)), "two_marks_needed"),
        (axial((120, 600, 5), (920, 600, 5)), "bad_values"),
        (axial((120, 600, -5), (920, 600, 5)), "bad_values"),
        (axial((120, 600, 0), (125, 600, 2000)), "marks_too_close"),
        (axial((120, 600, 2000), (920, 600, 0)), "values_swapped"),
        (axial((320, 600, 2000), (920, 600, 500)), "scale_disagrees"),
        (axial((120, 600, 100), (920, 600, 2000)), "scale_disagrees"),
        (axial((120, 600, 0), (120, 100, 2000)), "axes_not_square"),
        (axial((120, 600, 0), (float("nan"), 600, 2000)), "off_the_picture"),
        (axial((120, 600, 0), (200, 600, 200)), "far_beyond_the_marks"),
        (replace(marked(), corner=(130, 590)), "corner_misplaced"),
        (marked(points=()), "no_curve"),
        (marked(points=CURVE[:1]), "two_taps_needed"),
        (marked(points=(*CURVE, (-200, 500))), "outside_the_axes"),
        (marked(points=(*CURVE, (0, 0))), "outside_the_axes"),
        (marked(points=(*CURVE, (1500, 900))), "doubles_back"),
    ],
)
def test_silly_marks_are_refused(tracing, code):
    with pytest.raises(BadMarks) as refusal:
        read(tracing)
    assert refusal.value.code == code
