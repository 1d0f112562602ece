from typing import Any

from slewlog.management.base import ProductCommand
from slewlog.startup import start


class Command(ProductCommand):
    help = "Work out every stored verdict and due date again from the records."

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from inspections.condition.operations.refresh import rebuild

        self.stdout.write(f"Machines rebuilt: {rebuild()}")
