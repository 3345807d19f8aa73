import pytest

from analyses.blinding import View
from monitoring.reports import actions


@pytest.fixture
def queued(cast, plan, extract):
    return actions.start_run(cast.independent_statistician, plan, extract, View.UNBLINDED)
