import csv

import pytest

from analyses import engine
from trialstats.cli import main


@pytest.fixture
def trial(tmp_path, capsys):
    assert main(["example", "dressing", str(tmp_path / "trial"), "--cutoff", "2024-06-30"]) == 0
    capsys.readouterr()
    return tmp_path / "trial"


def check(trial, *arguments):
    return main(["check", str(trial / "plan.yaml"), *map(str, arguments)])


def edit(path, *changes):
    """Returns the line of each change."""
    text = path.read_text(encoding="utf-8")
    lines = [text[: text.index(old)].count("\n") + 1 for old, _ in changes]
    for old, new in changes:
        text = text.replace(old, new, 1)
    path.write_text(text, encoding="utf-8")
    return lines


def test_a_sound_trial_passes_and_is_told_what_was_not_checked(trial, capsys):
    assert check(trial) == check(trial, trial) == 0
    assert "Not checked: closed and sealed data" in capsys.readouterr().out
    assert check(trial, trial, "--view", "unblinded") == 0
    assert capsys.readouterr().out == "Found no errors and no warnings in the unblinded view.\n"


def test_faults_of_every_stage_are_listed_together_and_once(trial, capsys):
    lines = edit(
        trial / "plan.yaml",
        ("label: Diabetes", "lable: Diabetes"),
        ("bool_or(readmitted)", "bool_or(readmitted + randomised)"),
        ("bool_or(skin_reaction)", "count(skin_reaction)"),
        ("operated >= randomised", "operated >= randomized"),
        ("covariates: [site,", "covariates: [sight,"),
        ("kind: recruitment", "kind: recruitmnt"),
        ("variables: [age,", "variables: [infection,"),
    )
    assert check(trial, trial) == 2
    *errors, note = capsys.readouterr().out.splitlines()
    assert [error.split(": ")[1] for error in errors] == [f"plan.yaml, line {line}" for line in lines]
    assert note == "The extract is not checked until the plan is mended."


def test_a_plan_that_has_lost_a_line_gives_problems_with_lines_and_no_traceback(trial, monkeypatch):
    monkeypatch.setattr(engine, "sql_problems", lambda plan: [])
    lines = (trial / "plan.yaml").read_text(encoding="utf-8").splitlines()
    found = [engine.check_plan("\n".join(lines[:n] + lines[n + 1 :]), "plan.yaml") for n in range(0, len(lines), 3)]
    assert sum(map(bool, found)) > 10
    assert all(problem.line for problems in found for problem in problems)


def test_the_query_list_holds_only_what_the_view_may_see(trial, tmp_path):
    earlier, queries = tmp_path / "earlier", tmp_path / "queries.csv"
    main(["example", "dressing", str(earlier), "--cutoff", "2024-06-30"])
    edit(trial / "participants.csv", ("STD", "NPD"), ("North", "East"))

    def listed(view):
        assert check(trial, trial, "--previous", earlier, "--queries", queries, "--view", view) == 0
        return [line["column"] for line in csv.DictReader(queries.read_text(encoding="utf-8-sig").splitlines())]

    assert listed("unblinded") == ["site", "arm"]
    assert listed("open") == ["site"]


def test_the_query_list_never_replaces_another_kind_of_file(trial):
    before = (trial / "reviews.csv").read_bytes()
    assert check(trial, trial, "--queries", trial / "reviews.csv") == 2
    assert (trial / "reviews.csv").read_bytes() == before
