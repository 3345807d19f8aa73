"""Expected values are R's, for the same arithmetic data."""

import numpy as np
import pandas as pd
import pytest

from analyses.outputs.diagnostics.scatter import scatter

i = np.arange(1, 241)
arm, age = i % 2, i * 7 % 41
TRIAL = pd.DataFrame(
    {
        "id": i,
        "arm": np.array(["A", "B"])[arm],
        "age": age,
        "site": (i - 1) // 40,
        "event": ((i * i * 13 + i * 5) % 17 < 3 + 2 * arm + age / 8).astype(int),
        "episodes": i * i % 7 * (i % 3 > 0),
        "years": 1 + i % 4,
        "share": i * i % 11 / 10,
        "weight": np.exp(np.sin(i * i) + age / 40),
    }
)
PLAN = """
format: 1
trial: {title: Simulated trial}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [A, B]}
      age: {type: number}
      site: {type: category}
      event: {type: boolean}
      episodes: {type: number}
      years: {type: number}
      share: {type: number}
      weight: {type: number}
design: {factors: {treatment: {allocated: arm}}}
models:
  m: {covariates: [age], rr: [log-poisson], or: [logistic, firth]}
  mixed: {random: [site]}
sections:
  - title: Results
    outputs:
      - {id: binary, kind: binary, outcomes: [event], measures: [or, rr], models: [m, mixed], diagnostics: true}
      - {id: count, kind: count, outcomes: [episodes], exposure: years, models: [m, mixed], diagnostics: true}
      - {id: fraction, kind: fraction, outcomes: [share], models: [m], diagnostics: true}
      - {id: linear, kind: continuous, outcomes: [weight], measures: [md, gmr], models: [m, mixed], diagnostics: true}
"""


def test_each_family_has_its_checks(run):
    ran = run(PLAN, participants=TRIAL)
    # The tenths of fitted(glm(event ~ arm + age, binomial))
    assert ran.value("hosmer_lemeshow_p", model="m", level="logistic") == pytest.approx(0.93175209)
    assert ran.value("hosmer_lemeshow_p", model="mixed", level="logistic") == "not estimable"
    # glm(episodes ~ arm + age + offset(log(years)), poisson); glm(share ~ arm + age, quasibinomial)
    assert ran.value("pearson_dispersion", "count", model="m") == pytest.approx(578.033226 / 237)
    assert ran.value("deviance", "fraction") == pytest.approx(92.7438848)
    # lm(log(weight) ~ arm + age)
    assert ran.value("max_cooks_distance", model="m", level="log-linear") == pytest.approx(0.015778895)
    assert "Partial residuals: " in ran.html


def test_rival_distributions(run):
    ran = run(PLAN, participants=TRIAL)
    # glmmTMB with poisson and nbinom2, with and without ziformula = ~1: AIC, and the sum of each row's P(0)
    names = ("poisson", "negative_binomial", "zero_inflated_poisson", "zero_inflated_negative_binomial")
    assert [ran.value(f"{name}_aic", model="m") for name in names] == pytest.approx(
        [886.5526, 803.3369, 811.3695, 801.6238]
    )
    assert [ran.value(f"{name}_zeros", model="m") for name in names] == pytest.approx(
        [73.7412, 105.3562, 107.1627, 107.8489], rel=1e-4
    )


@pytest.mark.parametrize("rows", [2, 3, 4, 5, 8, 14])
def test_very_few_participants(run, rows):
    ran = run(PLAN, participants=TRIAL.iloc[::17].head(rows))
    assert all(row.value <= 1 + 1e-9 for row in ran.rows(statistic="max_leverage"))


def test_thinning_keeps_the_extremes_and_forgets_the_order():
    x, y = np.random.default_rng(1).normal(size=(2, 20_000))
    x[7], y[7] = 3.5, -3.5
    points = scatter(x, y)
    assert len(points.x) < 1000
    assert (3.5, -3.5) in zip(points.x, points.y, strict=True)
    assert [min(points.y), max(points.y)] == pytest.approx([y.min(), y.max()], rel=1e-5)
    assert points == scatter(x[::-1], y[::-1])
