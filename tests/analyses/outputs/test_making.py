import pytest

from analyses.blinding import View

PLAN = """
format: 1
trial: {title: Simulated trial}
functions: {doubled: {arguments: [x], sql: 2 * x}, unused: {arguments: [x], sql: 3 * x}}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Control, Active]}
      age: {type: number}
      score: {type: number, access: closed}
      dose: {type: number, access: sealed}
    derive:
      adult: {type: boolean, sql: age >= 18}
      twice: {type: number, sql: doubled(score)}
      cured: {type: boolean, sql: twice > 10}
      dosed: {type: boolean, sql: dose > 77}
design: {factors: {arm: {allocated: arm}}}
populations: {adults: {label: Adults, where: adult}}
models: {adjusted: {covariates: [age], or: [logistic, firth]}}
sections:
  - title: Results
    outputs:
      - {id: primary, kind: binary, outcomes: [cured], population: adults, measures: [or], models: [adjusted]}
      - id: rows
        kind: listing
        open: true
        columns: [adult, {column: cured, open: false}, {column: dosed, open: false}]
"""
PARTICIPANTS = "id,arm,age,score,dose\n" + "".join(
    f"{n},{['Control', 'Active'][n % 2]},{20 + n % 7},{n % 2 * n},{n}\n" for n in range(30)
)


def made(run, view):
    return {output.id: output.making for output in run(PLAN, view, participants=PARTICIPANTS).results.outputs}


def test_gives_the_population_the_ladder_and_what_each_column_rests_on(run):
    terms = dict(made(run, View.UNBLINDED)["primary"])
    assert terms["Population"] == "Adults: those for whom this is true: adult"
    assert (terms["Cured"], terms["Twice"]) == ("cured = twice > 10", "twice = doubled(score)")
    assert (terms["Adult"], terms["Function"]) == ("adult = age >= 18", "doubled(x) = 2 * x")
    assert terms["Read from the extract"] == "Age (age); Score (score)"
    assert all(words in terms["Model: Adjusted"] for words in ("Adjusted for Age.", "(1) logistic", "(2) Firth"))
    assert "Tried first: logistic" in terms["Methods tried"]


@pytest.mark.parametrize(
    ("view", "defined"),
    [(View.OPEN, "age"), (View.CODED, "age score"), (View.DUMMY, "age score"), (View.UNBLINDED, "age score dose")],
)
def test_defines_nothing_beyond_the_view(run, view, defined):
    text = str(made(run, view))
    assert [column for column in ("age", "score", "dose") if column in text] == defined.split()
