from analyses.blinding import View
from monitoring.reports import actions as reports
from tests.monitoring import example
from tests.monitoring.answers import (
    ACCEPTED,
    ACTION,
    CLOSED,
    DONE,
    FORM,
    INDEPENDENT,
    MEMBERS,
    NO_ONE,
    PAGE,
    RUNNING_CODED,
    STATISTICIANS,
    Answer,
)

READING = ("report", "progress", "results-csv", "report-html")
AUTHORING = ("release", "commentary")
CONTROLLING = ("cancel-run", "retry-run")
LEAVES = {"get": DONE, "post": DONE}
READERS = {
    "open_draft": STATISTICIANS,
    "open_released": MEMBERS,
    "closed_draft": INDEPENDENT,
    "closed_coded_draft": INDEPENDENT,
    "closed_coded_released": CLOSED,
}
UNFINISHED = {"open_queued": STATISTICIANS, "closed_queued": INDEPENDENT, "closed_failed": INDEPENDENT}
# The subject of each is a run and these arguments.
FILES = {
    "report-document": (("pdf",), ACCEPTED),
    "document-progress": (("report.pdf",), PAGE),
    "report-part": (("baseline", 0, "csv"), PAGE),
}


def file_answers(route, status):
    def answer(run, who, **more):
        return Answer(route, f"{run} {route}", who, get=status, **more)

    yield from (answer(run, who) for run, who in READERS.items())
    yield from (answer(run, NO_ONE) for run in UNFINISHED)
    yield answer("closed_released", CLOSED).when(RUNNING_CODED, allowed=INDEPENDENT)
    yield answer("dummy", STATISTICIANS, reads_plan=True)


ANSWERS = [
    *(answer for route, (_, status) in FILES.items() for answer in file_answers(route, status)),
    *(Answer("derived-data", run, who & STATISTICIANS, who, get=ACCEPTED) for run, who in READERS.items()),
    Answer("derived-data", "dummy", STATISTICIANS, get=ACCEPTED),
    Answer("derived-data", "closed_released", INDEPENDENT, CLOSED, get=ACCEPTED).when(RUNNING_CODED, know=NO_ONE),
    *(Answer("derived-data", run, NO_ONE) for run in UNFINISHED),
    Answer("start-run", "trial", STATISTICIANS, MEMBERS, **ACTION),
    *(Answer(route, run, who, **ACTION) for route in CONTROLLING for run, who in UNFINISHED.items()),
    *(Answer(route, "open_released", STATISTICIANS, MEMBERS, **ACTION) for route in CONTROLLING),
    *(Answer(route, run, who) for route in READING for run, who in READERS.items()),
    *(Answer(route, "closed_released", CLOSED).when(RUNNING_CODED, allowed=INDEPENDENT) for route in READING),
    *(Answer(route, "dummy", STATISTICIANS, reads_plan=True) for route in READING),
    *(Answer(route, run, who) for route in ("report", "progress") for run, who in UNFINISHED.items()),
    *(Answer(route, run, NO_ONE) for route in ("results-csv", "report-html") for run in UNFINISHED),
    *(Answer(route, run, NO_ONE, post=DONE) for route in AUTHORING for run in UNFINISHED),
    *(Answer(route, "open_draft", STATISTICIANS, post=DONE) for route in AUTHORING),
    *(Answer(route, "closed_coded_draft", INDEPENDENT, post=DONE) for route in AUTHORING),
    Answer("release", "closed_draft", INDEPENDENT, post=DONE).when(RUNNING_CODED, get=DONE),
    Answer("release", "dummy", STATISTICIANS, **LEAVES),
    Answer("release", "open_released", STATISTICIANS, MEMBERS, **LEAVES),
    Answer("release", "closed_released", INDEPENDENT, CLOSED, **LEAVES).when(RUNNING_CODED, know=NO_ONE),
    Answer("commentary", "dummy", STATISTICIANS, get=DONE, reads_plan=True, **FORM),
    Answer("commentary", "open_released", STATISTICIANS, MEMBERS, get=DONE, **FORM),
    Answer("commentary", "closed_coded_released", INDEPENDENT, CLOSED, get=DONE, **FORM),
]


def subjects(world):
    independent, ran = world.cast.independent_statistician, world.ran
    faulty = world.accepted(world.plan, example.DATA_WITH_STRAY_ARM, by=world.cast.trial_statistician)
    failed = ran(View.UNBLINDED, extract=faulty)
    assert failed.status == "failed"
    runs = {
        "open_draft": ran(View.OPEN),
        "open_released": ran(View.OPEN, released=True),
        "dummy": ran(View.DUMMY),
        "closed_coded_draft": ran(View.CODED),
        "closed_coded_released": ran(View.CODED, released=True),
        "closed_draft": ran(View.UNBLINDED),
        "closed_released": ran(View.UNBLINDED, released=True),
        "closed_failed": failed,
        "open_queued": reports.start_run(independent, world.plan, world.extract, View.OPEN),
        "closed_queued": reports.start_run(independent, world.plan, world.extract, View.UNBLINDED),
    }
    return runs | {f"{name} {route}": (run, *rest) for name, run in runs.items() for route, (rest, _) in FILES.items()}
