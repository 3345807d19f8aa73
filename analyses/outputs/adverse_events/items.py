"""Which lines the tables have, and in what order."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from analyses.extract.dataset import Mask, Positions
from analyses.extract.levels import levels_in
from analyses.extract.sample import Levels
from analyses.outputs.adverse_events.events import Events, Item
from analyses.outputs.adverse_events.options import Options
from analyses.outputs.sheet import Key

ANY, OVERVIEW, SPECIAL = "any", "overview", "special_interest"
UNCODED, UNRECORDED = "Not coded", "Not recorded"


def _worst(label: str) -> str:
    return f"{label}, worst" if label.endswith(")") else f"{label} (worst)"


@dataclass
class Items:
    """The lines of one output. `headline` and `innermost` are also among those `shown`."""

    options: Options
    events: Events
    first_label: str
    shown: list[Item] = field(default_factory=list)
    headline: list[Item] = field(default_factory=list)
    innermost: list[Item] = field(default_factory=list)
    totals: list[Item] = field(default_factory=list)
    """For each term that is found under several outer terms, all its events."""

    def __post_init__(self) -> None:
        options, sample = self.options, self.events.sample
        named = [*options.terms, *options.by, *filter(None, [options.worst])]
        self._levels = {name: self._complete(name, UNCODED if name in options.terms else UNRECORDED) for name in named}
        self._groups = [group.mask for group in (*self.events.at_risk.cells(), self.events.at_risk.overall())]
        everything = Item(self.first_label, Key(ANY), np.arange(len(sample)), strong=True)
        self.headline.append(everything)
        for line in options.overview:
            label = line.name(sample.data.plan, sample.table)
            self.headline.append(Item(label, Key(OVERVIEW, label), np.flatnonzero(sample.meets(line.where)), indent=1))
        self.shown += [*self.headline, *self._breakdown(everything, "")]
        self.shown += self._of_special_interest()
        self._shared = self._shared_terms()
        terms = list(self._terms(everything.rows, ())) if options.terms else []
        if terms and len(options.terms) == 1 and len(self.shown) > 1:
            terms[0] = replace(terms[0], heading=sample.variable(options.terms[0]).label)
        self.shown += terms

    def _complete(self, name: str, absent: str) -> Levels:
        """With a level for the rows that have none. It comes last, unless the data already use that word."""
        levels = self.events.sample.levels(name)
        labels = tuple(dict.fromkeys([*levels.labels, absent]))
        return Levels(labels, np.where(levels.codes < 0, labels.index(absent), levels.codes))

    def _breakdown(self, whole: Item, within: str) -> Iterator[Item]:
        """By worst grade, then by each other column. Within a term, only the levels that have events."""
        options = self.options
        columns = [*filter(None, [options.worst]), *options.by]
        for name in columns:
            levels, variable = self._levels[name], self.events.sample.variable(name)
            codes = levels.codes[whole.rows]
            heading = _worst(variable.label) if name == options.worst else variable.label
            at_worst = self._at_worst(whole.rows, levels) if name == options.worst else None
            for code, label in enumerate(levels.labels):
                own = codes == code
                if own.any() or (not within and label in variable.levels):
                    counted = None if at_worst is None else whole.rows[own & at_worst]
                    item = Item(label, Key(str(name), label, within), whole.rows[own], counted)
                    if within:
                        plain = len(columns) == 1 and variable.type == "category"
                        named = label if plain else f"{heading}: {label}"
                        yield replace(item, label=named, indent=whole.indent + 1, context=whole.label)
                    else:
                        yield replace(item, indent=1, heading=heading, context=variable.label)
                        heading = ""

    def _at_worst(self, rows: Positions, grades: Levels) -> Mask:
        """Whether each event is of its participant's highest grade. Any recorded grade outranks a missing one."""
        ranks = np.where(grades.codes[rows] == grades.labels.index(UNRECORDED), -1, grades.codes[rows])
        highest = np.full(len(self.events.at_risk), -1)
        np.maximum.at(highest, self.events.whose[rows], ranks)
        return np.asarray(ranks == highest[self.events.whose[rows]])

    def _of_special_interest(self) -> Iterator[Item]:
        if not (special := self.options.special_interest):
            return
        levels = self.events.sample.levels(special.column)
        folded = np.array([*map(str.casefold, levels.labels), ""], dtype=object)[levels.codes]
        rows = {term: np.flatnonzero(folded == term.casefold()) for term in special.terms}
        yield Item("Any of special interest", Key(SPECIAL), np.concatenate([*rows.values()]), strong=True)
        for term, own in rows.items():
            item = Item(term, Key(SPECIAL, term), own, indent=1)
            yield item
            yield from self._breakdown(item, f"{SPECIAL}={item.label}")

    def _shared_terms(self) -> set[tuple[str, str]]:
        """Those found under more than one outer term, which their own name does not identify."""
        shared = set()
        for depth, name in enumerate(self.options.terms):
            levels = self._levels[name]
            paths = set(zip(*(self._levels[each].codes for each in self.options.terms[: depth + 1]), strict=True))
            for code, times in sorted(Counter(path[-1] for path in paths).items()):
                if times > 1:
                    label = levels.labels[code]
                    shared.add((str(name), label))
                    self.totals.append(Item(label, Key(str(name), label), np.flatnonzero(levels.codes == code)))
        return shared

    def _terms(self, rows: Positions, path: tuple[str, ...]) -> Iterator[Item]:
        """An outer term is shown if any term inside it is."""
        depth, name = len(path), str(self.options.terms[len(path)])
        levels, is_innermost = self._levels[name], depth + 1 == len(self.options.terms)
        codes = levels.codes[rows]
        found = {levels.labels[code]: rows[codes == code] for code in np.unique(codes)}
        for label in self._ordered(found, depth):
            own, outer = f"{name}={label}", path if (name, label) in self._shared else ()
            item = Item(label, Key(name, label, "; ".join(outer)), found[label], indent=depth)
            item = replace(item, context=", ".join(step.partition("=")[2] for step in outer))
            inner = [] if is_innermost else list(self._terms(item.rows, (*path, own)))
            if inner or (is_innermost and self._common(item)):
                crossed = list(self._breakdown(item, "; ".join([*outer, own])))
                self.innermost += [item] * is_innermost
                yield from (replace(item, strong=not depth and bool(inner or crossed)), *crossed, *inner)

    def _ordered(self, found: dict[str, Positions], depth: int) -> list[str]:
        """By the figures of all arms together, so that the order tells nothing of the arms. Uncoded terms come last."""
        order = self.options.sort[min(depth, len(self.options.sort) - 1)]
        labels = list(found) if order == "declared" else levels_in(found)
        if order == "frequency":
            labels.sort(key=lambda label: -len(np.unique(self.events.whose[found[label]])))
        return sorted(labels, key=lambda label: label == UNCODED)

    def _common(self, item: Item) -> bool:
        if not self.options.min_proportion:
            return True
        found = (self.events.incidence(item, group) for group in self._groups)
        return any(each.n and each.affected / each.n >= self.options.min_proportion for each in found)
