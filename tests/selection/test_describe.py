import pytest

from selection.rules.working import Figure, Step, force
from selection.templatetags.results import formula, verdict_badge
from selection.words import describe, labels


@pytest.mark.parametrize(("value", "text"), [(0.999, "0.99"), (1, "1.00"), (1.15, "1.15"), (0, "0.00"), (None, "–")])
def test_safety_is_rounded_down(value, text):
    assert describe.safety(value) == text


def test_only_a_pass_is_green():
    assert [verdict for verdict in labels.VERDICTS if "is-ok" in verdict_badge(verdict)] == ["pass"]


def test_a_ratio_just_short_of_one_does_not_read_as_one():
    assert describe.step_result(Step("S0", "", {}, Figure(0.99999)), "metric") == "0.9999"


def test_a_power_takes_in_the_unit():
    step = Step("P", "{P1}^{p}", {"P1": force(20), "p": Figure(10 / 3)}, force(1))
    assert formula(describe.in_numbers(step, "metric")) == "(20\u00a0kN)<sup>3.333</sup>"
