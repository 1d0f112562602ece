from selection.models import checks, loads, pictures, replacements  # noqa: F401
