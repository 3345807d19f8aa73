"""To a session the API says only that it needs a token. What a token gets is in tests/monitoring/api."""

from tests.monitoring.answers import (
    ACTION,
    EVERYONE,
    FORM,
    INDEPENDENT,
    MEMBERS,
    NO_TOKEN,
    STATISTICIANS,
    TRIAL_STATISTICIAN,
    Answer,
)
from tests.monitoring.api.scripts import token_of

API = {
    "api-trial": None,
    "api-upload-extract": None,
    "api-extract": "extract",
    "api-accept-extract": "new_extract",
    "api-discard-extract": "new_extract",
    "api-start-run": None,
    "api-run": "closed_released",
    "api-cancel-run": "closed_queued",
    "api-retry-run": "closed_failed",
    "api-results": "closed_released",
    "api-unknown": "unknown_token",
}
ANSWERS = [
    Answer("tokens", "trial", STATISTICIANS, MEMBERS, **FORM),
    Answer("revoke-token", "blinded_token", TRIAL_STATISTICIAN, **ACTION),
    Answer("revoke-token", "closed_token", INDEPENDENT, **ACTION),
    *(Answer(route, subject, EVERYONE, get=NO_TOKEN, post=NO_TOKEN, public=True) for route, subject in API.items()),
]


def subjects(world):
    return {
        "blinded_token": token_of(world.cast.trial_statistician, world.trial)[0],
        "closed_token": token_of(world.cast.independent_statistician, world.trial)[0],
    }
