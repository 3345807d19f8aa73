"""The IVF cycle, from stimulation to embryo transfer. Nothing here depends on the arm."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

NO_IVF = {"": 93, "Spontaneous pregnancy": 2.8, "Personal or medical reasons": 2.8, "Withdrew consent": 1.4}
NO_EGGS = {"": 97, "Cycle cancelled": 2, "Empty follicles": 0.4, "Early ovulation": 0.3, "Other": 0.3}
NO_TRANSFER = {"": 95, "Abnormal uterine cavity": 0.5, "Hyperstimulation": 2, "No suitable embryo": 2, "Other": 0.5}
DRUGS = {"Gonal F": 33, "Merional": 14, "Menopur": 38, "Bemfola": 9, "Gonal F and Menopur": 3, "Other": 3}
CATHETERS = {"Cook": 35, "Wallace with obturator": 25, "Wallace Sure-Pro": 30, "Other": 10}


def stimulations(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    """One row for each woman. `decided` is when stimulation began, or was given up."""
    size = len(women)
    decided = women["randomised"] + days(25 + random.gamma(3, 8, size))
    not_started = pick(random, NO_IVF, size)
    antagonist = (women["planned_protocol"] == "Antagonist") ^ chance(random, 0.03, size)
    protocol = np.where(antagonist, "Antagonist", pick(random, {"Long (day 2)": 20, "Long (day 21)": 80}, size))
    details = pd.DataFrame(
        {
            "fsh_started": decided,
            "protocol": np.where(chance(random, 0.004, size), "Ultra-long", protocol),
            "fsh_drug": pick(random, DRUGS, size),
            "other_medication": yes_no(chance(random, 0.2, size)),
        }
    )
    form = pd.DataFrame({"id": women["id"], "decided": decided, "not_started": not_started})
    return form.join(details[not_started == ""])


def collections(random: np.random.Generator, women: pd.DataFrame, stimulated: pd.DataFrame) -> pd.DataFrame:
    started = stimulated[stimulated["fsh_started"].notna()]
    size, planned = len(started), women["planned_method"][started.index]
    fsh_days, no_eggs = random.integers(9, 15, size), pick(random, NO_EGGS, size)
    eggs = 1 + random.negative_binomial(4.5, 0.31, size)
    fertilised = random.binomial(eggs, random.beta(4, 2.4, size))
    made = random.binomial(fertilised, 0.95)
    changed = (planned == "IVF") & chance(random, 0.12, size)
    form = started[["id"]].assign(
        attended=started["fsh_started"] + days(fsh_days + 2),
        fsh_days=fsh_days,
        trigger=np.where(no_eggs == "Cycle cancelled", "", pick(random, {"hCG": 90, "Agonist": 10}, size)),
        no_eggs=no_eggs,
    )
    laboratory = started[[]].assign(
        eggs=eggs,
        method=np.where(changed, pick(random, {"ICSI": 70, "Split": 30}, size), planned),
        why_changed=np.where(changed, pick(random, {"Sperm quality": 80, "Other": 20}, size), ""),
        fertilised=fertilised,
        embryos_made=made,
        no_embryos=np.select([fertilised == 0, made == 0], ["No egg fertilised", "No embryo developed"], ""),
    )
    return form.join(laboratory[no_eggs == ""])


def transfers(random: np.random.Generator, collected: pd.DataFrame) -> pd.DataFrame:
    ready = collected[collected["embryos_made"] > 0]
    size, no_transfer = len(ready), pick(random, NO_TRANSFER, len(ready))
    few, frozen = ready["embryos_made"] < 3, chance(random, 0.06, size)
    early, late = pick(random, {"2": 35, "3": 60, "4": 5}, size), pick(random, {"3": 6, "5": 91, "6": 3}, size)
    day = np.where(few, early, late).astype(int)
    double = (ready["embryos_made"] > 1) & chance(random, np.where(day < 5, 0.45, 0.12), size)
    details = ready[[]].assign(
        embryo_day=day,
        frozen=yes_no(frozen),
        replaced=1 + double,
        difficult=yes_no(chance(random, 0.06, size)),
        catheter=pick(random, CATHETERS, size),
        blood=yes_no(chance(random, 0.1, size)),
        fluid=yes_no(chance(random, 0.01, size)),
        volsellum=yes_no(chance(random, 0.02, size)),
    )
    details = with_gaps(random, details, {"catheter": 0.01, "blood": 0.03, "fluid": 0.03})
    attended = ready["attended"] + days(day + frozen * random.integers(40, 80, size))
    return ready[["id"]].assign(attended=attended, no_transfer=no_transfer).join(details[no_transfer == ""])


def embryos(random: np.random.Generator, women: pd.DataFrame, transferred: pd.DataFrame) -> pd.DataFrame:
    """Each embryo replaced, scored in its unit's own system."""
    rows = transferred.loc[transferred.index.repeat(transferred["replaced"].fillna(0).astype(int))]
    size, day = len(rows), rows["embryo_day"].to_numpy()
    unit = women["site"][rows.index].str[-2:].astype(int).to_numpy()
    system = np.array(["Gardner", "New NEQAS", "Old NEQAS"])[unit % 3]
    blastocyst = (day >= 5) & chance(random, 0.98, size)
    expansion = random.choice([1, 2, 3, 4, 5], size, p=[0.05, 0.03, 0.3, 0.45, 0.17])
    graded, old, letters = blastocyst & (expansion > 2), system == "Old NEQAS", {"A": 35, "B": 50, "C": 15}
    inner = np.where(old, pick(random, {"5": 30, "4": 45, "3": 20, "2": 5}, size), pick(random, letters, size))
    outer = np.where(old, pick(random, {"3": 45, "2": 45, "1": 10}, size), pick(random, letters, size))
    cells = np.where(day == 2, 4, 8) + random.choice([-2, -1, 0, 1], size, p=[0.08, 0.12, 0.68, 0.12])
    shape, fragmentation = random.choice([4, 3, 2], (2, size), p=[0.48, 0.46, 0.06])
    return rows[["id", "attended", "embryo_day"]].assign(
        system=system,
        expansion=np.where(blastocyst, expansion, np.nan),
        inner_mass=np.where(graded, inner, ""),
        trophectoderm=np.where(graded, outer, ""),
        cells=np.where(blastocyst, np.nan, cells),
        shape=np.where(blastocyst, np.nan, shape),
        fragmentation=np.where(blastocyst, np.nan, fragmentation),
    )
