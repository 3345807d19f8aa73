"""E-mail. It never says more than that something is ready, and no action waits for it or fails with it."""

from collections.abc import Callable, Iterable
from threading import Thread

from django.conf import settings
from django.core.mail import send_mail
from django.db import connection, transaction

from monitoring.access.models import Trial, User
from monitoring.logs import log_without_data


def notify(people: Iterable[User], trial: Trial, path: str) -> None:
    """Each person has a message of their own, so that no one learns who else was told."""
    addresses = sorted({person.email for person in people if person.is_active})
    send(addresses, f"{trial}: something is ready for you", "Something is ready for you. Sign in to see it:", path)


def send(addresses: Iterable[str], subject: str, sentence: str, path: str) -> None:
    """Once the transaction commits, and only if there is a mail server."""
    if not settings.SENDS_MAIL:
        return
    recipients, subject = list(addresses), " ".join(subject.split())
    body = f"{sentence}\n\n{settings.PUBLIC_URL}{path}\n"

    def deliver() -> None:
        for address in recipients:
            try:
                send_mail(subject, body, None, [address])
            except Exception as error:
                log_without_data("Sending an e-mail", error)

    transaction.on_commit(lambda: in_background(deliver), robust=True)


def in_background(work: Callable[[], None]) -> None:
    def run() -> None:
        try:
            work()
        except Exception as error:
            log_without_data("Preparing an e-mail", error)
        finally:
            connection.close()

    if settings.MAIL_IN_BACKGROUND:
        Thread(target=run, daemon=True).start()
    else:
        work()
