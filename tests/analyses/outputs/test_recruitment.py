from datetime import date

import pytest

from analyses.blinding import View
from analyses.problems import Fault

PLAN = """
format: 1
trial: {title: Simulated}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Usual, Novel]}
      centre: {type: category, levels: [North, South, West]}
      day: {type: date}
design: {site: centre, factors: {drug: {allocated: arm}}}
sections: [{title: All, open: true, outputs: [{id: accrual, kind: recruitment, date: day, %s}]}]
"""
HEADER = "id,arm,centre,day\n"
PEOPLE = HEADER + "1,Usual,North,2023-12-31\n2,Novel,North,2024-02-01\n3,Usual,South,2024-02-29\n4,Novel,,\n"
CUTOFF = date(2024, 4, 15)


@pytest.fixture
def recruitment(run):
    def recruitment(options="", participants=PEOPLE, cutoff=CUTOFF, **rest):
        return run(PLAN % options, participants=participants, cutoff=cutoff, **rest)

    return recruitment


def monthly(ran, statistic, group="Overall"):
    return {row.level: row.value for row in ran.rows(statistic=statistic, group=group) if row.level}


def test_every_month_up_to_the_cutoff(recruitment):
    ran = recruitment()
    assert monthly(ran, "n") == {"2023-12": 1, "2024-01": 0, "2024-02": 2, "2024-03": 0, "2024-04": 0}
    assert list(monthly(ran, "cumulative", "Usual").values()) == [1, 1, 2, 2, 2]


def test_without_a_cutoff_it_ends_with_the_latest_recruit(recruitment):
    assert list(monthly(recruitment(cutoff=None), "n"))[-1] == "2024-02"


def test_those_with_no_date_are_in_the_total_and_said(recruitment):
    ran = recruitment("target: 10")
    assert (ran.value("missing", group="Overall"), ran.value("proportion")) == (1, 0.4)
    assert "1 participant with no date" in ran.html


def test_dates_after_the_cutoff_are_left_out_and_said(recruitment):
    ran = recruitment(cutoff=date(2024, 2, 1))
    assert (ran.value("after_cutoff"), monthly(ran, "cumulative")["2024-02"]) == (1, 2)
    assert "1 participant with a date after the data cut-off" in ran.html


def test_sites_include_the_idle_and_the_unrecorded(recruitment):
    ran = recruitment()
    sizes = {row.subgroup: row.value for row in ran.rows(statistic="n", group="Overall", level="")}
    assert sizes == {"": 4, "centre=North": 2, "centre=South": 1, "centre=West": 0, "centre=": 1}
    assert ran.value("n", subgroup="centre=South", group="Novel") == 0
    assert ran.value("per_month", subgroup="centre=South") == pytest.approx(30.4375 / 47)


def test_an_even_target_line(recruitment):
    ran = recruitment("target: 366, start: 2024-01-01, end: 2024-12-31")
    assert list(monthly(ran, "expected").values()) == pytest.approx([0, 31, 60, 91, 106])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("monthly: [2, 10]", [0, 2, 12, 22, 27]),
        ("monthly: [2, 10], target: 20", [0, 2, 12, 20, 20]),
        ("monthly: [2, 0], target: 20", [0, 2, 2, 2, 2]),
    ],
)
def test_monthly_targets(recruitment, options, expected):
    ran = recruitment(f"start: 2024-01-01, {options}")
    assert list(monthly(ran, "expected").values()) == pytest.approx(expected)


def test_the_chart_holds_the_numbers_of_the_table(recruitment):
    ran = recruitment("target: 10, end: 2024-06-30", view=View.OPEN)
    chart = next(block for block in ran.results.outputs[0].blocks if block.type == "chart")
    recruited, target = chart.series
    assert recruited.y == [0, *monthly(ran, "cumulative").values()]
    assert (recruited.x[-1], target.x[-1], target.y[-1]) == ("2024-04-15", "2024-06-30", 10)
    assert "Novel" not in ran.results.model_dump_json()


@pytest.mark.parametrize("options", ["", "start: 2024-01-01, monthly: 5", "start: 2030-01-01, monthly: 5"])
def test_no_dates_at_all(recruitment, options):
    ran = recruitment(options, participants=HEADER + "1,Usual,North,\n")
    assert "1 participant recruited" in ran.html


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("end: 2024-01-01", "needs a `target`"),
        ("target: 9, end: 2024-01-01, monthly: 3", "not both"),
        ("target: 9, start: 2024-02-01, end: 2024-01-01", "before `start`"),
    ],
)
def test_faults(recruitment, options, message):
    with pytest.raises(Fault, match=message):
        recruitment(options)


STEADY = HEADER + "".join(f"{day},Usual,North,2024-03-{day:02}\n" for day in range(1, 32))


def test_the_forecast_of_one_site(recruitment):
    ran = recruitment("target: 61, forecast: true", STEADY, date(2024, 3, 31))
    # as.Date("2024-03-31") + ceiling(30.5 * qf(c(0.5, 0.025, 0.975), 60, 60))
    dates = [ran.value(f"target_date{end}") for end in ("", "_lower", "_upper")]
    assert dates == ["2024-05-01", "2024-04-19", "2024-05-21"]
    # 31 + qnbinom(0.025, 30, 30.5 / 60.5)
    assert monthly(ran, "forecast_lower")["2024-04"] == 47
    assert monthly(ran, "forecast_upper") == {"2024-04": 61, "2024-05": 61}
    assert "reached on 1 May 2024 (95% prediction interval 19 April 2024 to 21 May 2024)" in ran.html


def test_no_forecast_too_early_or_once_the_target_is_met(recruitment):
    assert recruitment("target: 60, forecast: true").value("target_date") == "not estimable"
    assert not recruitment("target: 31, forecast: true", STEADY).rows(statistic="target_date")


def test_a_target_out_of_reach(recruitment):
    ran = recruitment("target: 100000000, forecast: true", STEADY)
    assert ran.value("target_date") == "not estimable"
    assert len(monthly(ran, "forecast")) == 61


def test_a_forecast_needs_a_target(recruitment):
    with pytest.raises(Fault, match="needs a `target`"):
        recruitment("forecast: true")


def test_the_rate_stops_with_the_last_recruit_once_the_target_is_met(recruitment):
    met, unmet = (recruitment(f"target: {target}").value("per_month", subgroup="") for target in (4, 5))
    assert met == pytest.approx(3 / 61 * 365.25 / 12)
    assert unmet == pytest.approx(3 / 107 * 365.25 / 12)
