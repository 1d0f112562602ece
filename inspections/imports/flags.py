"""The import command's flags as answers, and a question as the flags that would answer it. It needs no Django."""

import re
import shlex
from argparse import ArgumentTypeError

from inspections.imports.outcome import (
    FILE_OPTIONS,
    LEAVE_OUT,
    Question,
    column_key,
    form_key,
    given_key,
    row_key,
    value_key,
)

Answer = tuple[str, str]  # a question's key, and its answer


def column_answer(text: str) -> Answer:
    header, name = _parts(r"(.*)=(.*)", text, "HEADER=NAME")
    return column_key(header), name


def value_answer(text: str) -> Answer:
    name, cell, meant = _parts(r"(\w+):(.*)=(.*)", text, "COLUMN:TEXT=MEANING")
    return value_key(name, cell), meant


def given_answer(text: str) -> Answer:
    sheet, name, value = _parts(r"(?:(.*?)!)??(\w+)=(.+)", text, "COLUMN=VALUE or SHEET!COLUMN=VALUE")
    return given_key(name, sheet), value


def row_answer(text: str) -> Answer:
    sheet, line = _parts(r"(?:(.*)!)?([0-9]{1,7}|[A-Z]{1,2})", text, "ROW or SHEET!ROW, or a form's column such as C")
    return row_key(int(line), sheet) if line.isdecimal() else form_key(line, sheet), LEAVE_OUT


def any_answer(text: str) -> Answer:
    key, answer = _parts(r"(.+)=(.*)", text, "KEY=ANSWER")
    return key, answer


def flag_for(key: str, answer: str) -> str:
    match key.split(":", 2):
        case [option] if option in FILE_OPTIONS:
            flag, text = option, answer
        case ["corrections", *_shown]:
            flag, text = "corrections", answer
        case ["column", *header] if header:
            flag, text = "column", f"{':'.join(header)}={answer}"
        case ["value", name, cell]:
            flag, text = "value", f"{name}:{cell}={answer}"
        case ["given", name, sheet]:
            flag, text = "set", f"{sheet and sheet + '!'}{name}={answer}"
        case ["row" | "form", row, sheet] if answer == LEAVE_OUT:
            flag, text = "leave-out", f"{sheet and sheet + '!'}{row}"
        case _:
            flag, text = "answer", f"{key}={answer}"
    # The text comes from the file, and people paste the line into a shell.
    return f"--{flag}{'=' if text.startswith('-') else ' '}{shlex.quote(text)}"


def ways_to_answer(question: Question) -> str:
    if question.key in FILE_OPTIONS and all(re.fullmatch(r"[\w-]+", value) for value, _label in question.options):
        return f"--{question.key} {'|'.join(value for value, _label in question.options) or 'VALUE'}"
    ways = [
        flag_for(question.key, value) + ("" if str(label) == value else f" ({label})")
        for value, label in question.options
    ]
    return " or ".join(ways) or flag_for(question.key, "VALUE")


def _parts(pattern: str, text: str, form: str) -> tuple[str, ...]:
    if not (found := re.fullmatch(pattern, text, re.DOTALL)):
        raise ArgumentTypeError(f"write it as {form}")
    return found.groups("")
