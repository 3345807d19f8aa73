from typing import Any, NoReturn

from django.contrib.auth.management.commands import changepassword
from django.core.management import CommandError


class Command(changepassword.Command):
    help = "Disabled: it would set another person's password, and leave no audit entry."

    def handle(self, *args: Any, **options: Any) -> NoReturn:
        raise CommandError("No one sets another person's password. Use `trialstats account reset-password`.")
