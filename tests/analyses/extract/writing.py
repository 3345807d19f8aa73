"""Simulated tables, written in each format that Python can write."""

import zipfile
from datetime import date, timedelta
from functools import partial

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat

from analyses.engine import load_plan


def plan_of(tables):
    return load_plan(
        f"format: 1\ntrial: {{title: Simulated}}\ntables: {{{tables}}}\n"
        "design: {factors: {treatment: {allocated: arm}}}\nsections: []\n",
        "plan.yaml",
    )


def random_table(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 40))
    letters = list("abcXYZéßЖ中,;'\"<&")
    table = pd.DataFrame(
        {
            "pid": [f"{number:03}" for number in range(count)],
            "arm": random.choice(["A", "B"], count),
            "score": (random.normal(size=count) * 10.0 ** random.integers(0, 7, count)).round(4),
            "seen": [date(1920, 1, 1) + timedelta(int(days)) for days in random.integers(0, 40_000, count)],
            "note": ["".join(random.choice(letters, random.integers(1, 30))) for _ in range(count)],
        }
    )
    for name in ("score", "seen", "note"):
        table.loc[1:, name] = table[name][1:].where(random.random(count - 1) > 0.2, None)
    return table


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


WRITERS = {
    "csv": lambda table, path: table.to_csv(path, index=False),
    "tsv": lambda table, path: table.to_csv(path, index=False, sep="\t"),
    "xlsx": lambda table, path: table.to_excel(path, index=False),
    "dta": pyreadstat.write_dta,
    "xpt": pyreadstat.write_xport,
    "sas7bdat": pyreadstat.write_sas7bdat,
    "rle.sas7bdat": partial(pyreadstat.write_sas7bdat, row_compress=True),
    "sav": pyreadstat.write_sav,
    "zsav": partial(pyreadstat.write_sav, compress=True),
    "parquet": lambda table, path: table.to_parquet(path),
}


def written(table, folder, kind):
    path = folder / f"participants.{kind.split('.')[-1]}"
    WRITERS[kind](table, path)
    return path
