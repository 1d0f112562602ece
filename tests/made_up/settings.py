"""The test settings, with a kind of record and a kind of task that Slewlog does not have."""

from fleet.makers.upkeep import Every
from inspections.upkeep.rules.task_kinds import TASK_KINDS, TaskKind
from tests.settings import *  # noqa: F403
from tests.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.made_up.coatings"]
TASK_KINDS["pinion_wash"] = TaskKind(
    "pinion_wash", "Wash pinion", Every(days=10), details="grease", figures="gear", geared_only=True
)
TASK_KINDS["drain"] = TaskKind("drain", "Drain water", Every(months=2), off_unless_chosen=True)
