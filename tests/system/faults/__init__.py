"""Faults in real servers. There is one test module for each mode, so that xdist starts each mode's servers once."""

import pytest

pytest.register_assert_rewrite(*(f"{__name__}.{name}" for name in ("invariants", "scenarios", "statistician")))
