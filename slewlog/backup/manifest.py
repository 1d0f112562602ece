"""What a backup says about itself."""

import json
import re
from dataclasses import asdict, dataclass
from typing import Self

from django.core.management import CommandError

from slewlog import __version__

MANIFEST = "manifest.json"
FORMAT = 1


class Unusable(CommandError):
    def __init__(self, reason: str) -> None:
        super().__init__(f"this backup cannot be restored: {reason}. Nothing was changed.")


class TooNew(Unusable):
    def __init__(self) -> None:
        super().__init__("a newer version of Slewlog made it, so upgrade first")


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: int


@dataclass(frozen=True)
class Manifest:
    made_at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]  # by the model's label
    last_ids: dict[str, int]  # the last id that each database table gave out
    version: str = __version__
    format: int = FORMAT

    def __str__(self) -> str:
        return f"{sum(table.rows for table in self.tables.values())} rows as of {self.made_at}"

    def as_json(self) -> str:
        return json.dumps(asdict(self), indent=1)

    @classmethod
    def parse(cls, content: bytes) -> Self:
        try:
            said = json.loads(content)
            if said["format"] > FORMAT or _release(said["version"]) > _release(__version__):
                raise TooNew
            return cls(
                made_at=str(said["made_at"]),
                migrations=[(str(app), str(name)) for app, name in said["migrations"]],
                tables={
                    label: Table(list(table["columns"]), int(table["rows"])) for label, table in said["tables"].items()
                },
                last_ids={table: int(last) for table, last in said["last_ids"].items()},
                version=said["version"],
                format=said["format"],
            )
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise Unusable("its manifest cannot be read") from None


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]
