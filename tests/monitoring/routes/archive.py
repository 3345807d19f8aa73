from tests.monitoring.answers import COORDINATOR, MEMBERS, PAGE, STATISTICIANS, Answer

ANSWERS = [Answer("archive", "trial", COORDINATOR | STATISTICIANS | {"dmc_chair"}, MEMBERS, post=PAGE)]


def subjects(world):
    return {}
