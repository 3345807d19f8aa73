"""`trialstats account`: what no page can do to someone's account."""

from argparse import ArgumentParser, Namespace

from django.conf import settings

from trialstats import data_folder, server, startup
from trialstats.commands import CommandError

ACTIONS = {
    "reset-password": "print a link by which the person chooses a new password",
    "remove-second-factor": "for someone who has lost both their device and their recovery codes",
    "unlock": "end a pause caused by wrong passwords or codes",
    "deactivate": "end the person's sessions, and refuse them from now on",
    "reactivate": "undo deactivate",
}


def add_arguments(parser: ArgumentParser) -> None:
    meanings = "; ".join(f"{name}: {meaning}" for name, meaning in ACTIONS.items())
    parser.add_argument("action", choices=ACTIONS, metavar="ACTION", help=meanings)
    parser.add_argument("email", metavar="ADDRESS", help="the account's e-mail address")
    startup.add_data_argument(parser, data_folder.chosen())


def main(options: Namespace) -> None:
    if not options.data.expanduser().is_dir():
        raise CommandError(f"{options.data}: There is no such folder. --data names the server's data folder.")
    startup.start_django(options.data)
    startup.migrate()
    print(act(options.action, options.email))


def act(action: str, address: str) -> str:
    from monitoring.access.models import User, canonical_email
    from monitoring.access.rules import Refusal
    from monitoring.accounts import administration

    if not (user := User.objects.filter(email=canonical_email(address)).first()):
        raise CommandError(f"No account has the address {address}.")
    try:
        match action:
            case "reset-password":
                site = settings.PUBLIC_URL or f"http://{server.LOOPBACK}:{server.PORT}"
                link = site + administration.issue_reset_link(user)
                return f"Give this link to {user.email} and to no one else. It works once, for an hour:\n  {link}"
            case "remove-second-factor":
                administration.remove_second_factor(user)
                return f"{user.email} is signed out, and can set up a new second factor after signing in."
            case "unlock":
                administration.unlock(user)
                return f"{user.email} can try again now."
            case "deactivate":
                administration.deactivate(user)
                warnings = [f"No one can now invite people to {name}." for name in administration.left_unmanaged(user)]
                return "\n".join([f"{user.email} is signed out, and cannot sign in.", *warnings])
            case _:
                administration.reactivate(user)
                return f"{user.email} can sign in again, with the roles that they had."
    except Refusal as refusal:
        raise CommandError(str(refusal)) from None
