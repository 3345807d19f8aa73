"""How an output was made, in the plan's own terms. It defines nothing that the view does not hold."""

from collections.abc import Iterable, Iterator

from analyses.blinding import View
from analyses.estimation.methods import FITTERS, SCALES
from analyses.extract.dataset import Dataset
from analyses.plan.models import METHODS, UNADJUSTED, Measure, Model, Rung
from analyses.plan.references import Use, uses
from analyses.plan.schema import Output, Plan
from analyses.plan.variables import ID, PARTICIPANTS, Address, Variable
from analyses.results import Finding

Terms = Iterator[tuple[str, str]]

_MEASURES: dict[str, Measure] = {measure: measure for measure in METHODS}


def making(output: Output, findings: list[Finding], data: Dataset) -> list[tuple[str, str]]:
    """Its populations, models and methods, then the columns that it uses and all that they rest on."""
    plan = data.plan
    used = [use for use in (*uses(output), *output.implied_uses()) if not use.closed or data.view is not View.OPEN]
    populations = dict.fromkeys(use.name for use in used if use.name.target == "population")
    fitted = {finding.model for finding in findings}
    models = {use.name: use.table for use in used if use.name.target == "model" and use.name in fitted}
    inner = [use for name in populations for use in uses(plan.populations[name])]
    inner += [use for name, table in models.items() for use in uses(plan.model(name), table=table)]
    columns = _with_inputs((_variable(use, plan) for use in (*used, *inner)), data)
    terms = [
        *(_population(name, plan) for name in populations),
        *_conditions(used, data),
        *(term for name, table in models.items() for term in _model(name, table, findings, plan)),
        *_accounts(findings),
        *_definitions(columns, plan),
        *_sources(used, plan),
    ]
    return list(dict.fromkeys(terms))


def _population(name: str, plan: Plan) -> tuple[str, str]:
    population = plan.populations[name]
    who = f"those for whom this is true: {population.where.strip()}" if population.where else "every participant"
    return "Population", f"{population.label or name}: {who}"


def _conditions(used: list[Use], data: Dataset) -> Terms:
    held = [use for use in used if use.name.target == "condition" and _is_held(_variable(use, data.plan), data)]
    if conditions := dict.fromkeys(use.name.strip() for use in held):
        yield "Conditions" if len(conditions) > 1 else "Condition", "\n".join(conditions)


def _model(name: str, table: str, findings: list[Finding], plan: Plan) -> Terms:
    model, own = plan.model(name), [finding for finding in findings if finding.model == name]
    lines = [_terms_of(model, table, plan)]
    if model.cluster:
        lines.append(f"Variance robust to clustering by {_labels([model.cluster], table, plan)}.")
    if model.covariates:
        kept = model.missing_covariates == "indicator"
        lines.append(f"Those with a covariate missing are {'kept, with an indicator' if kept else 'left out'}.")
    for measure in dict.fromkeys(_MEASURES[each.measure] for each in own if each.measure in _MEASURES):
        # A lone method may be the output's choice and not the model's. The table's notes name it.
        if len(rungs := model.ladder(measure)) > 1:
            steps = "; ".join(f"({place}) {_rung(rung, model, table, plan)}" for place, rung in enumerate(rungs, 1))
            lines.append(f"{SCALES[measure].label}, by the first of these that succeeds: {steps}.")
    yield f"Model: {own[0].model_label or name}", "\n".join(lines)


def _terms_of(model: Model | Rung, table: str, plan: Plan) -> str:
    fixed = f"Adjusted for {_labels(model.covariates, table, plan)}." if model.covariates else "No covariates."
    return fixed + (f" Random effects for {_labels(model.random, table, plan)}." if model.random else "")


def _rung(rung: Rung, model: Model, table: str, plan: Plan) -> str:
    words = [FITTERS[rung.method].description]
    if rung.covariates != model.covariates:
        words.append(f"adjusted for {_labels(rung.covariates, table, plan)}" if rung.covariates else "no covariates")
    if rung.random != model.random:
        words.append(f"random {_labels(rung.random, table, plan)}" if rung.random else "no random effect")
    if rung.max_variance_to_mean:
        words.append(f"unless the variance is over {rung.max_variance_to_mean:g} times the mean")
    if rung.max_dispersion:
        words.append(f"unless the dispersion is over {rung.max_dispersion:g}")
    return ", ".join(words)


def _labels(names: list[str], table: str, plan: Plan) -> str:
    return ", ".join(column.label if (column := plan.catalogue.find(table, name)) else name for name in names)


def _accounts(findings: list[Finding]) -> Terms:
    """Of each adjusted estimate, and of any that fell back or failed. Those that fared alike are named together."""
    alike: dict[tuple[str, str], dict[str, None]] = {}
    for each in findings:
        troubled = each.fell_back or not each.interval
        if each.account and (troubled or (each.model not in ("", UNADJUSTED) and not each.part)):
            measure = SCALES[_MEASURES[each.measure]].label if each.measure in _MEASURES else ""
            subgroup = f"{each.heading}: {each.part}" if each.part else ""
            parts = (each.outcome, subgroup, each.comparison_title, each.model_label, measure)
            term = "Methods tried" if troubled else "Method used"
            alike.setdefault((term, each.account), {})[", ".join(filter(None, parts))] = None
    for (term, account), estimates in alike.items():
        yield term, f"{'; '.join(estimates)}.\n{account}"


def _variable(use: Use, plan: Plan) -> Variable | None:
    if use.name.target == "condition":
        return plan.catalogue.conditions.get(Address(use.table, use.name))
    return plan.catalogue.find(use.table, use.name) if use.name.target == "column" else None


def _is_held(variable: Variable | None, data: Dataset) -> bool:
    return variable is not None and data.view.ceiling.covers(variable.access)


def _with_inputs(variables: Iterable[Variable | None], data: Dataset) -> list[Variable]:
    """Nearest first. Conditions are among them, with no label."""
    found: dict[Variable, None] = {}
    waiting = list(variables)
    for variable in waiting:
        if variable and variable not in found and _is_held(variable, data):
            found[variable] = None
            inputs = sorted(variable.expression.columns) if variable.expression else []
            waiting += map(data.plan.catalogue.variables.get, inputs)
    return list(found)


def _definitions(columns: list[Variable], plan: Plan) -> Terms:
    for column in columns:
        if column.label and (derived := plan.tables[column.table].derive.get(column.name)):
            over = f", over the participant's rows of {derived.over}" if derived.over else ""
            yield column.label, f"{_name(column)} = {derived.sql.strip()}{over}"
    called = {macro for column in columns if column.expression for macro in column.expression.macros}
    for name, function in plan.functions.items():
        if any(f'MACRO "{name}"(' in macro for macro in called):
            yield "Function", f"{name}({', '.join(function.arguments)}) = {function.sql.strip()}"
    if read := [column for column in columns if not column.expression and column.name != ID]:
        yield "Read from the extract", "; ".join(f"{column.label} ({_name(column)})" for column in read)


def _name(column: Variable) -> str:
    return column.name if column.table == PARTICIPANTS else f"{column.table}.{column.name}"


def _sources(used: list[Use], plan: Plan) -> Terms:
    names = {use.name for use in used if use.name.target == "output"}
    if numbers := [entry.number for entry in plan.entries() if entry.output.id in names]:
        yield "Draws on", f"Output{'s' * (len(numbers) > 1)} {', '.join(numbers)}"
