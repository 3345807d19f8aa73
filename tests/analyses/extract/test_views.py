"""The dummy and coded views, the allocation supplied apart, and data that predict the arm."""

import numpy as np
import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import Access, View
from analyses.problems import Fault
from analyses.report.formats import FORMATS
from analyses.report.html import body
from analyses.report.tidy import results_csv

PLAN = """
format: 1
trial: {title: Simulated trial, simulated: true}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Placebo, Low, High]}
      got: {type: category, levels: [Placebo, Low, High, Nothing]}
      diet: {type: category, levels: [Usual, Strict]}
      age: {type: number}
      died: {type: boolean, access: closed}
      score: {type: number, access: closed}
      kit: {type: number, access: sealed}
    derive:
      why: {sql: "'Kit ' || kit", type: text}
  visits: {id: id, columns: {weight: {type: number}}}
  sites: {columns: {beds: {type: number}}}
design:
  factors:
    drug: {allocated: arm, received: got}
    food: {allocated: diet}
  comparisons:
    best: {factor: drug, level: High, label: High against Placebo}
    dieting: {factor: food, within: {drug: Low}}
populations:
  treated: {arm: received}
  kitted: {where: kit > 0}
models:
  by_kit: {covariates: [kit]}
sections:
  - title: Results
    outputs:
      - {id: deaths, kind: binary, outcomes: [died], measures: [rr], comparisons: [best]}
      - {id: diets, kind: binary, outcomes: [died], measures: [rr], comparisons: [dieting]}
      - {id: harms, kind: binary, outcomes: [died], measures: [rr], population: treated}
      - {id: worst, kind: binary, outcomes: [died], measures: [rr], missing: {Placebo: event}}
      - {id: slope, kind: association, outcomes: [died], predictor: age, arm: High}
      - {id: compliers, kind: cace, outcome: died, complied: died, draws: 200}
      - {id: adjusted, kind: binary, outcomes: [died], measures: [rr], models: [by_kit]}
      - {id: among, kind: summary, variables: [age], population: kitted}
      - {id: only, kind: forest, measure: rr, of: [adjusted]}
      - {id: both, kind: forest, measure: rr, of: [adjusted, harms]}
      - {id: table, kind: summary, variables: [age, kit, {label: Supplies, variables: [got]}]}
      - {id: medians, kind: continuous, outcomes: [score], measures: [median_difference], draws: 200}
      - {id: beds, kind: summary, table: sites, variables: [beds]}
      - id: flow
        kind: consort
        steps:
          - {id: randomised}
          - {id: old, where: age > 30, reasons: why}
          - {id: dosed, where: kit > 5}
          - {id: alive, where: not died}
"""
ARMS = ["Placebo", "Low", "High"]
SIZE = 180


@pytest.fixture(scope="module")
def plan():
    return engine.load_plan(PLAN, "plan.yaml")


def simulated(seed=1):
    rng = np.random.default_rng(seed)
    arm = rng.permutation(np.resize(ARMS, SIZE))
    columns = {"arm": arm, "got": arm, "diet": rng.choice(["Usual", "Strict"], SIZE), "age": rng.integers(20, 80, SIZE)}
    columns |= {"died": rng.integers(0, 2, SIZE), "score": rng.normal(size=SIZE), "kit": rng.integers(0, 99, SIZE)}
    return pd.DataFrame({"id": [f"P{number}" for number in range(SIZE)], **columns})


@pytest.fixture
def extract(tmp_path_factory):
    def write(people, **others):
        folder = tmp_path_factory.mktemp("extract")
        usual = {"visits": people[["id"]].assign(weight=70), "sites": pd.DataFrame({"beds": [10, 20]})}
        for name, table in (usual | {"participants": people} | others).items():
            table.to_csv(folder / f"{name}.csv", index=False)
        return folder

    return write


def outputs(plan, folder, view, code=None):
    results = engine.run(plan, folder, view, code=code)
    assert not results.warnings
    return {output.id: output for output in results.outputs}


def values(output, statistic):
    return [row.value for row in output.rows if row.statistic == statistic]


