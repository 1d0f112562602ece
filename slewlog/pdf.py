"""HTML to PDF. WeasyPrint is loaded on first use, so everything else works without its system libraries."""

import contextlib
import io
import sys
import threading
from pathlib import Path
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

STYLESHEET = Path(__file__).parent / "static/slewlog/print.css"
# Pango's font handling is not safe across threads.
_one_at_a_time = threading.Lock()


class PdfUnavailable(Exception):
    pass


def install_command() -> str:
    if sys.platform == "darwin":
        return "brew install pango"
    return "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core"


def renderer() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints advice of its own when it fails
            import weasyprint
    except (OSError, ImportError) as error:
        message = _("PDFs need system libraries that the server lacks. Install them, then restart Slewlog: %s")
        raise PdfUnavailable(message % install_command()) from error
    return weasyprint


def render_pdf(template: str, context: dict[str, Any]) -> bytes:
    """Only data: addresses are read, so nothing in a document can make the server fetch a URL or a file."""
    html = render_to_string(template, context)
    with _one_at_a_time:
        weasyprint = renderer()
        fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
        style = weasyprint.CSS(string=STYLESHEET.read_text(encoding="utf-8"), url_fetcher=fetcher)
        return weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(stylesheets=[style])
