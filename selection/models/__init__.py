from selection.models import checks, loads, replacements  # noqa: F401
