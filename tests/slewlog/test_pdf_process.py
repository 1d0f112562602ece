import os
from io import BytesIO

import pytest
from pypdf import PdfReader

from slewlog import pdf, pdf_process


@pytest.fixture
def process():
    one = pdf_process.PdfProcess()
    yield one
    one.close()


def pid_of(process):
    return process.call(eval, "__import__('os').getpid()")


def test_a_pdf_comes_back_from_the_process(process, monkeypatch):
    monkeypatch.setattr(pdf, "_process", process)
    monkeypatch.setattr(pdf, "render_to_string", lambda *_: "<p>Kran Ø</p>")
    assert "Kran Ø" in PdfReader(BytesIO(pdf.render_pdf("any", {}))).pages[0].extract_text()


def test_it_outlives_an_error_and_is_replaced_after_a_crash_or_much_work(process):
    first = pid_of(process)
    with pytest.raises(RuntimeError, match="ValueError"):
        process.call(int, "no number")
    assert pid_of(process) == first != os.getpid()
    with pytest.raises(pdf_process.Stopped):
        process.call(eval, "__import__('os')._exit(1)")
    second = pid_of(process)
    process.call(len, "x" * pdf_process.RENEW_AFTER_CHARACTERS)
    assert len({first, second, pid_of(process)}) == 3
