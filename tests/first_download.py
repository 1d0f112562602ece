"""The tablet's download with only the fields that the release sent. A missing one raises KeyError."""

PACK = "format server_time user mail_is_sent sites machines words shapes bearings figures greases"
WORDS = "statuses actions tasks task_statuses methods reasons checks symptoms"
BEARING = """id machine position maker designation serial installed_on geared bolts condition method doubt_at findings
    tasks allowed last_grease wear"""
TASK = "task title due_on due_hours projected_on soon_at overdue_at unknown_at assignee deferred_until figures"
WEAR = """status reasons basis absolute looser sign plan plan_is_set has_baseline baseline_late baseline_setup late_from
    assumed least_wear coarsest_gauge thresholds points source load_setup gauge"""


def _only(fields, names):
    return {name: fields[name] for name in names.split()}


def in_first_format(pack):
    bearings = [
        _only(one, BEARING)
        | {"tasks": [_only(task, TASK) for task in one["tasks"]]}
        | {"wear": {method: _only(wear, WEAR) for method, wear in one["wear"].items()}}
        for one in pack["bearings"]
    ]
    return _only(pack, PACK) | {"words": _only(pack["words"], WORDS), "bearings": bearings}
