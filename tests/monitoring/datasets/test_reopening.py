import pytest

from analyses.blinding import Access, View
from monitoring.access.rules import Refusal
from monitoring.datasets import plan_actions
from monitoring.datasets.reopening import reopened, require_nothing_reopened
from tests.monitoring import example

WITH_KIT = example.PLAN.replace("      age:", "      kit: {type: text, access: closed}\n      age:")
DERIVING = example.PLAN.replace(
    "design:", "    derive:\n      old: {type: boolean, sql: age > 50, access: closed}\ndesign:"
)


@pytest.fixture
def amend(cast, trial):
    return lambda text: plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", text.encode(), "A test")


@pytest.mark.parametrize("view", [View.OPEN, View.DUMMY, View.CODED])
def test_an_undeclared_column_needs_approval_once(view, cast, extract, amend):
    version = amend(WITH_KIT)
    require_nothing_reopened(version, extract, View.UNBLINDED)
    with pytest.raises(Refusal, match=r"participants\.kit"):
        require_nothing_reopened(version, extract, view)
    plan_actions.approve_plan(cast.independent_statistician, version)
    require_nothing_reopened(version, extract, view)
    require_nothing_reopened(amend(WITH_KIT + "# A comment\n"), extract, view)
    with pytest.raises(Refusal, match=r"participants\.kit"):
        require_nothing_reopened(amend(WITH_KIT.replace("text, access: closed", "text")), extract, view)


def test_a_derived_column_cannot_be_opened_up(amend, accepted):
    accepted(amend(DERIVING))
    assert reopened(amend(DERIVING.replace("50, access: closed", "50"))) == ["participants.old"]


def test_no_plan_opens_the_allocation_file(amend):
    version = amend(
        example.PLAN.replace("design:", "  peek: {file: allocation, columns: {arm: {type: text}}}\ndesign:")
    )
    assert version.load().catalogue.tables["peek"] is Access.SEALED
