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


def known_maker(name: str) -> str | None:
    return _SPELLINGS.get(_letters(name))


def similar_maker(name: str) -> str | None:
    """The maker that `name` is probably a misspelling of."""
    close = get_close_matches(_letters(name), _SPELLINGS, n=1, cutoff=0.8)
    return _SPELLINGS[close[0]] if close else None
