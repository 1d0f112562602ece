"""Which encoding a text file has."""

import codecs
import re

from charset_normalizer import from_bytes
from django.utils.translation import gettext as _

from slewlog.tables.bounds import Undecided, Unreadable

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_USUAL = ("cp1252", "cp1250", "cp1251", "cp1254", "cp850", "mac_roman", "gb18030", "cp932")
# What other code pages look like when they are read as Windows-1252.
_NOT_WESTERN = re.compile(
    r"[À-ÖØ-öø-ÿ]{3}|[^\x00-\x7f\xa0]{4}|[a-z][À-ÖÙ-ÞŒŠŽŸ]|[ÂÃ][^\x00-\x7f]|[ŸðþýÐÞÝ¤¦¨¬¯¸ƒˆ˜†‡‹›\ufffd]"
    r"|[A-Za-z][¡-©«-¬¯-³¶¹»-¿„”“…‰•÷œì][a-z]|[A-Za-z][‚¹¿]|[£¥³][a-z]{2}"
    # Short Chinese and Cyrillic tags: a pair that western words do not have, or an accented letter on its own.
    r"|(?!ç[ãõ]|Ç[ÃÕ]|[äöüÄÖÜ]ß|ää|öö|é[éâ]|[’‘“„«][À-ÿ]|[À-ÿ][’”“»…]|Ø\xa0)[^\x00-\x7f\xa0]{2}"
    r"|(?<![A-Za-zÀ-ÿ’])(?!à |Ø ?\d\d|Ø[ \xa0])[À-ÖØ-öø-ÿ](?![A-Za-zÀ-ÿ])"
    # Letters that Windows-1250 has others for, outside their usual western places.
    r"|[òìûæøÒÌÈÆ]|Ø[a-z]|(?<!o)ù|õ(?!e)|ã(?![oe])|ñ(?![aeiouáéíóú])|è(?![b-df-hj-np-tv-z]{1,2}e|que|s\b)"
    r"|ê(?![lmnt]e|che|tre|t\b)"
)

_TABLE_TEXT = re.compile(r"[^\n]*[,;\t|\n]")
_BINARY = re.compile(r"[\x01-\x08\x0e-\x19]|\A%PDF")


def encoding_of(content: bytes, chosen: str = "") -> str:
    """Find an encoding in which all of `content` can be read. A byte-order mark outweighs the user's choice."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), chosen)
    head = content[:2000]
    if not encoding and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise Unreadable(_("%s is not a known encoding.") % chosen) from None
    except UnicodeError as error:
        if encoding:
            row = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise Unreadable(_("This is not text in the encoding %s.") % encoding, row) from None
        text = content.decode("cp1252", "replace")
        if "\0" not in text and (odd := _NOT_WESTERN.search(text)):
            raise _question(content, odd.start()) from None
        encoding = "cp1252"
    if "\0" in text:
        before = text[: text.index("\0")]
        if not _TABLE_TEXT.match(before[:2000]) or _BINARY.search(text[:2000]):
            raise Unreadable(_("This is not a CSV, XLSX, XLS or ODS file."))
        message = _("This row holds a NUL character, so the file may be damaged. Check its rows, and save it again.")
        raise Unreadable(message, before.count("\n") + 1)
    return encoding or "utf-8"


def _question(content: bytes, at: int) -> Undecided:
    start = max(content.rfind(b"\n", 0, at) + 1, at - 60)
    line = content[start : at + 60].splitlines()[0]
    likely = [match.encoding for match in from_bytes(content[start : start + 20_000], cp_isolation=list(_USUAL))]
    options = [(name, f"{name}: {line.decode(name, 'replace')}") for name in dict.fromkeys([*likely, *_USUAL])]
    message = _("The file is not UTF-8, and its encoding is not clear.")
    return Undecided("encoding", message, options, line.decode("cp1252", "replace"), content.count(b"\n", 0, at) + 1)
