from monitoring.access.models import User
from monitoring.accounts import passwords
from tests.monitoring.answers import ACTION, DONE, EVERYONE, FORM, NO_ONE, SIGNED_IN, Answer
from tests.monitoring.example import PASSWORD

ANSWERS = [
    Answer("sign-in", None, EVERYONE, public=True, **FORM),
    Answer("enter-code", None, SIGNED_IN, get=DONE, post=DONE),
    Answer("sign-out", None, EVERYONE, public=True, **ACTION),
    Answer("forgot-password", None, EVERYONE, public=True, **FORM),
    Answer("reset-password", "reset_token", EVERYONE, public=True, **FORM),
    Answer("reset-password", "forged_reset_token", NO_ONE, public=True, **FORM),
    Answer("account", None, SIGNED_IN),
    Answer("change-password", None, SIGNED_IN, **FORM),
    Answer("enrol", None, SIGNED_IN, **FORM),
    Answer("renew-recovery-codes", None, SIGNED_IN, **FORM),
    Answer("sign-out-elsewhere", None, SIGNED_IN, **ACTION),
    Answer("still-here", None, SIGNED_IN),
]


def subjects(world):
    forgetful = User.objects.create_user("forgetful@example.org", "forgetful", PASSWORD)
    return {"reset_token": passwords.reset_path(forgetful).split("/")[-2], "forged_reset_token": f"{forgetful.pk}.a-b"}
