import csv
import errno
import subprocess
import sys
from pathlib import Path

import pytest

from trialstats import cli

PLAN = """\
format: 1
trial: {title: Ménière, simulated: true}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Saline, Steroid]}
      age: {type: number}
      seen: {type: date}
      better: {type: boolean, access: closed}
    derive:
      days: {sql: cutoff - seen, type: number}
design: {factors: {treatment: {allocated: arm}}}
sections:
  - {title: People, open: true, outputs: [{id: people, kind: summary, variables: [age, days]}]}
  - {title: Outcome, outputs: [{id: outcome, kind: binary, outcomes: [better], measures: [rd]}]}
"""
PARTICIPANTS = """\
id,arm,age,seen,better
1,Saline,40,2025-01-01,yes
2,Saline,50,2025-01-01,no
3,Steroid,60,2025-01-01,yes
4,Steroid,70,2025-01-01,no
"""
RUN = ["run", "plan.yaml", "extract", "--cutoff", "2025-01-11", "--out", "out"]


@pytest.fixture(autouse=True)
def trial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("plan.yaml").write_text(PLAN, encoding="utf-8")
    Path("extract").mkdir()
    Path("extract/participants.csv").write_text(PARTICIPANTS)


def value(**wanted):
    with Path("out/results.csv").open(encoding="utf-8") as file:
        [row] = [row for row in csv.DictReader(file) if wanted.items() <= row.items()]
    return float(row["value"])


def written():
    return {path.name: path.read_text(encoding="utf-8") for path in Path("out").iterdir()}


def test_the_default_view_is_open(capsys):
    assert cli.main(RUN) == 0
    files = written()
    assert set(files) == {"results.csv", "report.html"}
    assert "Ménière" in files["report.html"]
    assert not any("Steroid" in text for text in files.values())
    assert value(variable="age", group="Overall", statistic="mean") == 55
    assert "open report on 4 participants" in capsys.readouterr().out


def test_the_unblinded_view_has_arms(capsys):
    assert cli.main([*RUN, "--view", "unblinded"]) == 0
    assert value(variable="age", group="Steroid", statistic="mean") == 65
    assert "closed (unblinded) report" in capsys.readouterr().out


def test_documents_are_written_on_request_and_never_left_for_a_later_run():
    assert cli.main([*RUN, "--view", "unblinded", "--format", "pdf,docx"]) == 0
    starts = {path.name: path.read_bytes()[:2] for path in Path("out").iterdir()}
    assert starts == {"results.csv": b"ou", "report.html": b"<!", "report.pdf": b"%P", "report.docx": b"PK"}
    assert cli.main(RUN) == 0
    assert set(written()) == {"results.csv", "report.html"}


def test_the_cutoff_reaches_the_plan():
    cli.main(RUN)
    assert value(variable="days", group="Overall", statistic="mean") == 10


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("plan.yaml", PLAN.replace("design", "desing"), "line 13"),
        ("plan.yaml", None, "plan.yaml"),
        ("extract/participants.csv", PARTICIPANTS.replace("50", "fifty"), "fifty"),
        ("extract/participants.csv", None, "participants"),
    ],
    ids=["bad plan", "no plan", "bad data", "no data"],
)
def test_a_fault_is_explained_and_leaves_no_earlier_report(file, text, message, capsys):
    cli.main([*RUN, "--view", "unblinded"])
    Path("out/notes.txt").write_text("mine")
    Path(file).unlink()
    if text:
        Path(file).write_text(text, encoding="utf-8")
    assert cli.main(RUN) == 2
    assert message in capsys.readouterr().err
    assert written() == {"notes.txt": "mine"}


def test_a_missing_extract_folder_is_a_fault(capsys):
    assert cli.main(["run", "plan.yaml", "nowhere", "--out", "out"]) == 2
    assert "nowhere" in capsys.readouterr().err


@pytest.mark.parametrize("out", ["plan.yaml", "plan.yaml/out"])
def test_an_unwritable_folder_is_explained(out, capsys):
    assert cli.main([*RUN, "--out", out]) == 2
    assert f"{Path(out)}: The report cannot be written here." in capsys.readouterr().err
    assert Path("plan.yaml").read_text(encoding="utf-8") == PLAN


def test_a_full_disk_leaves_no_part_of_the_report(monkeypatch, capsys):
    write_bytes = Path.write_bytes

    def fill(path, text, **options):
        write_bytes(path, text[:100], **options)
        if path.name == "report.html":
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    assert cli.main(RUN) == 2
    assert "No space left" in capsys.readouterr().err
    assert written() == {}


def test_the_report_may_go_beside_the_extract_but_not_over_it():
    assert [cli.main([*RUN, "--out", "extract"]) for _ in range(2)] == [0, 0]
    Path("extract/results.csv").write_text("id,sodium\n1,140\n")
    assert cli.main([*RUN, "--out", "extract"]) == 2
    assert Path("extract/results.csv").read_text() == "id,sodium\n1,140\n"


def test_it_loads_no_server_and_limits_threads_before_numpy():
    script = f"""
import os, sys
from trialstats import cli
assert "numpy" not in sys.modules
os.environ.pop("OPENBLAS_NUM_THREADS", None)
print(cli.main({RUN}), os.environ["OPENBLAS_NUM_THREADS"], {{"django", "celery"}} & set(sys.modules))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "0 1 set()"


def test_a_key_is_drawn_once_and_kept_private():
    coded = [*RUN, "--view", "coded", "--key", "keys/trial.json"]
    cli.main(coded)
    key, results = Path("keys/trial.json").read_text(), Path("out/results.csv").read_text()
    cli.main(coded)
    assert (Path("keys/trial.json").read_text(), Path("out/results.csv").read_text()) == (key, results)
    assert Path("keys/trial.json").stat().st_mode & 0o077 == 0
    assert "Steroid" in key
    assert "Steroid" not in results
    assert sorted(path.name for path in Path("out").iterdir()) == ["report.html", "results.csv"]


def test_a_file_that_is_no_key_is_left_alone(capsys):
    assert cli.main([*RUN, "--view", "coded", "--key", "plan.yaml"]) == 2
    assert "This is not a key" in capsys.readouterr().err
    assert Path("plan.yaml").read_text(encoding="utf-8") == PLAN


def test_the_dummy_view_says_so_in_the_terminal(capsys):
    cli.main([*RUN, "--view", "dummy"])
    assert "The allocation is made up" in capsys.readouterr().err
