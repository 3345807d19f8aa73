"""Who was approached, and the baseline forms of those who were randomised."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import blocked, chance, days, pick, with_gaps, yes_no

SIZE = 1044
OPENED = pd.Timestamp("2023-07-03")
RECRUITING_DAYS = 850
SITES = np.array([f"Unit {number:02}" for number in range(1, 17)])
OPENING_DAYS = np.array([0, 0, 0, 10, 20, 30, 185, 190, 200, 230, 260, 280, 300, 330, 360, 390])
SITE_SHARES = np.array([14, 10, 9, 8, 7, 7, 7, 6, 5, 5, 5, 4, 4, 3, 3, 3]) / 100

CONTACT = {"Letter": 25, "Email": 5, "Information session": 22, "Appointment": 43, "Self-referral": 3, "Other": 2}
DECLINED = {"Not interested": 40, "Illness": 2, "No time": 12, "Competing study": 10, "Against randomisation": 22}
DECLINED |= {"Prefers not to say": 6, "Other": 8}
INELIGIBLE = {"Endometrial trauma or surgery": 20, "BMI of 35 or more": 12, "Grade 4 endometriosis": 8}
INELIGIBLE |= {"Single transfer not expected": 25, "In another fertility study": 10, "Other": 25}
ETHNICITY = {"White": 86, "Mixed": 2, "Asian": 8, "Black": 2, "Other": 1.5, "Prefers not to say": 0.5}


def units() -> pd.DataFrame:
    return pd.DataFrame({"site": SITES, "opened": OPENED + days(OPENING_DAYS)})


def randomised(random: np.random.Generator, size: int) -> pd.DataFrame:
    women = _arrivals(random, size).rename(columns={"contacted": "randomised"})
    women.insert(0, "id", [f"SIM-{number:04}" for number in range(1, size + 1)])
    protocol = pd.Series(pick(random, {"Antagonist": 55, "Long": 45}, size))
    return women.assign(
        arm=blocked(random, ["TAU", "ES"], women["site"] + protocol),
        born=women["randomised"] - days(365.25 * (37.6 - random.gamma(2.6, 2, size).clip(0, 17))),
        planned_protocol=protocol,
        planned_method=pick(random, {"IVF": 58, "ICSI": 42}, size),
        programming=pick(random, {"Not programmed": 72, "Oral contraceptive": 17, "Progestogen": 11}, size),
        found_ineligible=yes_no(chance(random, 0.008, size)),
        **_medical_history(random, size),
    )


def previous_pregnancies(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    count = random.negative_binomial(0.7, 0.55, len(women)).clip(0, 6)
    rows = women.loc[women.index.repeat(count), ["id"]].reset_index(drop=True)
    outcome = pick(
        random, {"Miscarriage": 52, "Termination": 17, "Ectopic": 10, "Live birth": 20, "Stillbirth": 1}, len(rows)
    )
    delivered = np.isin(outcome, ["Live birth", "Stillbirth"])
    weeks = np.where(delivered, random.integers(34, 42, len(rows)), random.integers(5, 14, len(rows)))
    return rows.assign(outcome=outcome, weeks=weeks)


def screening_log(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    size = round(2.3 * len(women))
    stage = pick(random, {"unwilling": 62, "ineligible": 28, "declined": 10}, size)
    unwilling = DECLINED | {"Known to be ineligible": 25, "Could not attend": 6}
    others = _arrivals(random, size).assign(
        unwilling=np.where(stage == "unwilling", pick(random, unwilling, size), ""),
        ineligible=np.where(stage == "ineligible", pick(random, INELIGIBLE, size), ""),
        declined=np.where(stage == "declined", pick(random, DECLINED, size), ""),
    )
    log = pd.concat([women[["site", "randomised"]].rename(columns={"randomised": "contacted"}), others])
    return log.assign(contact=pick(random, CONTACT, len(log))).sort_values("contacted", kind="stable")


def _arrivals(random: np.random.Generator, size: int) -> pd.DataFrame:
    site = random.choice(len(SITES), size, p=SITE_SHARES)
    day = random.uniform(OPENING_DAYS[site], RECRUITING_DAYS, size)
    arrivals = pd.DataFrame({"site": SITES[site], "contacted": OPENED + days(day)})
    return arrivals.sort_values("contacted", kind="stable", ignore_index=True)


def _medical_history(random: np.random.Generator, size: int) -> dict[str, pd.Series]:
    smoker = chance(random, 0.03, size)
    treatments = {"had_ivf": 0.002, "had_iui": 0.09, "had_clomifene": 0.13, "had_other": 0.02}
    form = pd.DataFrame(
        {
            "ethnicity": pick(random, ETHNICITY, size),
            "height": random.normal(165, 6.5, size).round(),
            "smoker": yes_no(smoker),
            "cigarettes": np.where(smoker, random.integers(3, 60, size), np.nan),
            "drug_use": yes_no(chance(random, 0.004, size)),
            "alcohol": np.where(chance(random, 0.45, size), random.geometric(0.25, size), 0),
            "infertile_years": random.gamma(3, 1, size).clip(0.5).round(1),
            "hydrosalpinx": yes_no(chance(random, 0.012, size)),
        }
        | {name: yes_no(chance(random, share, size)) for name, share in treatments.items()}
    )
    form["weight"] = ((18 + 16.7 * random.beta(2.2, 3.4, size)) * (form["height"] / 100) ** 2).round(1)
    gaps = {"ethnicity": 0.005, "weight": 0.004, "alcohol": 0.02, "infertile_years": 0.008}
    return {str(name): column for name, column in with_gaps(random, form, gaps).items()}
