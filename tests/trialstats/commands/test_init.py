import json
from pathlib import Path

import pytest

from trialstats import cli


@pytest.fixture(autouse=True)
def extract(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("extract").mkdir()
    Path("extract/export.csv").write_text("Patient,Arm,Âge\n1,Saline,40\n2,Steroid,50\n", encoding="utf-8")


def test_init_then_run(capsys):
    assert cli.main(["init", "extract", "--arm", "arm"]) == 0
    printed = capsys.readouterr()
    assert printed.err == ""
    Path("plan.yaml").write_text(printed.out, encoding="utf-8")
    assert cli.main(["run", "plan.yaml", "extract", "--view", "unblinded", "--out", "out"]) == 0
    report = Path("out/report.html").read_text(encoding="utf-8")
    assert "Steroid" in report and "Âge" in report


def test_without_the_arm_both_commands_say_what_to_do(capsys):
    assert cli.main(["init", "extract"]) == 0
    printed = capsys.readouterr()
    assert "--arm COLUMN" in printed.err
    Path("plan.yaml").write_text(printed.out, encoding="utf-8")
    assert cli.main(["run", "plan.yaml", "extract", "--out", "out"]) == 2
    assert "Name the column that holds each participant's arm" in capsys.readouterr().err


def test_blinded(capsys):
    assert cli.main(["init", "extract", "--arm", "Arm", "--blinded"]) == 0
    assert "Steroid" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [("nowhere", "no such folder"), ("extract/export.csv", "folder that holds it"), ("extract --arm Amr", "'Arm'?")],
)
def test_a_fault_prints_no_plan(arguments, message, capsys):
    assert cli.main(["init", *arguments.split()]) == 2
    printed = capsys.readouterr()
    assert printed.out == "" and message in printed.err


def test_schema(capsys):
    assert cli.main(["schema"]) == 0
    assert "tables" in json.loads(capsys.readouterr().out)["properties"]
