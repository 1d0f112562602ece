"""The four answers that the home page leads with, and the conditions that each gathers."""

from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from inspections.condition.rules.green import OUT_OF_OPERATION


class Group(NamedTuple):
    label: Any
    conditions: tuple[str, ...]
    looks_like: str  # the condition that lends its colour and shape


GROUPS = {
    "do_not_operate": Group(_("Do not operate"), OUT_OF_OPERATION, "stop"),
    "act_soon": Group(_("Act soon"), ("plan_replacement", "watch", "attention"), "watch"),
    "not_known": Group(_("Not known"), ("check_reading", "no_limit", "no_baseline", "no_data"), "no_limit"),
    "ok": Group(_("OK"), ("ok",), "ok"),
}
