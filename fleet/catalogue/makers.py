"""The makers whose catalogues ship with Slewlog, and how to cite them."""

import re
from difflib import get_close_matches

from fleet.makers import chenghui, declared_makers, dv_b, liebherr, rothe_erde

MAKERS = tuple(declared_makers())
CATALOGUE_EDITION = {name: maker.catalogue_edition for name, maker in declared_makers().items()}
MAINTENANCE_EDITION = {name: maker.maintenance_edition for name, maker in declared_makers().items()}

# Released names. A new maker needs none: rules read `fleet.makers.maker_named` instead.
ROTHE_ERDE = rothe_erde.MAKER.name
LIEBHERR = liebherr.MAKER.name
DV_B = dv_b.MAKER.name
CHENGHUI = chenghui.MAKER.name
RE_EARLIER = rothe_erde.EARLIER_EDITION
RE_LATER = rothe_erde.LATER_EDITION


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


_SPELLINGS = {
    _letters(spelling): name for name, maker in declared_makers().items() for spelling in (name, *maker.other_spellings)
}
# The API refuses a slip only under these. Under any other name it has always taken what was typed.
_STRICT_SPELLINGS = (
    *("rotheerde", "thyssenkrupprotheerde", "thyssenkrupp", "liebherr", "dvb"),
    *("chenghui", "shanghaichenghui", "shanghaichenghuibearing"),
)
_LEGAL_FORMS = frozenset({"ab", "ag", "co", "company", "corp", "gmbh", "group", "inc", "kg", "limited", "llc", "ltd"})


def known_maker(name: str) -> str | None:
    parts = re.findall(r"[^\W_]+", name.casefold())
    while parts and parts[-1] in _LEGAL_FORMS and "".join(parts) not in _SPELLINGS:
        parts.pop()
    return _SPELLINGS.get("".join(parts))


def is_strict_spelling(name: str) -> bool:
    return _letters(name) in _STRICT_SPELLINGS


def similar_maker(name: str) -> str | None:
    """The maker that `name` is probably a misspelling of."""
    close = get_close_matches(_letters(name), _STRICT_SPELLINGS, n=1, cutoff=0.8)
    return _SPELLINGS[close[0]] if close else None
