"""These only read the settings: nothing is connected to."""

import pytest

from trialstats import safety
from trialstats.commands import CommandError

LONG = "hush-hush-hush"


@pytest.fixture
def refusal(monkeypatch, tmp_path):
    def refusal(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(name, str(value))
        try:
            safety.require_safe_settings(tmp_path)
        except CommandError as error:
            return str(error)

    monkeypatch.delenv("DATABASE_URL", raising=False)
    return refusal


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TRIALSTATS_DEMO", "1"),
        ("TRIALSTATS_URL", "http://trials.invalid"),
        ("DATABASE_URL", "postgresql://trialstats:hush@db.invalid/trials"),
        ("REDIS_URL", "redis://queue.invalid/0"),
        ("REDIS_URL", "rediss://:%68%75%73%68%21@queue.invalid/0"),
    ],
)
def test_an_unsafe_setting_is_named_and_not_quoted(name, value, refusal):
    [_, fault] = refusal(**{name: value}).splitlines()
    assert fault.startswith(name)
    assert "hush" not in fault
    assert "invalid" not in fault


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TRIALSTATS_URL", "https://trials.invalid"),
        ("TRIALSTATS_URL", "http://localhost:8000"),
        ("TRIALSTATS_URL", "http://[::1]:8000"),
        ("DATABASE_URL", f"postgresql://trialstats:{LONG}@db.invalid/trials"),
        ("DATABASE_URL", "postgresql://trialstats@db.invalid/trials?sslmode=verify-full"),
        ("DATABASE_URL", "postgresql://trialstats:short@%2Fsockets/trials"),
        ("REDIS_URL", f"redis://:{LONG}@queue.invalid/0"),
        ("REDIS_URL", "redis://127.0.0.1/0"),
    ],
)
def test_a_safe_setting_passes(name, value, refusal):
    assert refusal(**{name: value}) is None


def test_the_demos_folder_is_not_served_to_other_machines(refusal, tmp_path):
    (tmp_path / "demo").touch()
    assert refusal() is None
    assert "the demo's folder" in refusal(TRIALSTATS_URL="https://trials.invalid")
