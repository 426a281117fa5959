"""The checkable claims of the paper's abstract and sections 5 and 6, each with its test."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import pandas as pd

from analysis.runs.study import Study
from analysis.statistics import groupings
from analysis.thompson import paper

HOLDS, DIFFERS, UNTESTABLE = "holds", "differs", "not testable from these runs"
AT_LEAST, FIXED_COST = ["MDL1", "MDL2"], ["MDL3", "MDL4", "MDL5"]

Finding = tuple[str, bool]  # our value, and whether it bears the claim out


class Lacking(Exception):
    """These runs cannot test the claim."""


@dataclass(frozen=True)
class Evidence:
    """A study's runs of the paper's approaches. Asking for what it lacks raises `Lacking`."""

    study: Study

    def costs(self, approaches: Sequence[str] = paper.APPROACHES) -> pd.DataFrame:
        if not paper.has_its_demand(self.study):
            raise Lacking("the paper's demand")
        if missing := [name for name in approaches if name not in self.study.approaches]:
            raise Lacking(", ".join(missing))
        return self.study.costs[list(approaches)]

    def overall(self, approaches: Sequence[str] = paper.APPROACHES) -> pd.Series:
        """Means that can be set beside Table 6, as they span the two factors that drive them."""
        for factor in "tim", "cst":
            if self.study.levels(factor) != paper.LEVELS[factor]:
                raise Lacking(f"the paper's four levels of {factor.upper()}")
        return self.costs(approaches).mean()

    def by(
        self, factor: str, approaches: Sequence[str] = paper.APPROACHES, levels: Sequence[str] = ()
    ) -> pd.DataFrame:
        """Mean costs at some levels of a factor: by default, all of the paper's."""
        levels = levels or paper.LEVELS[factor]
        if missing := [level for level in levels if level not in self.study.levels(factor)]:
            raise Lacking(f"{factor.upper()} {', '.join(missing)}")
        return self.costs(approaches).groupby(self.study.scenarios[factor]).mean().loc[list(levels)]

    def seconds(self) -> pd.DataFrame:
        seconds = self.study.metric("schedule_seconds")[self.costs().columns]
        if seconds.isna().any(axis=None):
            raise Lacking("schedule times")
        return seconds

    def letters(self, values: pd.DataFrame, alpha: float) -> pd.Series:
        if len(values) < 2:
            raise Lacking("more than one scenario")
        return groupings.letters(values, alpha)


def lead_of_mdl6(means: pd.DataFrame) -> pd.Series:
    """Its saving in each row, as a percentage of the best other approach's cost."""
    return 100 * (1 - means.MDL6 / means.drop(columns="MDL6").min(axis=1))


CLAIMS: list[tuple[str, str, Callable[[Evidence], Finding]]] = []


def claim(text: str, value: str) -> Callable[[Callable[[Evidence], Finding]], None]:
    """Register a claim's wording, the paper's value, and the test below them."""
    return lambda test: CLAIMS.append((text, value, test))


def scorecard(study: Study) -> pd.DataFrame:
    rows = []
    for text, value, test in CLAIMS:
        try:
            ours, holds = test(Evidence(study))
            rows.append((text, value, ours, HOLDS if holds else DIFFERS))
        except Lacking as lacking:
            rows.append((text, value, f"needs {lacking}", UNTESTABLE))
    return pd.DataFrame(rows, columns=["Claim", "Paper", "Ours", "Verdict"])


def _percents(values: pd.Series) -> str:
    return ", ".join(f"{value:.1f}%" for value in values)


def _ranking(means: pd.Series) -> str:
    return ", ".join(means.sort_values().index).replace("MDL", "")


@claim("MDL6 is the cheapest of the six approaches", "MDL6")
def _(evidence: Evidence) -> Finding:
    cheapest = evidence.costs().mean().idxmin()
    return cheapest, cheapest == "MDL6"


@claim("MDL6 costs less than 87% of MDL1", "86.6%")
def _(evidence: Evidence) -> Finding:
    means = evidence.overall(["MDL1", "MDL6"])
    return f"{means.MDL6 / means.MDL1:.1%}", means.MDL6 < 0.87 * means.MDL1


@claim("MDL6 is almost 5% cheaper than its closest rival (taken as 4% to 6%)", "4.8%")
def _(evidence: Evidence) -> Finding:
    [lead] = lead_of_mdl6(evidence.overall().to_frame().T)
    return f"{lead:.1f}%", 4 <= lead <= 6


@claim("MDL6's lead over every other approach is significant at 0.0005", "significant")
def _(evidence: Evidence) -> Finding:
    costs = evidence.costs()
    marks = evidence.letters(costs, paper.COST_ALPHA)
    alone = set(marks.MDL6).isdisjoint("".join(marks.drop("MDL6")))
    holds = alone and costs.mean().idxmin() == "MDL6"
    return "significant" if holds else "no significant lead", holds


