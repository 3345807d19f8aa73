"""What the things counted are called, and the rules by which they were counted."""

from dataclasses import dataclass

from analyses.outputs.adverse_events.events import Events
from analyses.outputs.adverse_events.items import UNCODED, UNRECORDED
from analyses.outputs.adverse_events.options import Options
from analyses.outputs.conditions import in_words, restriction
from analyses.plan.schema import Plan


def plural(plan: Plan, table: str) -> str:
    return _capital(plan.tables[table].label or table.replace("_", " "))


@dataclass(frozen=True)
class Wording:
    options: Options
    events: Events

    @property
    def _plan(self) -> Plan:
        return self.events.sample.data.plan

    @property
    def people(self) -> str:
        return plural(self._plan, self.options.counted)

    @property
    def things(self) -> str:
        label = self._plan.tables[self.options.table].label
        if not label or label.lower().endswith("events"):
            return "Events"
        return "Records" if _capital(label) == self.people else _capital(label)

    @property
    def first_label(self) -> str:
        return self.options.label or ("Any event" if self.things == "Events" else "Any")

    @property
    def legend(self) -> str:
        return f"{self.people} with at least one/all {in_sentence(self.people)} (%)."

    @property
    def rate_legend(self) -> str:
        return f"{self.things} (rate). {self._rate_rule()}"

    def footnotes(self) -> list[str]:
        notes = [self._counting_rule(), self._term_rule(), self._rate_rule() * self.options.has_rates]
        return [note for note in notes if note]

    def _counting_rule(self) -> str:
        options, people, things = self.options, in_sentence(self.people), in_sentence(self.things)
        words = [
            f"{self.people} count once on each line, however many {things} they had; {things} count every time.",
            f"Percentages are of all the group's {people}.",
        ]
        if options.worst:
            grade = in_sentence(self.events.sample.variable(options.worst).label)
            words.append(f"For worst {grade}, {people} count only at their highest, and {things} at their own.")
            if self._has_gaps(options.worst):
                words.append(f"{self.people} count as “{UNRECORDED}” only if they have no recorded {grade}.")
        if options.by:
            *others, last = (in_sentence(self.events.sample.variable(name).label) for name in options.by)
            labels = " or ".join(filter(None, [", ".join(others), last]))
            words.append(f"{self.people} can count in more than one level of {labels}.")
        words += restriction(self._plan, options.table, options.where)
        if options.denominator and (where := options.denominator.where):
            words.append(f"{self.people} are restricted to: {in_words(self._plan, options.counted, where)}.")
        return " ".join(words)

    def _term_rule(self) -> str:
        options, words = self.options, []
        if options.min_proportion:
            group = " of any one group" if self.events.at_risk.factors else ""
            words.append(
                f"A term is shown if at least {options.min_proportion * 100:g}%{group} had it. "
                "The lines above it include the terms that are not shown."
            )
        if any(map(self._has_gaps, options.terms)):
            words.append(f"{self.things} with no term are counted as “{UNCODED}”.")
        return " ".join(words)

    def _rate_rule(self) -> str:
        things = in_sentence(self.things)
        if not self.options.exposure:
            return f"A rate is {things} divided by the number of {in_sentence(self.people)}."
        label = in_sentence(self.events.at_risk.variable(self.options.exposure).label)
        rule = f"A rate is {things} divided by the group's total {label}."
        if untimed := int((self.events.exposure == 0).sum()):
            rule += f" Rates leave out {untimed:,} with no {label}, and their {things}."
        return rule

    def _has_gaps(self, name: str) -> bool:
        return bool(self.events.sample.column(name).isna().any())


def _capital(label: str) -> str:
    return label[:1].upper() + label[1:]


def in_sentence(label: str) -> str:
    """A first word with a second capital is an abbreviation or a name, such as "Clavien-Dindo", and keeps both."""
    return label[:1].lower() + label[1:] if label.partition(" ")[0][1:].islower() else label
