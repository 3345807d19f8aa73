from tests.analyses.outputs.assessed import DATED, LABS, PEOPLE, plan, results


def notable(run, options, labs=LABS):
    return run(plan(f"kind: notable_values, {DATED}, value: result, {options}"), participants=PEOPLE, labs=labs)


def counts(ran, level):
    return tuple(ran.value(name, level=level, group="Overall") for name in ("participants", "n"))


def series(*people):
    dates = ("2024-01-10", "2024-01-20", "2024-01-30")
    return results(
        *[(id, "", date, x) for id, xs in enumerate(people, start=1) for date, x in zip(dates, xs, strict=True)]
    )


def test_multiples_of_the_range_need_that_limit(run):
    ran = notable(run, "normal: [low, high], criteria: [{times_upper: '> 3'}, {times_lower: '< 0.5'}]")
    assert [counts(ran, level) for level in ("> 3 × ULN", "< 0.5 × LLN", "Any of these")] == [(1, 3), (1, 2), (2, 3)]


def test_a_value_and_its_change_must_both_be_met(run):
    labs = series((160, 180, 185), (170, 185, 100), ("", 200, 200))
    assert counts(notable(run, "criteria: {label: High, value: '>= 180', change: '>= 20'}", labs), "High") == (1, 2)


def test_a_change_exactly_on_the_limit_meets_it(run):
    assert (64.2 - 60) / 60 != 0.07
    ran = notable(run, "criteria: [{percent_change: '>= 7'}, {percent_change: '> 7%'}]", series((60, 64.2, 60)))
    assert [counts(ran, level) for level in ("Change ≥ 7%", "Change > 7%")] == [(1, 1), (0, 1)]


def test_a_normal_baseline_by_the_range_or_by_the_criteria(run):
    labs, options = (
        series((20, 200, 0), (50, 200, 0), (190, 200, 0)),
        "normal_baseline: true, criteria: {value: '> 180'}",
    )
    assert counts(notable(run, options, labs), "> 180") == (2, 2)
    assert counts(notable(run, f"{options}, normal: [low, high]", labs), "> 180") == (1, 1)


def test_a_parameter_with_no_results_is_named(run):
    assert "No results for: ATL." in notable(run, "criteria: {parameters: ATL, value: '> 1'}").html


def test_the_listing_has_every_value_of_those_with_a_notable_one(run):
    table = notable(run, "listing: true, criteria: {value: '>= 60'}").results.outputs[0].blocks[1]
    assert [(line.cells[0], *line.cells[-2:]) for line in table.lines] == [
        ("1", "50", ""),
        ("1", "20", "Baseline"),
        ("1", "130", "≥ 60"),
        ("1", "40", ""),
        ("3", "60", "Baseline; ≥ 60"),
        ("3", "30", ""),
    ]
