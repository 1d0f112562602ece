"""The product's settings, with the floor's route added."""

from slewlog.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.floor"
# Requests are still counted, but one client sends more than any person would.
SLEWLOG_API_PER_MINUTE = SLEWLOG_COSTLY_PER_MINUTE = 1_000_000
