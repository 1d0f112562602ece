"""Keeps released import paths working after their modules have moved. The project's own code uses the new paths."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each old module, with the one that it became, or the several that it was split into.
MOVED = {
    "inspections.operations.assess": ("inspections.condition.operations.assess",),
    "inspections.operations.bolt_figures": ("inspections.upkeep.operations.bolt_figures",),
    "inspections.operations.calendar_feeds": ("inspections.planning.operations.calendar_feeds",),
    "inspections.operations.condition_checks": ("inspections.findings.operations.checks",),
    "inspections.operations.decisions": (
        "inspections.wear.operations.decisions",
        "inspections.upkeep.operations.intervals",
    ),
    "inspections.operations.findings": ("inspections.findings.operations.findings",),
    "inspections.operations.history": ("inspections.imports.operations.history",),
    "inspections.operations.lay_ups": ("inspections.planning.operations.lay_ups",),
    "inspections.operations.machine_queries": ("inspections.condition.operations.machine_queries",),
    "inspections.operations.mail": ("inspections.mail.operations",),
    "inspections.operations.measurements": ("inspections.wear.operations.measurements",),
    "inspections.operations.photos": ("inspections.photos.operations",),
    "inspections.operations.planning": ("inspections.planning.operations.decisions",),
    "inspections.operations.refresh": ("inspections.condition.operations.refresh",),
    "inspections.operations.services": ("inspections.upkeep.operations.services",),
    "inspections.operations.sign_off": ("inspections.reports.operations",),
    "inspections.operations.signatures": ("inspections.field.operations",),
    "inspections.operations.spares": ("inspections.planning.operations.spares",),
    "inspections.operations.stale": ("inspections.condition.operations.stale",),
    "inspections.operations.status_rows": ("inspections.condition.operations.status_rows",),
    "inspections.operations.uploads": ("inspections.imports.operations.uploads",),
    "inspections.operations.work": ("inspections.upkeep.operations.work",),
    "inspections.rules.bolts": ("inspections.upkeep.rules.bolts",),
    "inspections.rules.condition": ("inspections.condition.rules.green",),
    "inspections.rules.digest_periods": ("inspections.mail.rules",),
    "inspections.rules.flatness": ("inspections.findings.rules.flatness",),
    "inspections.rules.forecast": ("inspections.wear.rules.forecast",),
    "inspections.rules.gears": ("inspections.findings.rules.gears",),
    "inspections.rules.greases": ("inspections.upkeep.rules.greases",),
    "inspections.rules.intervals": ("inspections.upkeep.rules.intervals",),
    "inspections.rules.lay_ups": ("inspections.planning.rules.lay_ups",),
    "inspections.rules.loosening": ("inspections.wear.rules.loosening",),
    "inspections.rules.pictures": ("inspections.photos.rules",),
    "inspections.rules.punctuality": ("inspections.reports.rules",),
    "inspections.rules.schedule": ("inspections.upkeep.rules.schedule",),
    "inspections.rules.storage": ("inspections.planning.rules.storage",),
    "inspections.rules.tables": ("inspections.upkeep.rules.tables",),
    "inspections.rules.tablet": ("inspections.field.rules",),
    "inspections.rules.wear": ("inspections.wear.rules.verdict",),
    "inspections.rules.wear_replay": ("inspections.wear.rules.replay",),
}
_OLD_PACKAGES = {name.rpartition(".")[0] for name in MOVED}


class _OldPaths(MetaPathFinder, Loader):
    """Comes after Python's own finders, so it is asked only for what does not exist."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        known = name in MOVED or name in _OLD_PACKAGES
        return ModuleSpec(name, self, is_package=name in _OLD_PACKAGES) if known else None

    def exec_module(self, module: ModuleType) -> None:
        successors = [import_module(name) for name in MOVED.get(module.__name__, ())]
        if len(successors) == 1:
            sys.modules[module.__name__] = successors[0]  # the same object, so patching either path patches both
            return
        for successor in reversed(successors):
            vars(module).update({name: value for name, value in vars(successor).items() if not name.startswith("__")})


_FINDER = _OldPaths()


def keep_old_paths() -> None:
    if _FINDER not in sys.meta_path:
        sys.meta_path.append(_FINDER)
