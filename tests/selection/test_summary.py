"""The sentence with which a result leads, and the preview of the makers' factors."""

import pytest

from fleet.makers import declared_makers
from selection.rules.working import VERDICTS, Outcome, Result
from selection.words import labels, side_labels
from selection.words.factors import factor_previews
from selection.words.summary import CAUSES, summary
from tests import build

CODES = labels.REASONS | side_labels.REASONS


def result(verdict, *outcomes):
    return Result(verdict, "rating", outcomes[0].check, outcomes)


@pytest.mark.parametrize("verdict", VERDICTS[1:])
def test_any_code_gives_one_sentence_with_a_remedy(verdict):
    assert CAUSES[verdict].keys() <= CODES.keys()
    for code in (*CODES, "not_yet_invented"):
        sentence = summary(result(verdict, Outcome("speed", verdict, reasons=(code,))))
        assert ((sentence + " ").count(". "), sentence.count(": "), "_" in sentence) == (1, 1, False)
        assert ("Speed at the raceway" in sentence) == (code not in CAUSES[verdict])


def test_it_speaks_of_what_decides_the_verdict():
    short = Outcome("life", "consult_maker", reasons=("estimated", "short_on_estimate"))
    assert "enter the curves" in summary(result("consult_maker", short))
    # No curve would settle a hanging load.
    hanging = Outcome("method", "consult_maker", reasons=("suspended",))
    assert "hanging load: send the maker" in summary(result("consult_maker", short, hanging))


def test_a_pass_says_whether_life_was_judged():
    static = Outcome("static", "pass")
    assert "static only" in summary(result("pass", static, Outcome("life", "not_checked")))
    assert "for the life required" in summary(result("pass", static, Outcome("life", "pass")))


def test_the_api_and_the_page_lead_with_it(login, planner):
    body = {"maker": "Liebherr", "designation": "KUD02130-050VA15-900-000", "k_rep": 1.3}
    body["cases"] = [{"kind": "test", "axial_kn": 2000, "moment_knm": 9000}]
    check = build.api(planner).post("/api/v1/checks/", body, format="json").json()
    assert check["summary"].startswith("This bearing will not do, because the heaviest load is more")
    assert check["summary"] in login(planner).get(f"/selection/checks/{check['id']}/").text


def test_the_factor_preview_has_every_maker_that_prints_factors():
    preview = dict(factor_previews()["shiploader"])
    assert list(preview) == [maker.name for maker in declared_makers().values() if maker.rows("load-factors")]
    assert preview["Liebherr"] == "Krep 1.3"
