from tests.monitoring.answers import MEMBERS, UNBLINDED, Answer

ANSWERS = [
    *(Answer(route, "trial", MEMBERS).when(UNBLINDED, unblinds=True) for route in ("audit-trail", "audit-csv")),
    Answer("exposure", "trial", MEMBERS),
]


def subjects(world):
    return {}
