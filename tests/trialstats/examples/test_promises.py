"""The promises of the open, dummy and coded views, for each example that follows a published analysis plan."""

from os.path import commonprefix

import numpy as np
import pandas as pd
import pytest
import yaml

from analyses import engine
from analyses.blinding import Access, View
from analyses.code import Code
from analyses.plan.lineage import file_of
from analyses.plan.masking import masked
from analyses.plan.withholding import Withheld
from analyses.report.html import body
from analyses.report.tidy import results_csv
from analyses.results import Results
from trialstats.examples import NAMES, named

FORMATS = [Results.model_dump_json, body, results_csv]
"""Every form in which a report leaves the engine."""
PARTICIPANTS = 60
MARKER = "Zzz"


class Trial:
    """An example's plan as plain data, and its files as text."""

    def __init__(self, name, folders):
        example, self.folders = named(name), folders
        self.cutoff, self.plan = example.final, engine.read_plan(example.plan)
        self.text = example.plan.read_text(encoding="utf-8")
        folder, self.people = folders.mktemp(name), file_of(self.plan, "participants")
        _, paths = example.write(folder, self.cutoff, PARTICIPANTS / len(example.tables(self.cutoff)[self.people]))
        self.files = {path.stem: pd.read_csv(path, dtype=str, keep_default_na=False) for path in paths}
        self.allocated = [factor.allocated for factor in self.plan.design.factors.values()]

    def header(self, table, column):
        return self.plan.tables[table].columns[column].source or column

    def folder(self, files):
        folder = self.folders.mktemp("extract")
        for name, table in files.items():
            table.to_csv(folder / f"{name}.csv", index=False)
        return folder

    def seen(self, plan, files, view, code=None):
        folder = self.folder(files)
        results = engine.run(plan, folder, view, self.cutoff, code=code)
        assert results.outputs
        assert not [warning for warning in results.warnings if "fault in trialstats" in warning]
        # An amended plan has other fingerprints, which do not depend on the data or the key.
        results.plan_fingerprint = ""
        for output in results.outputs:
            output.meaning = ""
        return [render(results) for render in FORMATS]

    def changed(self, above, sparing=()):
        """The files with other rows in every table, and nonsense in every column, that is more restricted."""
        rng, catalogue = np.random.default_rng(5), self.plan.catalogue
        files = {name: table.copy() for name, table in self.files.items()}
        for name, table in self.plan.tables.items():
            file = file_of(self.plan, name)
            if not above.covers(catalogue.tables[name]):
                files[file] = files[file].sample(frac=1.5, replace=True, random_state=rng)
            for column in table.columns:
                spared = name == "participants" and column in sparing
                if not above.covers(catalogue.variables[name, column].access) and not spared:
                    files[file][self.header(name, column)] = rng.choice([MARKER, "", "1"], len(files[file]))
        return files


@pytest.fixture(scope="module", params=[name for name in NAMES if name != "dressing"])
def trial(request, tmp_path_factory):
    return Trial(request.param, tmp_path_factory)


def differing(one, other):
    """Where each pair of texts first differs. pytest's own comparison of texts this long takes minutes."""
    places = [(a, b, len(commonprefix([a, b]))) for a, b in zip(one, other, strict=True) if a != b]  # noqa: RUF071
    return [(a[max(0, at - 80) : at + 80], b[max(0, at - 80) : at + 80]) for a, b, at in places]


def test_the_open_report_depends_on_open_data_alone(trial):
    one, other = (trial.seen(trial.plan, files, View.OPEN) for files in (trial.files, trial.changed(Access.OPEN)))
    assert not differing(one, other)


def test_the_dummy_view_holds_the_same_data_whatever_is_sealed(trial):
    one, other = (
        engine.derived_files(trial.plan, trial.folder(files), View.DUMMY, trial.cutoff)
        for files in (trial.files, trial.changed(Access.CLOSED))
    )
    assert one.keys() == other.keys()
    assert not differing(one.values(), other.values())


def test_the_coded_report_does_not_tell_which_arm_is_which(trial):
    # Arms as received are coded, and so may change the report. They have tests of their own.
    tree = yaml.load(trial.text.replace("arm: received", "arm: allocated"), yaml.BaseLoader)
    plan = engine.load_plan(yaml.dump(tree, sort_keys=False), "plan.yaml")
    code = engine.draw_code(plan)
    one = trial.seen(plan, trial.files, View.CODED, code)

    files, key = trial.changed(Access.CLOSED, sparing=trial.allocated), code.model_dump()
    for factor, column in zip(key["factors"], trial.allocated, strict=True):
        first, second = factor["arms"]
        swap = {first["values"][0]: second["values"][0], second["values"][0]: first["values"][0]}
        header = trial.header("participants", column)
        files[trial.people][header] = files[trial.people][header].map(swap)
        factor["arms"] = [second | {"group": first["group"]}, first | {"group": second["group"]}]
    amended = engine.load_plan(yaml.dump(relabelled(tree, plan), sort_keys=False), "plan.yaml")
    other = trial.seen(amended, files, View.CODED, Code.model_validate(key))

    assert not differing(one, other)
    assert not any(MARKER in text for text in other)
    assert all(group in text for group, _ in code.meanings() for text in other)


def relabelled(tree, plan):
    """With the arms in the opposite order, and under labels that are nowhere in the plan's free text."""
    labels = {arm: f"{MARKER} {arm}" for factor in plan.design.factors for arm in plan.arms(factor)}

    def renamed(value, names_arms=False):
        if isinstance(value, dict):
            return {
                renamed(key, names_arms): renamed(item, key in ("within", "missing", "arm", "reference") or names_arms)
                for key, item in value.items()
            }
        if isinstance(value, list):
            return [renamed(item) for item in value]
        return labels.get(value, value) if names_arms else value

    tree, people = renamed(tree), plan.tables["participants"]
    for factor in plan.design.factors.values():
        for column in filter(None, (factor.allocated, factor.received)):
            part = "columns" if column in people.columns else "derive"
            levels = reversed(getattr(people, part)[column].levels.items())
            tree["tables"]["participants"][part][column]["levels"] = {
                value: labels.get(label, label) for value, label in levels
            }
    return tree


def test_a_coded_committee_gets_the_flow_efficacy_and_safety(trial):
    groups = {name: [f"{name} {place}" for place in (1, 2)] for name in trial.plan.design.factors}
    coded = masked(trial.plan, View.CODED, groups, received=False).plan
    shown = {entry.output.id: entry.output.kind for entry in coded.entries() if not isinstance(entry.output, Withheld)}
    assert "primary" in shown
    assert {"consort", "adverse_events", "listing"} <= set(shown.values())