def test_what_needs_the_arm_or_sealed_data_is_withheld_in_its_place(plan, extract):
    folder = extract(simulated())
    coded, dummy = (outputs(plan, folder, view) for view in (View.CODED, View.DUMMY))
    assert {name: each.withheld.partition("because it ")[2] for name, each in coded.items() if each.withheld} == {
        **dict.fromkeys(["worst", "slope", "compliers"], "needs to know which arm is which."),
        "adjusted": "uses 'kit' (in the model 'by_kit'), which is sealed.",
        "among": "uses 'kit' (in the population 'kitted'), which is sealed.",
        "only": "draws on output 1.7, which is withheld.",
    }
    assert [name for name, each in dummy.items() if each.withheld] == ["adjusted", "among", "only"]
    assert [each.number for each in coded.values()] == [entry.number for entry in plan.entries()]
    assert values(coded["both"], "remark")[0].endswith(": output 1.7.")
    assert values(coded["table"], "remark")[0].endswith(": “Kit”; “Supplies”.")
    assert values(coded["flow"], "remark")[0].endswith(": the reasons for “old”; “dosed” and all that follows it.")
    assert {row.variable for row in coded["flow"].rows} == {"", "randomised", "old"}
    assert coded["beds"].population == ""


def test_coded_comparisons_are_of_all_pairs_and_within_every_level(plan, extract):
    folder, code = extract(simulated()), engine.draw_code(plan)
    coded, unblinded = outputs(plan, folder, View.CODED, code), outputs(plan, folder, View.UNBLINDED)
    assert [each.comparison_title for name in ("deaths", "diets") for each in coded[name].findings] == [
        *(f"Drug: Group {arm} vs Group {reference}" for arm, reference in ("BA", "CA", "CB")),
        *(f"Food: Group E vs Group D, within Group {level}" for level in "ABC"),
    ]
    arm = dict(code.meanings())
    ratios = {tuple(map(arm.get, each.arms)): each.interval.value for each in coded["deaths"].findings}
    ratio = ratios.get(("Placebo", "High")) or 1 / ratios["High", "Placebo"]
    assert ratio == pytest.approx(unblinded["deaths"].findings[0].interval.value)


def test_the_coded_report_is_the_same_when_the_arms_change_places_with_the_key(plan, extract):
    people, code = simulated(), engine.draw_code(plan)
    people.loc[:5, "got"] = ["Placebo", "Low", "High", "Nothing", "Low", "High"]
    moved = dict(zip(ARMS, [*ARMS[1:], ARMS[0]], strict=True)) | {"Usual": "Strict", "Strict": "Usual"}
    key = code.model_dump()
    for arm in (arm for factor in key["factors"] for arm in factor["arms"]):
        arm |= {"arm": moved[arm["arm"]], "values": []}
    other = people.replace(moved).assign(kit="Nonsense").sort_values("arm")
    one, two = (
        engine.run(plan, extract(table), View.CODED, code=own)
        for table, own in ((people, code), (other, code.model_validate(key)))
    )
    assert one == two
    assert [ending for ending, each in FORMATS.items() if each.render(one) != each.render(two)] == []
    assert "as received" in body(one)
    assert not [label for label in moved if label in one.model_dump_json()]


@pytest.mark.parametrize(("crossed", "grouped"), [(2, "as received"), (12, "as allocated")])
def test_lopsided_departures_are_analysed_as_allocated(plan, extract, crossed, grouped):
    people, code = simulated(), engine.draw_code(plan)
    people.loc[people.index[people.arm == "High"][:crossed], "got"] = "Placebo"
    folder, lopsided = extract(people), grouped == "as allocated"
    found = outputs(plan, folder, View.CODED, code)
    assert found["harms"].population.endswith(grouped)
    sizes = {row.value for row in found["harms"].rows if row.statistic == "n" and row.comparison == "drug"}
    assert sizes == ({60} if lopsided else {58, 60, 62})
    assert all(("so uneven" in str(values(found[name], "remark"))) == lopsided for name in ("harms", "both"))
    assert (
        "received:drug" in engine.derived_files(plan, folder, View.CODED, code=code)["participants.csv"]
    ) != lopsided


def test_the_dummy_view_needs_no_sealed_column_and_is_marked(plan, extract):
    people = simulated()
    blinded = extract(people.drop(columns=["arm", "got", "diet", "kit"]))
    (blinded / "allocation.csv").write_bytes(b"\0 not a table")
    results = engine.run(plan, blinded, View.DUMMY)
    assert results == engine.run(plan, extract(people), View.DUMMY)
    assert "report-watermark" in body(results)
    assert "DUMMY" in results_csv(results).splitlines()[1]


