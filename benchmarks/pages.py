"""The largest example's closed report page against an empty signed-in page: python -m benchmarks.pages"""

import logging
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.deployment import start_django
from benchmarks.measuring import print_ratio, seconds
from trialstats import examples

if TYPE_CHECKING:
    from django.test import Client

REPEATS = 200


def served(client: "Client", path: str) -> bytes:
    response = client.get(path)
    if response.status_code != 200:
        sys.exit(f"{path} answered {response.status_code}.")
    return response.content


def measure(folder: Path) -> bool:
    """The whole of each request counts: middleware, rules, the audit entry, decryption, and the full report."""
    from benchmarks.staging import signed_in
    from monitoring.access.models import User
    from monitoring.access.roles import Role
    from monitoring.reports.models import Run
    from trialstats import demonstration

    people = demonstration.people()
    demonstration.load(examples.named("loci"), people, folder)
    report = Run.objects.get(view="unblinded").get_absolute_url()
    reader, newcomer = signed_in(people[Role.DMC_MEMBER]), signed_in(User.objects.create_user("new@example.org", "New"))
    served(newcomer, "/")
    first = seconds(lambda: served(reader, report), repeats=1)
    # In turns, so that both meet the same machine.
    pairs = [
        (seconds(lambda: served(newcomer, "/"), 1), seconds(lambda: served(reader, report), 1)) for _ in range(REPEATS)
    ]
    empty, full = map(min, zip(*pairs, strict=True))
    print(f"The home page of someone with no trial: {1000 * empty:.1f} ms")
    print(f"LOCI's closed report, {len(served(reader, report)) / 1e6:.1f} MB: {1000 * full:.1f} ms")
    print(f"The same for its first reader, when it is drawn and stored: {first:.1f} s")
    return print_ratio("The report against the empty page", full / empty, at_most=3)


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="trialstats-pages-") as folder:
        start_django(Path(folder))
        logging.disable(logging.INFO)
        met = measure(Path(folder, "loci"))
    sys.exit(not met)


if __name__ == "__main__":
    main()
