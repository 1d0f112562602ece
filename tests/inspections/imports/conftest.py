from datetime import date

import pytest

from inspections.imports.run import Choices, run_import
from tests import build


@pytest.fixture
def slew(planner, machine):
    """North Quay (Amsterdam), Crane 1, Slew. Its limit is 2.6 mm."""
    return build.bearing(planner, machine, installed_on=date(2020, 1, 1))


@pytest.fixture
def load(planner, tmp_path):
    def run(kind, content, *, user=planner, dry_run=False, progress=None, **choices):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return run_import(user, kind, path, choices=Choices(**choices), dry_run=dry_run, progress=progress)

    return run


@pytest.fixture
def settle(load):
    """Imports a file, and checks that exactly the questions in `answers` are asked on the way."""

    def run(content, answers, kind="measurements"):
        given = {}
        while (outcome := load(kind, content, **vars(Choices.from_keys(given)))).questions:
            assert not outcome.stored
            assert not given.keys() & {question.key for question in outcome.questions}
            given |= {question.key: answers[question.key] for question in outcome.questions}
        assert (outcome.problems, given) == ([], answers)
        return outcome

    return run
