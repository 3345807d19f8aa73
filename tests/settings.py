"""The product's settings, cut off from the data folder, database and queue of whoever runs the tests or mypy."""

import atexit
import os
import shutil
import tempfile

for name in list(os.environ):
    if name in ("DATABASE_URL", "REDIS_URL") or (name.startswith("TRIALSTATS_") and "_TEST_" not in name):
        del os.environ[name]
if url := os.environ.get("TRIALSTATS_TEST_DATABASE_URL"):
    os.environ["DATABASE_URL"] = url
os.environ["TRIALSTATS_DATA"] = tempfile.mkdtemp(prefix="trialstats-tests-")
atexit.register(shutil.rmtree, os.environ["TRIALSTATS_DATA"], ignore_errors=True)

from trialstats.settings import *  # noqa: E402, F403

# pytest watches for warnings and crashed threads itself.
LOGGING_CONFIG = "logging.config.dictConfig"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client lists all the static files before its first request.
WHITENOISE_AUTOREFRESH = True
# Messages land in `mailoutbox` as soon as the transaction's callbacks run.
EMAIL_BACKEND = "django.core.mail.backends.locmem.EmailBackend"
SENDS_MAIL = True
MAIL_IN_BACKGROUND = False
