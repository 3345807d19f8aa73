"""`trialstats worker`: a Celery worker if REDIS_URL is set, otherwise one that watches the database."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from django.conf import settings
from django.db import connection

from trialstats import background, data_folder, startup
from trialstats.commands import CommandError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--concurrency", type=_count, metavar="N", help="how many outputs Celery works on at once (default: one a core)"
    )
    startup.add_data_argument(parser, data_folder.chosen())


def main(options: Namespace) -> None:
    startup.start_django(options.data, in_service=True)
    startup.join_server()
    if settings.USE_CELERY:
        _work_for_celery(options.concurrency)
    elif options.concurrency:
        raise CommandError("--concurrency needs REDIS_URL. A local worker does one output at a time.")
    else:
        print(f"Waiting for runs in {settings.DATA_FOLDER}. Press Ctrl+C to stop.", flush=True)
        background.work_locally()


def _work_for_celery(concurrency: int | None) -> None:
    from trialstats.celery import app

    connection.close()
    arguments = ["worker", "--loglevel=INFO", "--without-gossip", "--without-mingle"]
    app.worker_main([*arguments, f"--concurrency={concurrency}"] if concurrency else arguments)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"'{text}' is not a whole number of 1 or more.")
    return int(text)
