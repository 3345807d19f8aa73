from datetime import timedelta

import pytest
from django.core.cache import cache
from django.utils import timezone


@pytest.fixture(autouse=True)
def no_earlier_reset_links():
    cache.clear()


@pytest.fixture
def wait(monkeypatch):
    """Moves Django's clock on."""

    def wait(**time):
        now = timezone.now
        for name in ("django.utils.timezone.now", "axes.handlers.proxy.now"):
            monkeypatch.setattr(name, lambda: now() + timedelta(**time))

    return wait
