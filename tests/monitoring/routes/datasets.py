from monitoring.datasets import allocating, extract_actions, plan_actions
from tests.monitoring import example
from tests.monitoring.answers import ACTION, FORM, INDEPENDENT, MEMBERS, STATISTICIANS, Answer

ANSWERS = [
    *(Answer(route, "trial", STATISTICIANS, MEMBERS, **FORM) for route in ("upload-plan", "draft-plan", "write-plan")),
    Answer("edit-plan", "plan", STATISTICIANS, reads_plan=True, **FORM),
    Answer("edit-plan", "closed_plan", INDEPENDENT, **FORM),
    *(Answer(route, "closed_plan", INDEPENDENT) for route in ("plan", "plan-file", "plan-changes")),
    *(Answer(route, "closed_plan", INDEPENDENT, **ACTION) for route in ("approve-plan", "sign-off-plan")),
    Answer("plan-history", "trial", STATISTICIANS, MEMBERS),
    *(Answer(route, "plan", STATISTICIANS, reads_plan=True) for route in ("plan", "plan-file", "plan-changes")),
    Answer("approve-plan", "plan", INDEPENDENT, STATISTICIANS, **ACTION),
    Answer("sign-off-plan", "plan", STATISTICIANS, **ACTION),
    Answer("upload-extract", "trial", STATISTICIANS, MEMBERS, **FORM),
    *(Answer(route, "extract", STATISTICIANS) for route in ("extract", "extract-queries")),
    *(Answer(route, "new_extract", INDEPENDENT) for route in ("extract", "extract-queries")),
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
        "closed_plan": plan_actions.add_plan(
            independent, world.trial, "plan.yaml", example.AMENDED_PLAN.encode(), "Asked for", closed=True
        ),
        "extract": world.extract,
        "new_extract": extract_actions.upload_extract(independent, world.plan, [example.file()], example.CUTOFF),
        "closed_allocation": allocating.upload_allocation(independent, world.plan, example.file()),
    }
