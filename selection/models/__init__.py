from selection.models import checks, loads, spares  # noqa: F401
