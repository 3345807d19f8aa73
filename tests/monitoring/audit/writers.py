"""Writes from several connections at once. It runs apart, since a test's SQLite database has only one."""

from concurrent.futures import ThreadPoolExecutor

import django
from django.core.management import call_command
from django.db import connection, transaction

WRITERS, ROUNDS = 6, 10


def main():
    from monitoring.access.models import Trial, User
    from monitoring.audit.topics import Topic
    from monitoring.audit.trail import record

    def write(writer):
        trial = Trial.objects.get()
        steps = [trial.lock, lambda: record(None, trial, Topic.RUN, "Did something")]
        for _ in range(ROUNDS):
            with transaction.atomic():
                for step in steps if writer % 2 else reversed(steps):
                    step()
            record(None, None, Topic.ACCOUNT, "Did something")
        connection.close()

    call_command("migrate", verbosity=0)
    Trial.objects.create(
        name="SIMULATED", created_by=User.objects.create_user("coordinator@example.org", "Coordinator")
    )
    with ThreadPoolExecutor(WRITERS) as pool:
        list(pool.map(write, range(WRITERS)))


if __name__ == "__main__":
    django.setup()
    main()
