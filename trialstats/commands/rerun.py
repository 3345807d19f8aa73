"""`trialstats rerun`: whether a stored report can still be made, number for number. It prints no result."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING
from uuid import UUID

from django.db import connection

from analyses.problems import Fault
from trialstats import data_folder, startup
from trialstats.commands import CommandError

if TYPE_CHECKING:
    from monitoring.reports.rerun import Comparison


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("report", type=UUID, metavar="REPORT_ID", help="as the report and its address give it")
    startup.add_data_argument(parser, data_folder.chosen())


def main(options: Namespace) -> None:
    startup.start_django(options.data)
    comparison = _compared(options.report)
    print(f"{'Software':<14}{'Stored':<18}Now")
    for name in comparison.stored_software | comparison.software:
        print(f"{name:<14}{comparison.stored_software.get(name, '-'):<18}{comparison.software.get(name, '-')}")
    if comparison.differences:
        print("\nThe rerun differs from the stored report.", *comparison.differences, sep="\n")
        raise SystemExit(1)
    print("\nEvery number is the same.")


def _compared(report_id: UUID) -> "Comparison":
    from monitoring.encryption.errors import EncryptionError
    from monitoring.formats import NewerFormat
    from monitoring.logs import log_without_data
    from monitoring.reports.models import Run, Status
    from monitoring.reports.rerun import rerun
    from monitoring.reports.unchanging import Altered

    has_reports = Run._meta.db_table in connection.introspection.table_names()
    run = Run.objects.filter(pk=report_id, status=Status.FINISHED).first() if has_reports else None
    if run is None:
        raise CommandError(f"{report_id}: No finished report has this ID. Check it, --data and DATABASE_URL.")
    try:
        return rerun(run)
    except (EncryptionError, NewerFormat) as error:
        raise CommandError(str(error)) from None
    except Altered:
        raise SystemExit("The stored report does not match its digest. Restore it from a backup.") from None
    except Fault:
        # The reasons may quote sealed data.
        raise SystemExit("Its plan or extract is now refused. A statistician can run it to see why.") from None
    except Exception as error:
        log_without_data(f"Rerunning report {report_id}", error)
        raise SystemExit("The rerun failed.") from None
