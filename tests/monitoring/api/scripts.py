"""A script that holds a token."""

from django.test import Client

from monitoring.access import rules
from monitoring.api import actions
from tests.monitoring import example


def token_of(user, trial, reach=None):
    """As far-reaching as its owner may make it, unless told otherwise."""
    reach = reach or rules.token_reaches(user, trial)[-1]
    return actions.make_token(user, trial, "Nightly export", reach, 30, passed_second_factor=True)


class Script:
    def __init__(self, user, trial, reach=None):
        self.token, self.secret = token_of(user, trial, reach)
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {self.secret}"})

    def get(self, path):
        return self.client.get(f"/api/v1/{path}")

    def post(self, path, **fields):
        return self.client.post(f"/api/v1/{path}", fields)

    def upload(self, data=example.DATA, cutoff=example.CUTOFF):
        return self.post("extracts", data_files=[example.file(data)], cutoff=cutoff)
