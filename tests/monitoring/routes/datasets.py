from monitoring.datasets import allocating, extract_actions
from tests.monitoring import example
from tests.monitoring.answers import ACTION, FORM, INDEPENDENT, MEMBERS, STATISTICIANS, Answer

ANSWERS = [
    Answer("upload-plan", "trial", STATISTICIANS, MEMBERS, **FORM),
    Answer("plan-history", "trial", STATISTICIANS, MEMBERS),
    *(Answer(route, "plan", STATISTICIANS, reads_plan=True) for route in ("plan", "plan-file", "plan-changes")),
    Answer("approve-plan", "plan", INDEPENDENT, STATISTICIANS, **ACTION),
    Answer("sign-off-plan", "plan", STATISTICIANS, **ACTION),
    Answer("upload-extract", "trial", STATISTICIANS, MEMBERS, **FORM),
    Answer("extract", "extract", STATISTICIANS),
    Answer("extract", "new_extract", INDEPENDENT),
    *(
        Answer(route, "extract", INDEPENDENT, STATISTICIANS, **ACTION)
        for route in ("accept-extract", "discard-extract")
    ),
    *(Answer(route, "new_extract", INDEPENDENT, **ACTION) for route in ("accept-extract", "discard-extract")),
    Answer("allocations", "trial", INDEPENDENT, MEMBERS, **FORM),
    Answer("allocation", "closed_allocation", INDEPENDENT),
    *(Answer(f"{verb}-allocation", "closed_allocation", INDEPENDENT, **ACTION) for verb in ("accept", "discard")),
]


def subjects(world):
    independent = world.cast.independent_statistician
    return {
        "plan": world.plan,
        "extract": world.extract,
        "new_extract": extract_actions.upload_extract(independent, world.plan, [example.file()], example.CUTOFF),
        "closed_allocation": allocating.upload_allocation(independent, world.plan, example.file()),
    }
