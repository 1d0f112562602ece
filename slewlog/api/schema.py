"""Adds the refusals that routes share to the OpenAPI description, so that a generated client expects them."""

from typing import Any

_REFUSAL = {
    "type": "object",
    "description": "`detail` says why, or each field at fault has its messages under its name.",
    "additionalProperties": {},
}
_MEANINGS = {
    "400": "The input is wrong.",
    "401": "There is no valid token or log-in.",
    "403": "The role is too low, or a log-in's CSRF token is missing.",
    "404": "What was named does not exist, or is at another site.",
    "413": "The body is too large.",
    "415": "The body is of another media type.",
    "429": "Too many requests. `Retry-After` says how long to wait.",
}


def declare_refusals(result: dict[str, Any], **_context: Any) -> dict[str, Any]:
    result["components"]["schemas"]["Refusal"] = _REFUSAL
    for operations in result["paths"].values():
        for operation in operations.values():
            for status in _statuses(operation):
                content = {"application/json": {"schema": {"$ref": "#/components/schemas/Refusal"}}}
                operation["responses"].setdefault(status, {"description": _MEANINGS[status], "content": content})
    return result


def _statuses(operation: dict[str, Any]) -> list[str]:
    statuses = ["401", "403", "429"]
    if "requestBody" in operation:
        statuses += ["400", "404", "413", "415"]
    elif operation.get("parameters"):
        statuses += ["400", "404"]
    return sorted(statuses)
