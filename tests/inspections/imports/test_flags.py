import shlex
from importlib import import_module

import pytest

from inspections.imports.flags import flag_for
from inspections.imports.outcome import LEAVE_OUT, column_key, given_key, row_key, value_key


@pytest.mark.parametrize(
    "answer",
    [
        (column_key("12:00 = top"), "point:12"),
        (column_key("-$(x) 'a'"), ""),
        (value_key("method", "Kipp: spiel"), "tilting_clearance"),
        (given_key("machine"), "Big! crane=1"),
        (given_key("machine", "Yard 2!"), "Crane 2"),
        (row_key(9), LEAVE_OUT),
        (row_key(9, "Yard 2"), LEAVE_OUT),
        (row_key(9, "Yard 2"), "keep"),
        ("fill-down", "yes"),
    ],
)
def test_the_flag_that_a_question_names_gives_its_answer(answer):
    parser = import_module("inspections.management.commands.import").Command().create_parser("slewlog", "import")
    options = vars(parser.parse_args(["bearings", "file", *shlex.split(flag_for(*answer))]))
    assert [given for name in ("column", "value", "set", "leave_out", "answer") for given in options[name]] == [answer]
