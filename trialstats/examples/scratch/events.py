"""The women's adverse events."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, yes_no

EXPECTED = {"Abdominal pain": 30, "Nausea": 18, "Vaginal bleeding": 16, "Headache": 12, "Constipation": 8}
EXPECTED |= {"Ovarian hyperstimulation": 6, "Dizziness": 5, "Vaginal infection": 5}
UNEXPECTED = {
    "Back pain": 25,
    "Urinary infection": 25,
    "Rash": 15,
    "Chest infection": 15,
    "Fall": 12,
    "Palpitations": 8,
}
EXPECTED_RATE, UNEXPECTED_RATE = 1.1, 0.3
"""Events per woman-year, in both arms."""
BLEEDING = 0.08
"""The true chance that a scratch causes bleeding within two days."""
SERIOUS = {"Ovarian hyperstimulation": 0.45, "Abdominal pain": 0.08, "Vaginal bleeding": 0.05}
SERIOUS |= {"Urinary infection": 0.1, "Chest infection": 0.15, "Fall": 0.1, "Palpitations": 0.1}
SERIOUSNESS = {"Admitted to hospital": 86, "Longer hospital stay": 9, "Life-threatening": 4, "Lasting disability": 1}


def adverse_events(random: np.random.Generator, spans: pd.DataFrame) -> pd.DataFrame:
    """`spans` has each woman's `id` and her dates: `randomised`, `scratched`, `fsh_started` and `ended`."""
    bled = spans[spans["scratched"].notna() & chance(random, BLEEDING, len(spans))]
    bled = bled.assign(term="Vaginal bleeding", onset=bled["scratched"] + days(random.integers(0, 3, len(bled))))
    expected = pd.concat([bled, _arising(random, spans, EXPECTED_RATE, EXPECTED)]).sort_values("onset", kind="stable")
    expected = expected[
        (expected["term"] != "Ovarian hyperstimulation") | (expected["onset"] > expected["fsh_started"])
    ]
    # The form takes each expected event once only.
    first = expected.drop_duplicates(["id", "term"])
    events = pd.concat([first, _arising(random, spans, UNEXPECTED_RATE, UNEXPECTED)], ignore_index=True)
    form = events[["id", "onset", "term"]].assign(expected=yes_no(events["term"].isin(EXPECTED)))
    return form.join(_serious_reports(random, events)).sort_values(["id", "onset"], kind="stable")


def _arising(random: np.random.Generator, spans: pd.DataFrame, rate: float, terms: dict[str, int]) -> pd.DataFrame:
    followed = (spans["ended"] - spans["randomised"]).dt.days
    count = random.poisson(rate * followed / 365 * random.gamma(2, 0.5, len(spans)))
    rows = spans.loc[spans.index.repeat(count)].reset_index(drop=True)
    onset = rows["randomised"] + days(random.random(len(rows)) * followed.to_numpy().repeat(count))
    return rows.assign(term=pick(random, terms, len(rows)), onset=onset)


def _serious_reports(random: np.random.Generator, events: pd.DataFrame) -> pd.DataFrame:
    serious = events[chance(random, events["term"].map(SERIOUS).fillna(0), len(events))]
    size, since = len(serious), (serious["onset"] - serious["scratched"]).dt.days
    soon = pick(random, {"Definite": 1, "Probable": 3, "Possible": 4}, size)
    later = pick(random, {"Unlikely": 15, "Unrelated": 83, "Not assessable": 2}, size)
    return serious[[]].assign(
        seriousness=pick(random, SERIOUSNESS, size),
        frequency=pick(random, {"Isolated": 65, "Intermittent": 15, "Continuous": 17, "Unknown": 3}, size),
        intensity=pick(random, {"Mild": 20, "Moderate": 55, "Severe": 25}, size),
        outcome=pick(random, {"Recovered": 78, "Improved": 16, "Unchanged": 3, "Worse": 1, "Persisted": 2}, size),
        action=pick(random, {"Medication": 55, "Observation": 35, "Surgery": 10}, size),
        relationship=np.select([since > 2, since >= 0], [later, soon], ""),
    )