def test_an_allocation_supplied_apart_gives_the_same_report(plan, extract):
    people, sealed = simulated(), ["arm", "diet"]
    unused = pd.DataFrame({"id": ["Later"], "arm": [""], "diet": ["?"]})
    allocation = pd.concat([people[["id", *sealed, "kit"]][::-1], unused])
    folder = extract(people.drop(columns="arm").assign(diet=""), allocation=allocation)
    assert engine.check_extract(plan, folder, None).problems == []
    assert engine.run(plan, folder, View.UNBLINDED) == engine.run(plan, extract(people), View.UNBLINDED)


@pytest.mark.parametrize(
    ("allocation", "message"),
    [
        (None, "column 'arm': The file has no such column"),
        (lambda table: table[1:], "'P0'. This participant is in the extract, but not in the allocation"),
        (lambda table: pd.concat([table, table[:1]]), "The id is in more than one row"),
        (lambda table: table.assign(kit=table.kit + 1), "the allocation and the participants' file disagree"),
        (lambda table: table.assign(arm="Other"), "Not among the `levels`"),
        (lambda table: table.drop(columns="id"), "allocation.csv, column 'id': The file has no such column"),
    ],
)
def test_faults_in_the_allocation_are_sealed(plan, extract, allocation, message):
    people = simulated()
    apart = {"allocation": allocation(people[["id", "arm", "kit"]])} if allocation else {}
    problems = engine.check_extract(plan, extract(people.drop(columns="arm"), **apart), None).problems
    assert message in str(Fault(problems))
    assert {problem.access for problem in problems} == {Access.SEALED}


def test_an_allocation_is_checked_alone(plan, extract):
    people = simulated()
    folder = extract(people, allocation=people[["id", "diet", "arm"]], wrong=people[["id", "age"]])
    assert engine.check_allocation(plan, folder / "allocation.csv") == []
    assert engine.allocated_arms(plan, folder / "allocation.csv")["P3"] == (people.arm[3], people.diet[3])
    assert "none of the participants' sealed columns" in str(*engine.check_allocation(plan, folder / "wrong.csv"))


@pytest.mark.parametrize("table", ["allocation: {id: id}", r"peek: {id: id, file: .\allocation.csv}"])
def test_no_plan_can_open_the_allocation(table):
    plan = engine.load_plan(PLAN.replace("  sites: {", f"  {table}\n  sites: {{"), "plan.yaml")
    assert plan.catalogue.tables[table.partition(":")[0]] is Access.SEALED


def test_honest_data_give_no_warning(plan, extract):
    assert not [
        problem for seed in range(20) for problem in engine.check_extract(plan, extract(simulated(seed)), None).problems
    ]


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        (lambda p: {"people": p.assign(age=p.age + 40 * (p.arm == "High"))}, "'age': Its value predicts the arm"),
        (lambda p: {"people": p.assign(age=p.age.where(p.arm != "Low"))}, "'age': Whether it is missing predicts"),
        (lambda p: {"people": p, "visits": p[p.arm == "Low"].assign(weight=1)}, "visits.csv: The number of rows"),
        (lambda p: {"people": p.sort_values("arm")}, "The order of the rows predicts"),
        (lambda p: {"people": p.assign(score=p.score + 9 * (p.arm == "Low"))}, "could break the code"),
        (lambda p: {"people": p.assign(score=p.score + 1.5 * (p.arm == "Low"))}, None),
    ],
)
def test_data_that_predict_the_arm_give_a_sealed_warning(plan, extract, tables, warning):
    problems = engine.check_extract(plan, extract(**tables(simulated())), None).problems
    found = [(warning in str(each), each.access, each.blocks, each.unblinds) for each in problems]
    assert found == [(True, Access.SEALED, False, True)] * bool(warning)


def test_unequal_arms_are_noticed_in_the_data(plan, extract):
    people = simulated()
    assert engine.coding_advice(plan, extract(people)) == []
    (advice,) = engine.coding_advice(plan, extract(people.assign(diet=np.resize(["Usual", "Strict", "Strict"], SIZE))))
    assert "'food' seem to be allocated unequally" in advice
