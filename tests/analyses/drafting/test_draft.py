import random
import shutil

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from analyses import engine, limits
from analyses.blinding import Access, View
from analyses.drafting.writing import _flow
from analyses.plan.source import Source, parse
from analyses.problems import Fault

N = 40
PEOPLE = {"id": range(1, N + 1), "arm": ["Active", "Placebo"] * (N // 2)}


def cycle(*values):
    return [values[index // 2 % len(values)] for index in range(N)]


@pytest.mark.parametrize(
    ("folder", "arm", "participants", "sealed"),
    [
        (
            "trials/cdisc",
            "TRT01P",
            254,
            "ARM TRT01P TRT01PN TRT01A TRT01AN AVGDD CUMDOSE TRTA TRTAN TRTP",
        ),
        ("trials/cgd", "treat", 128, "treat"),
        ("trials/indo", "rx", 602, "rx group"),
        ("trials/ist", "RXASP", 19435, "RXASP RXHEP"),
        ("trials/opt", "Group", 823, "Group Tx.comp."),
        ("trials/ring", None, 240, ""),
        ("inputs/redcap/checkboxes-1", None, 4, ""),
        ("inputs/redcap/decimal-comma", None, 4, ""),
        ("inputs/redcap/repeating-instruments", None, 2, ""),
        # One of these drugs lowers the white cell count.
        ("inputs/excel", "treatment", 30, "treatment end_wbc"),
    ],
)
def test_the_draft_of_a_real_extract_runs(shared, draft, folder, arm, participants, sealed):
    made = draft(arm, shared / folder)
    assert (made.headers(Access.OPEN), made.headers(Access.SEALED)) == (set(), set(sealed.split()))
    for view in (View.OPEN, View.UNBLINDED):
        results = made.run(view)
        assert results.participants == participants
        assert [
            warning for warning in results.warnings if "names no arm" not in warning and " Read " not in warning
        ] == []
    assert draft(arm, shared / folder, blinded=True).run(View.DUMMY).participants == participants


def test_adam_gets_its_safety_outputs(shared, draft):
    plan = draft("TRT01P", shared / "trials/cdisc").plan
    assert {"adverse_events", "shift", "survival"} <= {entry.output.kind for entry in plan.entries()}
    assert (plan.design.factors["treatment"].received, plan.populations["safety"].arm) == ("trt01a", "received")
    assert plan.arms("treatment") == ("Placebo", "Xanomeline Low Dose", "Xanomeline High Dose")
    assert plan.tables["participants"].columns["dthfl"].levels[""] == "No"


@pytest.mark.parametrize(
    ("header", "values", "type"),
    [
        ("x", ["1.5", "22", "NA"], "number"),
        ("x", ["1,5", "2,25"], "number"),
        ("x", ["007", "010"], "category"),
        ("x", ["Yes", "no", ""], "boolean"),
        ("x", ["F", ""], "category"),
        ("sex", ["0", "1"], "category"),
        ("x", ["28/04/2021", "03/04/2021"], "date"),
        ("visit_date", ["44289", "44300"], "date"),
        ("x", ["44289", "44300"], "number"),
        ("x", ["1999", "2004"], "number"),
        ("x", [""], "text"),
    ],
)
def test_types(save, draft, header, values, type):
    save(PEOPLE | {header: cycle(*values)})
    made = draft("arm")
    assert made.column(header).type == type
    assert made.run().warnings == []


@pytest.mark.parametrize("blinded", [False, True])
@pytest.mark.parametrize(
    ("values", "key"),
    [
        (["03/04/2021", "05/06/2021"], "`format`"),
        (["1,234", "2,500"], "`decimal_mark: comma`"),
        (["<0.5", "1.25"], "`below_limit"),
        (["2021-04", "2021-05-06"], "`partial"),
        (["1.5", "2.5", "3.5", "4.5", "not done"], "`missing`"),
    ],
)
def test_an_ambiguous_column_stays_text_and_names_the_key(save, draft, values, key, blinded):
    save(PEOPLE | {"x": cycle(*values)})
    made = draft("arm", blinded=blinded)
    assert made.column("x").type == "text"
    assert key in made.prose


def test_a_likely_code_for_no_value_is_not_averaged(save, draft):
    save(PEOPLE | {"weight": cycle(60, 72, 85, 999), "age": cycle(20, 55, 85, 99)})
    made = draft("arm")
    assert made.plan.output("characteristics").variables[0].column == "age"
    assert len(made.plan.output("characteristics").variables) == 1
    assert "(999): see `missing`" in made.prose


ODD = ['a "b": c', "x # y", "two\nlines", "No", "010", "{a}, [b]", "*star", "null", "“curly”", "a:\xa0b", "é\u2028\\n"]


def test_odd_headers_and_levels_stay_text(save, draft):
    odd = [*ODD, "<<", "~", "cutoff", "select", "Id", "年齢"]
    save(PEOPLE | {header: cycle(header, "other") for header in odd})
    made = draft("arm")
    for header in odd:
        assert made.column(header).type == "category"
    for header in ODD:
        assert set(made.column(header).levels) == {header, "other"}
    assert made.run().warnings == []


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.text(max_size=12) | st.sampled_from(["1e3", "1:20", "0x1F", "2021-01-01", "Off", "~", "", ".inf"]))
def test_any_text_is_read_back_by_a_plan_and_by_other_yaml(text):
    written = f"a: {_flow([text])}\nb: {_flow(text)}\n"
    assert parse(written, Source("plan"))[0] == yaml.safe_load(written) == {"a": [text], "b": text}


def test_what_repeats_the_arm_is_sealed(save, draft):
    copies = {
        "colour": ["red", "blue"] * (N // 2),
        "amount": [0 if index % 2 else 10 + index for index in range(N)],
        "only_some": ["x", ""] * (N // 2),
        "KitNo": range(100, 100 + N),
        "dose_mg": cycle(10, 20),
    }
    save(PEOPLE | copies | {"age": cycle(30, 41, 52), "first_dose_date": cycle("2021-01-01"), "pack_years": cycle(10)})
    save({"id": range(1, N, 2), "minutes": range(N // 2)}, "surgery.csv")
    made = draft("arm")
    assert made.headers(Access.SEALED) == {"arm", "minutes", *copies}
    assert made.plan.catalogue.tables["surgery"] is Access.SEALED
    assert made.plan.arms("treatment") == ("Placebo", "Active")


def test_an_exact_copy_is_sealed_in_a_tiny_trial(save, draft):
    save({"id": range(6), "arm": "ABABAB", "colour": "rgrgrg", "sex": "FFMMFM"})
    assert draft("arm").headers(Access.SEALED) == {"arm", "colour"}


def test_without_an_arm_a_likely_one_stops_the_run(save, tmp_path):
    save(PEOPLE)
    text = engine.draft_plan(tmp_path)
    assert "--arm COLUMN" in text
    (problem,) = engine.check_plan(text, "plan.yaml")
    assert "Name the column that holds each participant's arm" in problem.message
    plan = engine.load_plan(text.replace("allocated:", "allocated: arm"), "plan.yaml")
    assert engine.run(plan, tmp_path, View.UNBLINDED).participants == N


def test_without_any_likely_arm_each_run_says_so(save, draft):
    save({"id": range(N), "age": range(20, 20 + N)})
    assert "--arm COLUMN" in draft().run(View.OPEN).warnings[0]


@pytest.mark.parametrize(
    ("arm", "message"), [("amr", "Did you mean 'arm'?"), ("id", "participants' id"), ("age", "different values")]
)
def test_a_column_that_cannot_be_the_arm(save, draft, arm, message):
    save(PEOPLE | {"age": range(N)})
    with pytest.raises(Fault, match=message):
        draft(arm)


def test_people_with_no_arm_are_shown_as_such(save, draft):
    save(PEOPLE | {"arm": cycle("A", "B", "")})
    made = draft("arm")
    assert made.plan.arms("treatment") == ("A", "B", "No arm recorded")
    assert made.run().participants == N


@pytest.mark.parametrize("file", ["allocation.csv", "randomisation.csv", "other.csv"])
def test_the_arm_may_be_in_another_file(save, draft, file):
    save({"id": PEOPLE["id"], "colour": ["red", "blue"] * (N // 2), "age": cycle(30, 41)})
    save(PEOPLE, file)
    made = draft("arm")
    assert made.headers(Access.SEALED) == {"arm", "colour"}
    assert made.plan.arms("treatment") == ("Placebo", "Active")
    assert [made.run(view).participants for view in View] == [N] * 4
    assert draft("arm", blinded=True).run(View.DUMMY).participants == N


def test_a_zip_and_a_screening_log(save, draft, tmp_path, tmp_path_factory):
    save(PEOPLE, "baseline.csv")
    save({"id": range(1, 2 * N), "eligible": ["yes"] * (2 * N - 1)}, "screening.csv")
    save({"ID": [1, 1, 2, 2], "visit": ["V1", "V2"] * 2, "score": [1.5, 2, 3, 4]}, "Follow-up visits.csv")
    archive = tmp_path_factory.mktemp("zip") / "export.zip"
    shutil.make_archive(str(archive.with_suffix("")), "zip", tmp_path.parent, tmp_path.name)
    for folder in (archive, archive.parent):
        made = draft("arm", folder)
        assert made.text == draft("arm").text
        assert made.run().participants == N
    assert {name: table.id for name, table in made.plan.tables.items()} == {
        "participants": "id",
        "follow_up_visits": "ID",
        "screening": "",
    }


def test_faults_are_told(save, draft, tmp_path):
    with pytest.raises(Fault, match="It has no table"):
        draft()
    save(PEOPLE | {"id": [1] * N})
    (tmp_path / "visits.dta").write_bytes(b"damaged")
    prose = draft("arm").prose
    assert "Left out, visits.dta: This is not a Stata file" in prose
    assert "Mend before running: participants.csv" in prose


def test_a_wide_table_is_cut_to_the_limit_on_a_plan(save, draft, monkeypatch):
    save(PEOPLE | {f"Question {number}": cycle("A long answer", "Another long answer") for number in range(200)})
    monkeypatch.setattr(limits, "PLAN_BYTES", 30_000)
    assert len(draft("arm").plan.tables["participants"].columns) == 201
    monkeypatch.setattr(limits, "PLAN_BYTES", 20_000)
    made = draft("arm")
    assert "Left out, to fit the limit" in made.prose
    assert made.run().participants == N


def test_a_blinded_draft_holds_no_value_and_does_not_depend_on_the_arm(save, draft):
    columns = PEOPLE | {
        "arm": ["MARK1", "MARK2"] * (N // 2),
        "colour": ["MARK3", "MARK4"] * (N // 2),
        "score": cycle(1.5, 2.5, 3.5, 4.5, "MARK5"),
        "weight": cycle(60, 70, 999),
        "dose": [0, 50] * (N // 2),
    }
    save(columns)
    save({"id": PEOPLE["id"], "MARK6": PEOPLE["arm"]}, "allocation.csv")
    text = draft("arm", blinded=True).text
    assert "MARK" not in text and "999" not in text
    shuffled = {header: random.Random(header).sample(list(values), N) for header, values in columns.items()}
    save(shuffled | {"arm": [""] * N, "dose": ["high"] * N})
    assert draft("arm", blinded=True).text == text


def test_a_blinded_draft_does_not_take_a_first_row_of_data_for_headers(save, draft, tmp_path):
    save(PEOPLE)
    (tmp_path / "list.csv").write_text("P1,MARK1\nP2,MARK2\n")
    (tmp_path / "numbered.csv").write_text("1,Patient,MARK1\n2,Patient,MARK2\n")
    assert "MARK" not in draft("arm", blinded=True).text
    (tmp_path / "participants.csv").unlink()
    with pytest.raises(Fault, match="first row may be data") as fault:
        draft("arm", blinded=True)
    assert "MARK" not in str(fault.value)
