"""Each maker's load factors by application, in words."""

from django.utils.translation import gettext as _

from fleet.makers import declared_makers
from selection.rules.applications import applications

_FORMS = {"k_rep": "Krep %s", "f_stat": "fstat %s", "f_life": "fL %s", "f_dyn": "fdyn %s"}


def factor_previews() -> dict[str, list[tuple[str, str]]]:
    """Gives, by application, each maker that prints factors and what it prints."""
    makers = [maker for maker in declared_makers().values() if maker.rows("load-factors")]
    return {key: [(maker.name, _printed(row, maker.folder)) for maker in makers] for key, row in applications().items()}


def _printed(row: dict[str, str], folder: str) -> str:
    cells = {name: row[f"{folder}_{name}"] for name in _FORMS if f"{folder}_{name}" in row}
    if "special" in cells.values():
        return _("Special criteria")
    shown = [_FORMS[name] % (cell or "–") for name, cell in cells.items()]
    if revolutions := row.get(f"{folder}_revolutions"):
        shown.append(_("%s\u00a0rev.") % revolutions)
    return ", ".join(shown)
