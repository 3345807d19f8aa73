"""What people decided and wrote: roles, meetings, the blind and the audit trail."""

from monitoring.access.models import Membership, Trial
from monitoring.archive.package import Package
from monitoring.archive.scope import Scope
from monitoring.audit.export import as_csv
from monitoring.audit.models import Entry
from monitoring.blind.models import CodeRequest, DataLock, Unblinding
from monitoring.meetings.models import AnalysisRequest, Answer, Basis, Meeting, Minutes, Recommendation


def add_people(package: Package, trial: Trial) -> None:
    held = Membership.objects.ever_held().filter(trial=trial).order_by("started_at")
    rows = [(each.user, each.get_role_display(), each.started_at, each.ended_at) for each in held]
    package.add_table("people.csv", "person role from until", rows)


def add_meetings(package: Package, trial: Trial) -> None:
    meetings = Meeting.objects.filter(trial=trial).order_by("date", "cancelled_at")
    package.add_table(
        "meetings/meetings.csv", "date cutoff cancelled_at", meetings.values_list("date", "cutoff", "cancelled_at")
    )
    package.add_table(
        "meetings/bases.csv",
        "meeting version by at extract plan reason",
        [
            (*_heading(each), each.extract.number, each.plan_version, each.reason)
            for each in Basis.objects.filter(meeting__trial=trial).order_by("written_at")
        ],
    )
    package.add_table(
        "meetings/recommendations.csv",
        "meeting version by at decision note",
        [
            (*_heading(each), each.get_decision_display(), each.note)
            for each in Recommendation.objects.filter(meeting__trial=trial).order_by("written_at")
        ],
    )


def add_closed_sessions(package: Package, trial: Trial) -> None:
    minutes = Minutes.objects.filter(meeting__trial=trial).order_by("written_at")
    package.add_table(
        "meetings/CLOSED-minutes.csv", "meeting version by at text", [(*_heading(each), each.text) for each in minutes]
    )
    package.add_table(
        "meetings/CLOSED-requests.csv",
        "request meeting by at text",
        [
            (each.pk, each.meeting.date, each.author, each.written_at, each.text)
            for each in AnalysisRequest.objects.filter(meeting__trial=trial)
        ],
    )
    package.add_table(
        "meetings/CLOSED-answers.csv",
        "request version by at text report",
        [
            (each.request_id, each.number, each.author, each.written_at, each.text, each.report_id)
            for each in Answer.objects.filter(request__meeting__trial=trial).order_by("written_at")
        ],
    )


def add_blind(package: Package, trial: Trial, scope: Scope) -> None:
    package.add_table(
        "blind/data-locks.csv",
        "extract plan by at unlocked_by unlocked_at reason",
        [
            (
                *(each.extract.number, each.plan_version, each.locked_by, each.locked_at),
                *(each.unlocked_by, each.unlocked_at, each.unlock_reason),
            )
            for each in DataLock.objects.filter(trial=trial).order_by("locked_at")
        ],
    )
    package.add_table(
        "blind/final-unblinding.csv",
        "report proposed_by proposed_at agreed_by agreed_at",
        [
            (each.report_id, each.proposed_by, each.proposed_at, each.agreed_by, trial.unblinded_at)
            for each in Unblinding.objects.filter(trial=trial).exclude(agreed_by=None)
        ],
    )
    if scope.code_requests:
        package.add_table(
            "blind/CLOSED-code-requests.csv",
            "by at reason granted decided_by decided_at",
            [
                (each.asked_by, each.asked_at, each.reason, each.granted, each.decided_by, each.decided_at)
                for each in CodeRequest.objects.filter(trial=trial).order_by("asked_at")
            ],
        )


def add_audit_trail(package: Package, trial: Trial, scope: Scope) -> None:
    entries = Entry.objects.filter(trial=trial).order_by("at", "number")
    shown = entries if scope.closed_activity else entries.filter(closed=False)
    package.add("audit-trail.csv", as_csv(shown.iterator()))


def _heading(written: Basis | Recommendation | Minutes) -> tuple[object, ...]:
    return written.meeting.date, written.number, written.author, written.written_at
