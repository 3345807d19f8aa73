"""The home page and a trial's page. Neither holds a closed result, and both list only what their reader may open."""

from collections.abc import Sequence
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import Membership, Trial, User
from monitoring.access.pages import actor, page, render_in_trial, role_names
from monitoring.access.roles import CLOSED_ROLES, STATISTICIANS, Role
from monitoring.datasets.models import Extract
from monitoring.encryption.errors import DamagedError
from monitoring.reports import fragments
from monitoring.reports.edition import Edition
from monitoring.reports.forms import RunForm
from monitoring.reports.models import Run, RunQuerySet
from monitoring.reports.unchanging import Altered
from monitoring.reports.views.reading import with_fragment


@page("GET")
def home(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    memberships = Membership.objects.filter(user=user)
    cards = [
        {
            "trial": trial,
            "role_names": role_names(user, trial),
            "latest": _latest(_readable(user, trial, Run.objects.released())),
            "approvals": _approvals(user, trial),
        }
        for trial in Trial.objects.filter(pk__in=memberships.active().values("trial"))
    ]
    return render(request, "reports/home.html", {"cards": cards, "waiting": memberships.waiting()})


@page("GET")
def trial(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.see_trial.require(user, trial)
    released = _readable(user, trial, Run.objects.released())
    manages = rules.manage_people.allows(user, trial)
    latest = _latest(released)
    latest_open = next((run for run in latest if run.view == View.OPEN), None)
    dashboard = _dashboard(latest_open) if latest_open and not rules.roles(user, trial) & CLOSED_ROLES else None
    response = render_in_trial(
        request,
        trial,
        "reports/trial.html",
        released=released,
        latest=latest,
        dashboard=dashboard,
        latest_open=latest_open,
        approvals=_approvals(user, trial),
        needs_statistician=manages and not _has_statistician(trial),
        could_be_statistician=rules.hold_role.allows(user, trial, Role.TRIAL_STATISTICIAN),
        **(_workbench(user, trial) if rules.prepare_data.allows(user, trial) else {}),
    )
    return with_fragment(response, dashboard)


def _dashboard(run: Run) -> fragments.Fragment | None:
    """A damaged report must not shut people out of the trial. Its own page says what is wrong."""
    try:
        return fragments.front(Edition.of(run))
    except (Altered, DamagedError, FileNotFoundError):
        return None


def _workbench(user: User, trial: Trial) -> dict[str, object]:
    extracts = Extract.objects.filter(trial=trial)
    return {
        "plans": list(trial.plan_versions.defer("text")),
        "extracts": list(extracts.accepted()),
        "undecided": [extract for extract in extracts.filter(number=None) if rules.see_extract.allows(user, extract)],
        "drafts": _readable(user, trial, Run.objects.filter(released_at=None)),
        "form": RunForm(trial),
        "runs_closed": rules.start_run.allows(user, trial, View.UNBLINDED),
    }


def _readable(user: User, trial: Trial, runs: RunQuerySet) -> list[Run]:
    related = runs.filter(trial=trial).select_related(
        "extract", "plan_version", "started_by", "released_by", "correction"
    )
    return rules.readable(user, trial, related.defer("plan_version__text"))


def _latest(released: Sequence[Run]) -> list[Run]:
    """The latest final, closed and open reports that still stand."""
    standing = [run for run in released if not run.superseded_by]
    firsts = (next((run for run in standing if run.session == each), None) for each in ("final", "closed", "open"))
    return [run for run in firsts if run]


def _approvals(user: User, trial: Trial) -> int:
    waiting = Membership.objects.waiting().filter(trial=trial).count()
    return waiting if waiting and rules.approve_closed_role.allows(user, trial) else 0


def _has_statistician(trial: Trial) -> bool:
    return Membership.objects.active().filter(trial=trial, role__in=STATISTICIANS).exists()
