"""The tutorial, followed with its own commands, edits and buttons."""

import csv
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from tests.system.processes import FIRST_ACCOUNT, TRIALSTATS, environment

TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"(?ms)^```(sh|diff)\n(.*?)^```", TUTORIAL)
BUTTONS = set(re.findall(r"\*\*(.+?)\*\*", TUTORIAL))


def type_in(line, folder):
    command, _, target = line.partition(" > ")
    program, *arguments = shlex.split(command)
    assert program == "trialstats"
    done = subprocess.run([*TRIALSTATS, *arguments], cwd=folder, env=environment(), capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    if target:
        (folder / target).write_bytes(done.stdout)


def edit(plan, diff):
    before, after = ("".join(line[1:] for line in diff.splitlines(True) if line[0] != other) for other in "+-")
    text = plan.read_text(encoding="utf-8")
    assert text.count(before) == 1, before
    plan.write_text(text.replace(before, after), encoding="utf-8")


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """As it stands when the server is about to start."""
    folder = tmp_path_factory.mktemp("tutorial")
    *steps, (_, serving) = BLOCKS
    assert serving.startswith("trialstats serve --data ")
    for language, text in steps:
        if language == "diff":
            edit(folder / "plan.yaml", text)
        else:
            for line in text.splitlines():
                type_in(line, folder)
    return folder


def test_the_commands_give_the_risk_ratio_of_the_export(folder):
    arms = {row["id"]: row["arm"] for row in rows(folder / "export" / "participants.csv")}
    infected = {"STD": [], "NPD": []}
    for row in rows(folder / "export" / "reviews.csv"):
        infected[arms[row["id"]]].append(row["pus"] == "Yes" or row["inflamed"] == row["antibiotics"] == "Yes")
    risk = {arm: sum(people) / len(people) for arm, people in infected.items()}

    results = rows(folder / "closed" / "results.csv")
    (ratio,) = [row["value"] for row in results if (row["output"], row["statistic"]) == ("primary", "rr")]
    assert float(ratio) == pytest.approx(risk["NPD"] / risk["STD"])
    assert {row["output"] for row in rows(folder / "open" / "results.csv")} == {"flow", "baseline"}


def test_the_buttons_release_each_committee_its_report(folder, start, visitor):
    server = start("serve", "--port", "0")
    statistician, dmc, tmg = visitor(), visitor(), visitor()
    statistician.make_first_account(server.wait_for(FIRST_ACCOUNT)[0], "Independent statistician")
    statistician.create_trial("Dressings", "Independent statistician")
    statistician.invite(dmc, "DMC member")
    statistician.invite(tmg, "TMG member")
    statistician.upload(folder / "plan.yaml", sorted((folder / "export").glob("*.csv")), "2026-06-30")
    for session in ("closed", "open"):
        statistician.run(session)
        statistician.release(session)
    assert {*statistician.pressed, *dmc.pressed} - {"Your trials"} == BUTTONS

    dmc.read_latest("Closed")
    assert "Negative pressure" in dmc.text()
    tmg.read_latest("Open")
    assert "Age (years)" in tmg.text()
    assert not re.search("(?i)negative pressure|infection", tmg.page.content())
