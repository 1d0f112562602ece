"""The makers whose catalogues ship with Slewlog, and how to cite them."""

import re
from difflib import get_close_matches

ROTHE_ERDE = "Rothe Erde"
LIEBHERR = "Liebherr"
DV_B = "DV-B"
CHENGHUI = "Chenghui"
MAKERS = (ROTHE_ERDE, LIEBHERR, DV_B, CHENGHUI)

RE_EARLIER = "Rothe Erde, Slewing Bearings (earlier edition)"
RE_LATER = "thyssenkrupp rothe erde, Slewing Bearings (later edition)"
CATALOGUE_EDITION = {
    ROTHE_ERDE: RE_EARLIER,
    LIEBHERR: "Liebherr, Product Catalogue Slewing Bearings, May 2017",
    DV_B: "DV-B, Slewing Bearings, catalogue 88-4",
    CHENGHUI: "Shanghai Chenghui Bearing, Slewing Bearing",
}
MAINTENANCE_EDITION = CATALOGUE_EDITION | {ROTHE_ERDE: RE_LATER}

_SPELLINGS = {
    "rotheerde": ROTHE_ERDE,
    "thyssenkrupprotheerde": ROTHE_ERDE,
    "thyssenkrupp": ROTHE_ERDE,
    "liebherr": LIEBHERR,
    "dvb": DV_B,
    "chenghui": CHENGHUI,
    "shanghaichenghui": CHENGHUI,
    "shanghaichenghuibearing": CHENGHUI,
}


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def known_maker(name: str) -> str | None:
    return _SPELLINGS.get(_letters(name))


def similar_maker(name: str) -> str | None:
    """The maker that `name` is probably a misspelling of."""
    close = get_close_matches(_letters(name), _SPELLINGS, n=1, cutoff=0.8)
    return _SPELLINGS[close[0]] if close else None
