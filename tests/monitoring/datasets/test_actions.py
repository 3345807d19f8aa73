import pytest

from analyses.problems import Fault
from monitoring.access.rules import Refusal
from monitoring.datasets import extract_actions, plan_actions
from monitoring.datasets.file_names import name_problems
from monitoring.datasets.models import Extract
from tests.monitoring import example


def upload(user, plan, data=example.DATA):
    return extract_actions.upload_extract(user, plan, [example.file(data)], example.CUTOFF)


def test_only_a_changed_plan_is_a_new_version(cast, trial, plan):
    assert plan_actions.add_plan(cast.trial_statistician, trial, "again.yaml", example.PLAN.encode("utf-8-sig")) == plan
    amended = plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", example.AMENDED_PLAN.encode())
    assert (amended.number, amended.sap_version) == (2, "1.1")


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_plan_is_kept_as_text_whatever_its_encoding(cast, trial, encoding):
    text = example.PLAN + "# Âge\n"
    assert plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", text.encode(encoding)).text == text


def test_a_plan_in_an_encoding_that_cannot_be_told_is_refused(cast, trial):
    content = (example.PLAN + "# Возраст\n").encode("cp1251")
    with pytest.raises(Fault, match=r"plan\.yaml, line 21: This is not UTF-8"):
        plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", content)


def test_a_refused_extract_leaves_nothing_behind(cast, plan, files):
    with pytest.raises(Fault, match="Strayarm"):
        upload(cast.independent_statistician, plan, example.DATA_WITH_STRAY_ARM)
    assert files() == []
    assert not Extract.objects.exists()


def test_a_blinded_uploader_is_refused_without_the_sealed_findings(cast, plan):
    with pytest.raises(Fault, match="forty") as refusal:
        upload(cast.trial_statistician, plan, example.DATA_WITH_STRAY_ARM.replace("40", "forty"))
    assert "Strayarm" not in str(refusal.value)


def test_discarding_deletes_the_files(cast, plan, files, django_capture_on_commit_callbacks):
    extract = upload(cast.trial_statistician, plan)
    assert files()
    with django_capture_on_commit_callbacks(execute=True):
        extract_actions.discard_extract(cast.trial_statistician, extract)
    assert files() == []


def test_an_accepted_extract_keeps_its_number_and_stays(cast, extract):
    extract_actions.accept_extract(cast.independent_statistician, extract)
    with pytest.raises(Refusal, match="kept for good"):
        extract_actions.discard_extract(cast.independent_statistician, extract)
    assert Extract.objects.get().number == 1


def test_new_data_are_not_stored_under_a_looser_plan_until_it_is_approved(cast, trial, extract, accepted):
    looser = plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", example.LOOSER_PLAN.encode())
    # An extract of the author's own does not make the looser plan the standard.
    accepted(looser, by=cast.trial_statistician)
    with pytest.raises(Refusal, match="approve"):
        upload(cast.independent_statistician, looser)
    plan_actions.approve_plan(cast.independent_statistician, looser)
    assert upload(cast.independent_statistician, looser).checked_with == looser


@pytest.mark.parametrize(
    "names", [["../a.csv"], ["a\\b.csv"], [".csv"], ["NUL.csv"], ["a\n.csv"], ["a.exe"], ["a.csv", "A.CSV"]]
)
def test_unusable_file_names(names):
    assert [problem.file for problem in name_problems(["Données 1.CSV", *names], [".csv"])] == names[-1:]
