from analyses.blinding import View
from monitoring.reports import actions as reports
from tests.monitoring import example
from tests.monitoring.answers import ACTION, CLOSED, DONE, INDEPENDENT, MEMBERS, NO_ONE, STATISTICIANS, Answer

READERS = {
    "open_draft": STATISTICIANS,
    "open_released": MEMBERS,
    "closed_draft": INDEPENDENT,
    "closed_released": CLOSED,
}
UNFINISHED = {"open_queued": STATISTICIANS, "closed_queued": INDEPENDENT, "closed_failed": INDEPENDENT}

ANSWERS = [
    Answer("start-run", "trial", STATISTICIANS, MEMBERS, **ACTION),
    *(Answer(route, run, who) for route in ("report", "progress") for run, who in (READERS | UNFINISHED).items()),
    *(Answer(route, run, who) for route in ("results-csv", "report-html") for run, who in READERS.items()),
    *(Answer(route, run, NO_ONE) for route in ("results-csv", "report-html") for run in UNFINISHED),
    Answer("release", "open_draft", STATISTICIANS, post=DONE),
    Answer("release", "closed_draft", INDEPENDENT, post=DONE),
    Answer("release", "open_released", STATISTICIANS, MEMBERS, get=DONE, post=DONE),
    Answer("release", "closed_released", INDEPENDENT, CLOSED, get=DONE, post=DONE),
    *(Answer("release", run, NO_ONE, post=DONE) for run in UNFINISHED),
]


def subjects(world):
    independent, ran = world.cast.independent_statistician, world.ran
    faulty = world.accepted(world.plan, example.DATA_WITH_STRAY_ARM, by=world.cast.trial_statistician)
    failed = ran(View.UNBLINDED, extract=faulty)
    assert failed.status == "failed"
    return {
        "open_draft": ran(View.OPEN),
        "open_released": ran(View.OPEN, released=True),
        "closed_draft": ran(View.UNBLINDED),
        "closed_released": ran(View.UNBLINDED, released=True),
        "closed_failed": failed,
        "open_queued": reports.start_run(independent, world.plan, world.extract, View.OPEN),
        "closed_queued": reports.start_run(independent, world.plan, world.extract, View.UNBLINDED),
    }
