from monitoring.datasets import actions as datasets
from tests.monitoring import example
from tests.monitoring.answers import ACTION, FORM, INDEPENDENT, MEMBERS, STATISTICIANS, Answer

ANSWERS = [
    Answer("upload-plan", "trial", STATISTICIANS, MEMBERS, **FORM),
    Answer("plan", "plan", STATISTICIANS),
    Answer("plan-file", "plan", STATISTICIANS),
    Answer("approve-plan", "plan", INDEPENDENT, STATISTICIANS, **ACTION),
    Answer("upload-extract", "trial", STATISTICIANS, MEMBERS, **FORM),
    Answer("extract", "extract", STATISTICIANS),
    Answer("extract", "new_extract", INDEPENDENT),
    *(
        Answer(route, "extract", INDEPENDENT, STATISTICIANS, **ACTION)
        for route in ("accept-extract", "discard-extract")
    ),
    *(Answer(route, "new_extract", INDEPENDENT, **ACTION) for route in ("accept-extract", "discard-extract")),
]


def subjects(world):
    new = datasets.upload_extract(world.cast.independent_statistician, world.plan, [example.file()], example.CUTOFF)
    return {"plan": world.plan, "extract": world.extract, "new_extract": new}
