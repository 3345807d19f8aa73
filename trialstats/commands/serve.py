"""`trialstats serve`: bring the database up to date and serve the pages."""

from argparse import ArgumentParser, Namespace

from django.conf import settings
from django.db import connection

from trialstats import data_folder, server, startup


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default=server.LOOPBACK, help="the address to listen on (default: %(default)s)")
    parser.add_argument(
        "--port",
        type=server.port_number,
        default=server.PORT,
        help="the port to listen on; 0 picks a free one (default: %(default)s)",
    )
    startup.add_data_argument(parser, data_folder.chosen())


def main(options: Namespace) -> None:
    with server.listen(options.host, options.port) as listener:
        startup.start_django(options.data, in_service=True)
        startup.migrate()
        server.serve(listener, _greeting(server.address(listener)))


def _greeting(address: str) -> str:
    from monitoring.access.actions import first_account_path

    lines = [
        f"trialstats is at {address}/",
        f"  Data folder: {settings.DATA_FOLDER}",
        f"  Database:    {connection.display_name}",
        f"  Runs:        {'Celery workers, started by `trialstats worker`' if settings.USE_CELERY else 'local worker'}",
    ]
    if path := first_account_path():
        lines += ["", "Make the first account with this link, which works once, for a day:", f"  {address}{path}"]
    return "\n".join(lines)
