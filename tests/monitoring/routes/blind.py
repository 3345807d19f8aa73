from analyses.blinding import View
from monitoring.blind import coding, ending
from monitoring.blind.models import CodeRequest, Unblinding
from monitoring.reports.models import Run, Step
from tests.monitoring.answers import (
    ACTION,
    CLOSED,
    COORDINATOR,
    DONE,
    FORM,
    INDEPENDENT,
    LOCKED,
    MEMBERS,
    NO_ONE,
    PAGE,
    RUNNING_CODED,
    STATISTICIANS,
    UNBLINDED,
    Answer,
)
from tests.monitoring.reports.steps import execute

CHAIR = {"dmc_chair"}
DMC = CLOSED - INDEPENDENT
DECIDERS = STATISTICIANS | COORDINATOR | CHAIR | {"tsc_member"}
LEAVES = {"get": DONE, "post": DONE}
STAYS = {"get": PAGE, "post": PAGE}

ANSWERS = [
    Answer("blind", "trial", MEMBERS),
    Answer("set-dmc-view", "trial", CLOSED, MEMBERS, **ACTION).when(RUNNING_CODED, allowed=CHAIR),
    Answer("code-requests", "trial", DMC, **FORM),
    Answer("code", "trial", NO_ONE, DMC).when(LOCKED, UNBLINDED, allowed=DMC),
    Answer("decide-on-code", "closed_code_request", CHAIR, DMC, **FORM).when(LOCKED, UNBLINDED, **LEAVES),
    Answer("lock-data", "trial", STATISTICIANS, MEMBERS, **ACTION),
    Answer("unlock-data", "trial", STATISTICIANS, MEMBERS, **LEAVES).when(LOCKED, **STAYS),
    Answer("propose-unblinding", "trial", INDEPENDENT, MEMBERS, **LEAVES),
    Answer("agree-to-unblinding", "proposal", DECIDERS - INDEPENDENT, MEMBERS, **LEAVES).when(LOCKED, **STAYS),
    Answer("withdraw-unblinding", "proposal", DECIDERS, MEMBERS, **ACTION),
    *(
        answer
        for route in ("report", "results-csv", "report-html")
        for answer in (
            Answer(route, "closed_proposed", INDEPENDENT).only(LOCKED),
            Answer(route, "final", MEMBERS, unblinds=True).only(UNBLINDED),
        )
    ),
    Answer("release", "closed_proposed", INDEPENDENT, **LEAVES).only(LOCKED),
]


def subjects(world):
    return {}


def enter(state, world):
    cast, trial = world.cast, world.trial
    asked = CodeRequest.objects.create(trial=trial, asked_by=cast.dmc_member, reason="Flareup is commoner in Group A")
    if state not in (LOCKED, UNBLINDED):
        report, author = world.subjects["closed_draft"], cast.independent_statistician
        withdrawn = Unblinding.objects.create(trial=trial, report=report, proposed_by=author)
        ending.withdraw_unblinding(author, withdrawn)
        return {"closed_code_request": asked, "proposal": withdrawn}
    coding.decide_on_code(cast.dmc_chair, asked, grant=True)
    ending.lock_data(cast.trial_statistician, world.plan, world.extract)
    # Starting one would give back the queued run that another table needs.
    inputs = {"trial": trial, "plan_version": world.plan, "extract": world.extract, "view": View.UNBLINDED}
    report = Run.objects.create(started_by=cast.independent_statistician, **inputs)
    Step.objects.create(run=report)
    execute(report.pk)
    proposal = ending.propose_unblinding(cast.independent_statistician, report)
    if state == UNBLINDED:
        ending.agree_to_unblinding(cast.tsc_member, proposal)
    name = "final" if state == UNBLINDED else "closed_proposed"
    return {"closed_code_request": asked, "proposal": proposal, name: report}
