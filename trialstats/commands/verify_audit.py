"""`trialstats verify-audit`: heads go to standard output, so that they can be kept and checked against later."""

import csv
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from django.db import connection

from trialstats import data_folder, startup
from trialstats.commands import CommandError

if TYPE_CHECKING:
    from monitoring.audit.verification import Link


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--against", type=Path, metavar="FILE", help="this command's earlier output, or an export of the audit trail"
    )
    startup.add_data_argument(parser, data_folder.chosen())


def main(options: Namespace) -> None:
    startup.start_django(options.data)
    from monitoring.audit.models import Entry
    from monitoring.audit.verification import verify

    if Entry._meta.db_table not in connection.introspection.table_names():
        raise CommandError("This database has no audit trail. Check --data and DATABASE_URL.")
    heads, breaks = verify(_noted(options.against) if options.against else [])
    for head in heads:
        print(head)
    if breaks:
        print("The audit trail is broken.", *breaks, sep="\n", file=sys.stderr)
        raise SystemExit(1)
    entries = sum(head.number for head in heads)
    print(f"The audit trail is intact. Chains: {len(heads)}. Entries: {entries}.", file=sys.stderr)


def _noted(path: Path) -> "list[Link]":
    from monitoring.audit.verification import read_noted

    try:
        noted = read_noted(path.read_text(encoding="utf-8-sig", errors="replace"))
    except OSError as error:
        raise CommandError(f"{path}: This cannot be read. {error.strerror}.") from None
    except (ValueError, csv.Error) as error:
        raise CommandError(f"{path}: {error}") from None
    if not noted:
        raise CommandError(f"{path}: This notes no entries, so there is nothing to check against.")
    return noted