@claim("From the cheapest, the approaches rank as in Table 6", "6, 4, 5, 3, 2, 1")
def _(evidence: Evidence) -> Finding:
    ranking = _ranking(evidence.overall())
    return ranking, ranking == _ranking(paper.TABLE_6.cost)


@claim("All four target approaches beat both at-least approaches", "4 of 4")
def _(evidence: Evidence) -> Finding:
    means = evidence.overall()
    better = (means.drop(AT_LEAST) < means[AT_LEAST].min()).sum()
    return f"{better} of 4", better == 4


@claim("MDL6 is the cheapest at every level of ACR, IND and CDC", "8 of 8 levels")
def _(evidence: Evidence) -> Finding:
    leads = lead_of_mdl6(pd.concat(map(evidence.by, ["acr", "ind", "cdc"])))
    return f"{(leads > 0).sum()} of {len(leads)} levels", (leads > 0).all()


@claim("MDL4 is the next best at every level of ACR, IND and CDC", "8 of 8 levels")
def _(evidence: Evidence) -> Finding:
    evidence.overall()
    second = pd.concat(map(evidence.by, ["acr", "ind", "cdc"])).rank(axis=1).MDL4 == 2
    return f"{second.sum()} of {len(second)} levels", second.all()


@claim("MDL6's saving over MDL1 falls as TIM rises", "falls")
def _(evidence: Evidence) -> Finding:
    savings = lead_of_mdl6(evidence.by("tim", ["MDL1", "MDL6"]))
    return _percents(savings), savings.is_monotonic_decreasing


@claim("MDL3 and MDL4 do very well below CST 20 (taken as within 5% of MDL6)", "very well")
def _(evidence: Evidence) -> Finding:
    means = evidence.by("cst", ["MDL3", "MDL4", "MDL6"], paper.LEVELS["cst"][:-1]).mean()
    excess = 100 * (means[["MDL3", "MDL4"]] / means.MDL6 - 1)
    return f"{_percents(excess)} dearer", (excess <= 5).all()


@claim("MDL6's lead over the best other approach is greatest at CST 20", "CST 20")
def _(evidence: Evidence) -> Finding:
    leads = lead_of_mdl6(evidence.by("cst"))
    return f"CST {leads.idxmax()} ({_percents(leads)})", leads.idxmax() == "20"


@claim("At CST 1.25, MDL3 is slightly cheaper than MDL6", "MDL3 cheaper")
def _(evidence: Evidence) -> Finding:
    [lead] = lead_of_mdl6(evidence.by("cst", ["MDL3", "MDL6"], ["1.25"]))
    return f"{'MDL3' if lead < 0 else 'MDL6'} cheaper by {abs(lead):.1f}%", lead < 0


@claim("Of MDL3 to MDL5, a dearer shortage wins as CST rises", "3, 4, 4, 5")
def _(evidence: Evidence) -> Finding:
    best = ", ".join(evidence.by("cst", FIXED_COST).idxmin(axis=1)).replace("MDL", "")
    return best, best == "3, 4, 4, 5"


@claim("At CST 20, MDL1 and MDL2 both beat MDL3", "2 of 2")
def _(evidence: Evidence) -> Finding:
    means = evidence.by("cst", [*AT_LEAST, "MDL3"], ["20"]).iloc[0]
    better = (means[AT_LEAST] < means.MDL3).sum()
    return f"{better} of 2", better == 2


@claim("MDL6 is the cheapest for every pair of levels of factors other than CST", "all pairs")
def _(evidence: Evidence) -> Finding:
    factors = [factor for factor in paper.LEVELS if factor != "cst"]
    for factor in factors:
        evidence.by(factor)
    pairs = combinations((evidence.study.scenarios[factor] for factor in factors), 2)
    leads = lead_of_mdl6(pd.concat(evidence.costs().groupby([*pair]).mean() for pair in pairs))
    return f"{(leads > 0).sum()} of {len(leads)} pairs", (leads > 0).all()


@claim("From the quickest to build, the approaches rank as in Table 6", "1, 5, 4, 3, 2, 6")
def _(evidence: Evidence) -> Finding:
    ranking = _ranking(evidence.seconds().mean())
    return ranking, ranking == _ranking(paper.TABLE_6.seconds)


@claim("All six schedule times differ at 0.0001", "6 groups")
def _(evidence: Evidence) -> Finding:
    count = len(set("".join(evidence.letters(evidence.seconds(), paper.TIME_ALPHA))))
    return f"{count} group{'s' * (count != 1)}", count == len(paper.APPROACHES)
