"""The data cut-off and its age, which is the first block of the summary and of the dashboard."""

from datetime import date

from analyses.display.blocks import Paragraph
from analyses.display.dates import long_date
from analyses.results import Results

SUMMARY, DASHBOARD, SINCE = "-summary", "-dashboard", "-since"
"""The ids of the front outputs. No id in a plan can start with a hyphen."""


def cutoff_paragraph(cutoff: date | None, today: date | None = None) -> Paragraph:
    if cutoff is None:
        return Paragraph(text="No data cut-off was given, so the age of the data is unknown.")
    age = ""
    if today and today >= cutoff:
        days = (today - cutoff).days
        age = f" ({days:,} day{'s' * (days != 1)} old on {long_date(today)})"
    return Paragraph(text=f"Data cut-off: {long_date(cutoff)}{age}.")


def aged(results: Results, today: date) -> Results:
    """A copy that says how old its data are. Stored results hold no time stamp, so this is for presentation."""
    front = [
        output.model_copy(update={"blocks": [cutoff_paragraph(results.cutoff, today), *output.blocks[1:]]})
        if output.id in (SUMMARY, DASHBOARD)
        else output
        for output in results.front
    ]
    return results.model_copy(update={"front": front})
