"""`slewlog serve` on loopback, with the floor mounted. Run as `python -m benchmarks.serve PORT PROCESSES`."""

import os
import sys

from inspections.management import server
from slewlog.startup import start


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.settings"
    listener = server.listen(server.LOOPBACK, int(sys.argv[1]))  # first, because the settings read the address
    start()
    from benchmarks.floor import fill
    from fleet.models import Bearing

    fill(Bearing.objects.count())
    server.serve(listener, [], int(sys.argv[2]))


if __name__ == "__main__":
    main()
