import pytest

from analyses import engine
from analyses.blinding import Access
from analyses.plan.variables import Address


def deriving(sql):
    return ("    derive:\n", f"    derive:\n      new:\n        type: number\n        sql: |\n          {sql}\n")


def access(plan, column, table="participants"):
    return plan.catalogue.variables[Address(table, column)].access


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("age + 1", "open"),
        ("DIED::int", "closed"),
        ("case when arm = 'No' then 1 end", "sealed"),
        ("select count(*) from visits v where v.id = participants.id", "open"),
        ("select count(*) from visits v where v.id = participants.id and score > 1", "closed"),
        ("select day from visits order by score limit 1", "closed"),
        ("select count(*) from doses", "sealed"),
        ("select count(*) from (select * from visits)", "closed"),
        ("select max(day) filter (where died) from visits", "closed"),
        ("select count(*) from visits a join visits b using (score)", "closed"),
        ("with doses as (select day as score from visits) select max(score) from doses", "open"),
        ("select max(day) from (select day from visits union select score from visits)", "closed"),
        ("select max(x) from (select died as died, 1 as x)", "closed"),
        ("rank() over (partition by kit order by age)", "sealed"),
        ("list_sum(list_transform([1], lambda x: x + length(kit)))", "sealed"),
        ("list_sum(list_transform([1], lambda kit: kit + age))", "open"),
    ],
)
def test_a_derived_column_is_as_restricted_as_its_inputs(plan, sql, expected):
    assert access(plan(*deriving(sql)), "new") == expected


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("agee", "There is no column 'agee' here. Did you mean 'age'?"),
        ("select count(*) from vists", "There is no table 'vists'. Did you mean 'visits'?"),
        ("select count(*) from 'visits.csv'", "There is no table"),
        ("select count(*) from read_csv('visits.csv')", "the plan's tables and nothing else"),
        ("select count(*) from query('select 1')", "the plan's tables and nothing else"),
        ("select count(v) from visits v", "There is no column 'v'"),
        ("select max(columns('.*')) from visits", "Name each column"),
        ("select max(#2) from visits", "Name each column"),
        ("select count(*) from visits natural join doses", "not available"),
        ("1); create table t (x int); select (1", "This SQL cannot be used"),
        ("1), (2", "one expression"),
        ("random()", "random() could change"),
        ("year(current_date)", "Use `cutoff`"),
        ("current_setting('threads')", "not available"),
        ("age +", "syntax error"),
        ("new + 1", "derived from itself: new needs new"),
    ],
)
def test_sql_that_cannot_be_traced_or_repeated_is_refused(refusal, sql, expected):
    message = refusal(*deriving(sql))
    assert message.startswith("plan.yaml, line 14: ")
    assert expected in message


def test_a_tables_access_covers_its_columns(plan):
    assert access(plan(), "mg", "doses") is Access.SEALED


def test_a_second_name_for_the_allocation_is_sealed_too(plan):
    assert access(plan("      kit:", "      copy: {source: ARM, type: text}\n      kit:"), "copy") is Access.SEALED


def test_the_inputs_of_a_derived_allocation_are_sealed(plan):
    loaded = plan(
        "allocated: arm",
        "allocated: given",
        "      old:",
        "      given: {sql: arm, type: category, levels: [No, 010]}\n      old:",
    )
    assert access(loaded, "arm") is Access.SEALED


def test_the_arm_received_does_not_seal_its_open_inputs(plan):
    got = "      got: {sql: case when age > 1 then arm end, type: category}\n      old:"
    loaded = plan("allocated: arm", "allocated: arm, received: got", "      old:", got)
    assert (access(loaded, "got"), access(loaded, "age")) == (Access.SEALED, Access.OPEN)


@pytest.mark.parametrize(
    "change", [("levels: [No, 010]", "levels: [No, 010], access: open"), ("sql: age > 65", "sql: died, access: open")]
)
def test_a_plan_cannot_declare_restricted_data_open(refusal, change):
    assert "cannot be open" in refusal(*change)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (("outcomes: [old]", "outcomes: [died]"), "'died', which is closed"),
        (("sql: age > 65", "sql: kit > 'A'"), "'old', which is sealed"),
        (("where: age > 0", "where: not died"), "'died' (in the population 'everyone'), which is closed"),
        (("where: age > 0", "where: exists (select 1 from doses)"), "the table 'doses' (in the population"),
        (("covariates: [age]", "covariates: [died]"), "'died' (in the model 'adjusted')"),
    ],
)
def test_an_open_output_may_use_only_open_data(plan, refusal, change, expected):
    assert f"line 34: 'first' is in the open report, but uses {expected}" in refusal(*change)
    assert not plan(*change, "id: first", "id: first, open: false").entries()[0].open


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (("age: {type: number}", "age: {type: number, label: Age}"), []),
        (("day: {type: number}", "day: {type: number, access: closed}"), []),
        (("type: text, access: sealed", "type: text, access: closed"), ["participants.kit"]),
        (("died: {type: boolean, access: closed}", "alive: {source: died, type: boolean}"), ["participants.alive"]),
        (("      kit:", "      extra: {type: text}\n      kit:"), ["participants.extra"]),
        (("    access: sealed\n", ""), ["the rows of doses", "doses.id", "doses.mg"]),
        (("  factors:\n    treatment: {allocated: arm}\n", ""), ["participants.arm"]),
    ],
)
def test_an_amendment_that_loosens_access_is_noticed(plan, change, expected):
    assert engine.loosened(plan(), plan(*change)) == expected
