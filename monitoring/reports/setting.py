"""Where a report stands among its trial's meetings."""

from analyses.blinding import View
from monitoring.access import rules
from monitoring.meetings import papers
from monitoring.reports.models import Run, Setting


def setting_of(run: Run) -> Setting:
    """A draft's follows the meetings as they change. A released report's was fixed at its release."""
    return Setting(**run.setting) if run.is_released else current_setting(run)


def current_setting(run: Run) -> Setting:
    """Earlier reports count only if everyone who will read this one may read them too."""
    if run.view == View.DUMMY:
        return Setting()
    meeting = papers.meeting_of(run.corrects or run) or papers.meeting_of(run)
    readers = rules.audience(View(run.view), released=True, final=run.is_final)
    earlier = [
        str(report.pk)
        for report in papers.earlier_reports(run, meeting)
        if readers <= rules.audience(View(report.view), released=True, final=report.is_final)
    ]
    return Setting(str(meeting.pk), str(meeting), earlier) if meeting else Setting(earlier=earlier)
