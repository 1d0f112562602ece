"""What a file is, judged by its content and never by its name."""

import re
from io import BytesIO
from typing import NamedTuple

from PIL import Image

from inspections.photos import rules as pictures

MAX_MEGABYTES = 40
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
MAX_NAME_LENGTH = 100
_PDF_START = re.compile(rb"(\xef\xbb\xbf)?\s{0,20}%PDF-\d\.\d")
_PDF_TAIL_BYTES = 64 * 1024  # scanners pad a file after its end mark


class Format(NamedTuple):
    suffix: str
    content_type: str


PDF, JPEG = Format("pdf", "application/pdf"), Format("jpg", "image/jpeg")
_PICTURES = {
    "JPEG": JPEG,
    "MPO": JPEG,  # a phone's JPEG with a second picture inside
    "PNG": Format("png", "image/png"),
    "WEBP": Format("webp", "image/webp"),
    "HEIF": Format("heic", "image/heic"),
}


def format_of(content: bytes) -> Format | None:
    """None for anything but a whole PDF or picture. Raises TooManyPixels.

    A PDF is never opened on the server. Its first and last marks show that it is one, and that it was not cut short.
    """
    if _PDF_START.match(content):
        return PDF if b"%%EOF" in content[-_PDF_TAIL_BYTES:] else None
    try:
        pictures.redraw(content)
    except pictures.NotAPicture:
        return None
    return _PICTURES.get(Image.open(BytesIO(content), formats=pictures.FORMATS).format or "")


def stem_of(name: str) -> str:
    """A file's name without folders, suffix, or the signs that a file system or a header would misread."""
    stem = re.sub(r"\.[A-Za-z]\w{1,3}$", "", re.split(r"[/\\]", name)[-1])
    plain = "".join(sign if sign.isprintable() and sign not in '<>:"|?*' else " " for sign in stem)
    return " ".join(plain.split())[:MAX_NAME_LENGTH].strip(" .") or "document"
