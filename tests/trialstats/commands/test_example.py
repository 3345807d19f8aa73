import pandas as pd
import pytest

from trialstats import cli


@pytest.fixture(autouse=True)
def written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["example", "dressing", "trial", "--cutoff", "2024-12-31"]) == 0


def test_it_runs_as_written_with_its_own_cut_off(tmp_path):
    assert cli.main(["run", "trial/plan.yaml", "trial", "--out", "out"]) == 0
    assert "31 December 2024" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_it_never_overwrites_an_edited_plan(tmp_path, capsys):
    (tmp_path / "trial" / "plan.yaml").write_text("mine")
    assert cli.main(["example", "dressing", "trial"]) == 2
    assert "plan.yaml: This file would be overwritten" in capsys.readouterr().err
    assert (tmp_path / "trial" / "plan.yaml").read_text() == "mine"


def test_derived_data_stay_within_the_view():
    for view in ("open", "unblinded"):
        assert cli.main(["derive", "trial/plan.yaml", "trial", "--view", view, "--out", view]) == 0
    pooled, whole = (pd.read_csv(f"{view}/participants.csv") for view in ("open", "unblinded"))
    assert {"arm", "infection"} <= set(whole) - set(pooled)
    assert len(pooled) == len(pd.read_csv("trial/participants.csv"))
    assert set(whole.infection.dropna()) == {0, 1}
    assert cli.main(["derive", "trial/plan.yaml", "trial", "--out", "unblinded"]) == 2
