"""Settings that must be parsed from the environment. No message quotes a value, which may hold a password."""

import os
from dataclasses import dataclass
from datetime import timedelta
from urllib.parse import unquote, urlsplit

from trialstats.commands import CommandError

_MAIL_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


@dataclass(frozen=True)
class MailServer:
    scheme: str
    host: str
    port: int
    user: str
    password: str
    sender: str


def mail_server() -> MailServer | None:
    if not (url := os.environ.get("TRIALSTATS_MAIL_URL")):
        return None
    unreadable = CommandError("TRIALSTATS_MAIL_URL cannot be read. Percent-encode any punctuation in its password.")
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        raise unreadable from None
    if parts.scheme not in _MAIL_PORTS:
        raise CommandError("TRIALSTATS_MAIL_URL must start with smtp+starttls://, smtps:// or smtp://.")
    if not parts.hostname or parts.path.strip("/") or parts.query or parts.fragment:
        raise unreadable
    if parts.scheme == "smtp" and parts.password:
        raise CommandError("TRIALSTATS_MAIL_URL would send its password in clear. Use smtp+starttls:// or smtps://.")
    if not os.environ.get("TRIALSTATS_URL"):
        raise CommandError("TRIALSTATS_MAIL_URL needs TRIALSTATS_URL, for the links in e-mails.")
    if "@" not in (sender := os.environ.get("TRIALSTATS_MAIL_FROM", "")):
        raise CommandError("TRIALSTATS_MAIL_URL needs TRIALSTATS_MAIL_FROM, the address that e-mails come from.")
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    return MailServer(parts.scheme, parts.hostname, port or _MAIL_PORTS[parts.scheme], user, password, sender)


def run_time_limit() -> timedelta:
    minutes = os.environ.get("TRIALSTATS_RUN_MINUTES") or "60"
    if not minutes.replace(".", "", 1).isdecimal() or not 0 < float(minutes) <= 100_000:
        raise CommandError("TRIALSTATS_RUN_MINUTES must be a number above 0, and at most 100000.")
    return timedelta(minutes=float(minutes))


def idle_time() -> timedelta:
    minutes = os.environ.get("TRIALSTATS_IDLE_MINUTES") or "30"
    if not minutes.isdecimal() or not 5 <= int(minutes) <= 720:
        raise CommandError("TRIALSTATS_IDLE_MINUTES must be a whole number from 5 to 720.")
    return timedelta(minutes=int(minutes))
