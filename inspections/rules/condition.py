"""A bearing's overall condition, which lists, mails and reports lead with."""

# Worst first. `stop` is an open finding such as a broken tooth.
# `attention` is wear that is ok, on a bearing that still cannot be called green.
CONDITIONS = (
    "limit_reached",
    "stop",
    "plan_replacement",
    "watch",
    "check_reading",
    "no_limit",
    "no_baseline",
    "no_data",
    "attention",
    "ok",
)


def condition(
    wear_status: str, *, provisional: bool, checks_in_doubt: bool, finding_open: bool = False, must_stop: bool = False
) -> str:
    """`checks_in_doubt`: the measurement or the bolt check is overdue, or an unread meter hides whether it is."""
    if must_stop and wear_status != "limit_reached":
        return "stop"
    if wear_status == "ok" and (provisional or checks_in_doubt or finding_open):
        return "attention"
    return wear_status
