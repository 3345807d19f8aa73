import pytest

from analyses.blinding import Access, View
from analyses.problems import Fault

DICTIONARY = """\
field_name,form_name,field_type,field_label,select_choices_or_calculations,identifier
record_id,entry,text,Record,,
known_as,entry,text,Known as,,y
given,entry,radio,Given,"1, Aspirin, 75 mg | 2, Placebo",
why,entry,checkbox,<b>Why</b> referred?,"A, Pain | -9, Unknown",
score,visit,calc,Score &amp; total,[a]+[b],
term,harms,text,Event,,
"""
EXPORT = """\
record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,known_as,given,why___a,why____9,score,term
1,entry_arm_1,,,x,1,1,0,"1,234",
1,week_4_arm_1,,,,,,,"2,500",
1,week_4_arm_1,harms,1,,,,,,Rash
1,week_4_arm_1,harms,2,,,,,,Cough
2,entry_arm_{arm},,,y,2,0,1,3,
2,week_4_arm_{arm},,,,,,,4,
3,entry_arm_1,,,z,2,0,0,5,
"""


@pytest.fixture
def export(tmp_path):
    def export(arm=1):
        (tmp_path / "Study_DataDictionary.csv").write_text(DICTIONARY)
        (tmp_path / "Study_DATA.csv").write_text(EXPORT.format(arm=arm))

    return export


def test_events_instruments_choices_and_boxes(export, draft):
    export()
    made = draft("given")
    assert {name: len(made.rows(name)) for name in made.plan.tables} == {"participants": 3, "week_4": 2, "harms": 2}
    assert made.plan.arms("treatment") == ("Placebo", "Aspirin, 75 mg")
    assert [float(row["score"]) for row in made.rows()] == [1.234, 3, 5]
    assert made.column("score").label == "Score & total"
    boxes = made.plan.output("characteristics").variables[0]
    assert (boxes.label, [made.column(name).label for name in boxes.ticks]) == ("Why referred?", ["Pain", "Unknown"])
    assert "known_as" not in made.plan.tables["participants"].columns
    assert not any(table.decimal_mark for table in made.plan.tables.values())
    assert made.headers(Access.OPEN) == set()
    assert [made.run(view).warnings for view in (View.OPEN, View.UNBLINDED)] == [[], []]


@pytest.mark.parametrize(("arm", "blinded"), [(2, False), (2, True), (1, True)])
def test_later_events_go_unnamed_where_they_could_tell_the_arm(export, draft, arm, blinded):
    export(arm)
    made = draft("given", blinded=blinded)
    assert "week_4" not in made.text
    assert {name: len(made.rows(name)) for name in made.plan.tables} == {"participants": 3, "visits": 5, "harms": 2}


def test_the_event_cannot_be_the_arm(export, draft):
    export(2)
    with pytest.raises(Fault, match="named allocation"):
        draft("redcap_event_name")


def test_an_export_without_its_dictionary(export, draft, tmp_path):
    export()
    (tmp_path / "Study_DataDictionary.csv").unlink()
    made = draft("given")
    assert "data dictionary" in made.prose
    assert made.run().participants == 3


def test_both_decimal_marks_in_one_export(shared, draft):
    first = draft(None, shared / "inputs/redcap/decimal-comma").rows()[0]
    assert [float(first[name]) for name in ("height", "weight", "bmi")] == [1.54, 52.3, 22.1]
