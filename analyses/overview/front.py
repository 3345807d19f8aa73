"""Puts the summary or the dashboard before a report's contents."""

from analyses.blinding import View
from analyses.display.blocks import Heading
from analyses.overview.dashboard import dashboard
from analyses.overview.summary import summary
from analyses.plan.schema import Plan
from analyses.results import Results


def front(plan: Plan, results: Results, arms: list[Heading]) -> Results:
    """A defect here must not cost a committee its report. The warning omits the error's text, which may quote data."""
    try:
        first = dashboard(results) if results.view is View.OPEN else summary(plan, results, arms)
    except Exception as error:
        warning = f"The first page could not be made, through a fault in trialstats ({type(error).__name__})."
        return results.model_copy(update={"warnings": [*results.warnings, warning]})
    return results.model_copy(update={"front": [first]})
