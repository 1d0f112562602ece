"""The test settings, with a kind of record that Slewlog does not have."""

from tests.settings import *  # noqa: F403
from tests.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.made_up.coatings"]
