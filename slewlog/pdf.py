"""HTML to PDF. WeasyPrint is loaded on first use, so everything else works without its system libraries."""

import contextlib
import io
import sys
import threading
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from slewlog.pdf_process import PdfProcess, Stopped
from slewlog.units import IMPERIAL

STYLESHEET = Path(__file__).parent / "static/slewlog/print.css"
A4, LETTER = PAPERS = ("A4", "Letter")
LIBRARIES = "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
FONTS = "fonts-dejavu-core fonts-noto-core fonts-noto-cjk"
# Pango's font handling is not safe across threads.
_one_at_a_time = threading.Lock()
_process: PdfProcess | None = None


class Pdf(NamedTuple):
    content: bytes
    page_count: int


class PdfUnavailable(Exception):
    pass


class MissingGlyphs(PdfUnavailable):
    def __init__(self, letters: list[str]) -> None:
        message = _(
            "The server has no font for these characters: %(letters)s. "
            "Install the fonts, or any font that has them, then restart Slewlog: %(command)s"
        )
        named = ", ".join(f"{letter} (U+{ord(letter):04X})" for letter in letters[:10])
        super().__init__(message % {"letters": named, "command": install_command()})


def install_command() -> str:
    if sys.platform == "darwin":
        return "brew install pango font-dejavu font-noto-sans font-noto-sans-cjk"
    return f"sudo apt-get install {LIBRARIES} {FONTS}"


def paper_for(units: str) -> str:
    return LETTER if units == IMPERIAL else A4


def render_in_own_process() -> None:
    global _process
    _process = PdfProcess()


def renderer() -> Any:
    """Load WeasyPrint, or return None if its system libraries are missing."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints advice of its own when it fails
            import weasyprint
    except (OSError, ImportError):
        return None
    from PIL import ImageFile

    # WeasyPrint turns this on for the whole process, which would let a half-sent photo or logo pass as whole.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    return weasyprint


def render_pdf(template: str, context: dict[str, Any], *, paper: str = A4, archival: bool = False) -> bytes:
    return make_pdf(template, context, paper=paper, archival=archival).content


def make_pdf(template: str, context: dict[str, Any], *, paper: str = A4, archival: bool = False) -> Pdf:
    """`archival` gives PDF/A-2b, and raises MissingGlyphs if no installed font has one of its letters.

    Any other character without a glyph is spelled out: an emoji in a note, which can never be edited, must not
    block a report.
    """
    if paper not in PAPERS:
        raise ValueError(f"Unknown paper: {paper}")
    html = render_to_string(template, context)
    pdf, missing = _write(html, paper, archival)
    if not missing:
        return pdf
    if archival and (letters := [character for character in missing if character.isalpha()]):
        raise MissingGlyphs(letters)
    stand_ins = {ord(character): _spelled_out(character) for character in missing}
    return _write(html.translate(stand_ins), paper, archival)[0]


def _spelled_out(character: str) -> str:
    name = "" if character.isalpha() else unicodedata.name(character, "").lower()
    return f"[{name or f'U+{ord(character):04X}'}]"


def _write(html: str, paper: str, archival: bool) -> tuple[Pdf, list[str]]:
    """Return the PDF, and the characters that no font had."""
    with _one_at_a_time:
        try:
            content = _process.call(_lay_out, html, paper, archival) if _process else _lay_out(html, paper, archival)
        except Stopped as error:
            message = _("The process that makes the PDFs stopped, perhaps for lack of memory. Try again.")
            raise PdfUnavailable(message) from error
    if not content:
        message = _("PDFs need system libraries that the server lacks. Install them, then restart Slewlog: %s")
        raise PdfUnavailable(message % install_command())
    return content


def _lay_out(html: str, paper: str, archival: bool) -> tuple[Pdf, list[str]] | None:
    """Lay the PDF out. This may run in a process where Django is not set up."""
    if not renderer():
        return None
    variant = "pdf/a-2b" if archival else None
    source = renderer().HTML(string=html, url_fetcher=_fetcher())
    document = source.render(font_config=_fonts(), stylesheets=[_stylesheet(paper)], pdf_variant=variant)
    pdf = Pdf(document.write_pdf(pdf_variant=variant), len(document.pages))
    return pdf, sorted({chr(code) for font in document.fonts.values() for code in font.missing})


def _fetcher() -> Any:
    """Only data: addresses are read, so nothing in a document can make the server fetch a URL or a file."""
    return renderer().URLFetcher(allowed_protocols={"data"})


@cache
def _fonts() -> Any:
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


@cache
def _stylesheet(paper: str) -> Any:
    rules = f"{STYLESHEET.read_text(encoding='utf-8')}\n@page {{ size: {paper}; }}"
    return renderer().CSS(string=rules, url_fetcher=_fetcher())
