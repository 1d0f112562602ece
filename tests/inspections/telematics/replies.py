"""Made-up replies of a provider."""

from tests.build import days_ago


def row(hours=100, ago=0.1, pin="P1", **header):
    """With `ago=None` the hours have no time."""
    meter = {"Hour": hours} | ({} if ago is None else {"Datetime": days_ago(ago).isoformat()})
    return {"EquipmentHeader": {"OEMName": "X", "Model": "M", "PIN": pin, **header}, "CumulativeOperatingHours": meter}


def fleet(*rows, next=None):
    links = [{"Rel": "next", "Href": next}] if next else []
    return {"SnapshotTime": days_ago(0).isoformat(), "Links": links, "Equipment": list(rows)}
