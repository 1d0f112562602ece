"""The functions that do each kind of job."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec

from django.utils.translation import gettext as _

from inspections.models.jobs import Job

Progress = Callable[[int, int], None]
Work = Callable[[Job, Progress], None]

# A worker serves no pages, so nothing else would import these.
MODULES = ["inspections.reports.fleet_jobs", "inspections.imports.job"]
KINDS: dict[str, Work] = {}


class JobFailed(Exception):
    """A job could not be done. The message is shown to the person who started it."""


def job_kind(name: str) -> Callable[[Work], Work]:
    def register(work: Work) -> Work:
        KINDS[name] = work
        return work

    return register


def work_for(kind: str) -> Work:
    for module in MODULES:
        if kind not in KINDS and find_spec(module):
            import_module(module)
    if kind not in KINDS:
        raise JobFailed(_("This version of Slewlog cannot do this kind of job."))
    return KINDS[kind]
