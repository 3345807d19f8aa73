import math

import pytest

from analyses import engine
from analyses.blinding import View
from analyses.extract import views
from analyses.problems import Fault


@pytest.fixture
def value(tmp_path):
    (tmp_path / "participants.csv").write_text("id,x,secret\n1,3,5\n")
    (tmp_path / "chart.csv").write_text("week,centile,grams\n40,10,2900\n40,50,3400\n40,90,4000\n30,10,1000\n")

    def value(sql, functions=""):
        text = f"""
        format: 1
        trial: {{title: Simulated trial}}
        functions: {{{functions}}}
        tables:
          participants:
            id: id
            columns: {{x: {{type: number}}, secret: {{type: number, access: sealed}}}}
            derive: {{y: {{type: number, sql: "{sql}"}}}}
          chart:
            columns: {{week: {{type: number}}, centile: {{type: number}}, grams: {{type: number}}}}
        sections: []
        """
        found = (
            views.cut(engine.load_plan(text, "plan.yaml"), tmp_path, View.OPEN, None).tables["participants"].y.iloc[0]
        )
        return None if math.isnan(found) else found

    return value


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        # 28 + 35 + 49 + 20 + 30 + 20 + 6 * (47 - 40) + 100 * (70 - 63) / 70
        ("cdai(14, 7, 7, 1, true, 'Questionable', 40, true, 63, 70)", 234),
        # 50 + 6 * (42 - 44), and 10 at most comes off for weight
        ("cdai(0, 0, 0, 0, false, 'Definite', 44, false, 90, 60)", 28),
        ("cdai(0, 0, 0, 0, false, 'None', 42, false, 63, 60)", -5),
        ("cdai(0, 0, 0, 0, false, 'None', 42, false, null, 60)", None),
        ("cdai(0, 0, 0, 0, false, null, 42, false, 60, 60)", None),
        ("ibd_control_8(2, 2, 1, 0, 2, 1, 2, 2)", 12),
        ("ibd_control_8(2, 2, 1, 0, 2, 1, 2, null)", None),
        ("prorated([x, 2, 4, 1], 1)", 10),
        ("prorated([x, 2, 4, null], 1)", 12),
        ("prorated([x, 2, null, null], 1)", None),
        ("select centile_band(x * 900, centile, grams) from chart where week = 40", 0),
        ("select centile_band(x + 2897, centile, grams) from chart where week = 40", 10),
        ("select centile_band(x + 3997, centile, grams) from chart where week = 40", 50),
        ("select centile_band(x * 2000, centile, grams) from chart where week = 40", 90),
        ("select centile_band(x * 1000, centile, grams) from chart where week = x", None),
        ("select centile_band(nullif(x, 3), centile, grams) from chart where week = 40", None),
    ],
)
def test_built_in_functions(value, sql, expected):
    assert value(sql) == (None if expected is None else pytest.approx(expected))


@pytest.mark.parametrize(
    "sql", ["cdai(0, 0, 0, 0, false, 'Large', 42, false, 60, 60)", "ibd_control_8(x, 2, 1, 0, 2, 1, 2, 2)"]
)
def test_an_impossible_input_is_a_fault(value, sql):
    with pytest.raises(Fault, match="takes"):
        value(sql)


def test_a_plans_function_can_call_earlier_ones(value):
    functions = "twice: {arguments: a, sql: 2 * a}, total: {arguments: [a, b], sql: 'twice(prorated([a, b], 1))'}"
    assert value("total(x, null)", functions) == 12


def test_one_plans_function_is_gone_for_the_next(value):
    assert value("abs(x)", "abs: {arguments: a, sql: -a}") == -3
    assert value("abs(x)") == 3


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("a + secret", "no column 'secret'"),
        ("select max(secret) from participants", "no table 'participants'"),
        ("a + random()", "not available"),
        ("f(a)", "not defined before it"),
    ],
)
def test_a_function_reads_only_its_arguments(value, body, message):
    with pytest.raises(Fault, match=message):
        value("f(x)", f"f: {{arguments: a, sql: '{body}'}}")


def test_over_aggregates_each_participants_rows(run):
    text = """
    format: 1
    trial: {title: Simulated trial}
    tables:
      participants:
        id: id
        columns: {least: {type: number}}
        derive: {heavy: {over: babies, sql: count(*) filter (weight >= least), type: number}}
      babies: {id: id, columns: {weight: {type: number}}}
    sections: [{title: All, outputs: [{id: out, kind: summary, variables: heavy}]}]
    """
    ran = run(text, participants="id,least\n1,3\n2,5\n3,1", babies="id,weight\n1,3\n1,4\n2,4")
    assert [ran.value(statistic, variable="heavy") for statistic in ("n", "min", "median", "max")] == [3, 0, 0, 2]
