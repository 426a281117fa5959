"""The checkable claims of the paper's abstract and sections 5 and 6, each with its test."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, combinations, pairwise
from typing import NamedTuple

import pandas as pd

from analysis.statistics.estimate import Estimate, saving
from analysis.thompson import paper
from analysis.thompson.evidence import (
    DIFFERS,
    UNTESTABLE,
    Evidence,
    Untestable,
    leads,
    least_lead,
    verdict,
)
from models.wording import counted

AT_LEAST, FIXED_COST = ["MDL1", "MDL2"], ["MDL3", "MDL4", "MDL5"]
FIGURE_3 = "acr", "ind", "cdc"

Finding = tuple[str, str]  # our value, and the verdict
Test = Callable[[Evidence], Finding]


class Claim(NamedTuple):
    """One of the paper's claims, with the function that tests it."""

    text: str
    value: str  # what the paper reports
    test: Test


ON_COST: list[Claim] = []
ON_TIME: list[Claim] = []


def claim(text: str, value: str, among: list[Claim] = ON_COST) -> Callable[[Test], None]:
    """A decorator that registers a claim, with the decorated function as its test."""
    return lambda test: among.append(Claim(text, value, test))


def scorecard(evidence: Evidence, claims: Sequence[Claim]) -> pd.DataFrame:
    """A row for each claim: its text, the paper's value, ours, and the verdict."""
    rows = []
    for text, value, test in claims:
        try:
            rows.append((text, value, *test(evidence)))
        except Untestable as missing:
            rows.append((text, value, f"needs {missing}", UNTESTABLE))
    return pd.DataFrame(rows, columns=["Claim", "Paper", "Ours", "Verdict"])


def _percents(*percents: Estimate) -> str:
    def spell(percent: Estimate) -> str:
        margin = "" if math.isnan(percent.margin()) else f" ± {percent.margin():.1f}"
        return f"{round(percent.value, 1) + 0.0:.1f}{margin}%"

    return ", ".join(map(spell, percents))


def _numbers(approaches: Iterable[str]) -> str:
    return ", ".join(approaches).replace("MDL", "")


def _rows(*frames: pd.DataFrame) -> list[pd.Series]:
    return [row for frame in frames for _, row in frame.iterrows()]


def _ranks_like(means: pd.Series, theirs: pd.Series) -> Finding:
    """Our ranking, and the verdict on whether the means rank as the paper's values do."""
    steps = (saving(low, high) for low, high in pairwise(means[theirs.sort_values().index]))
    return _numbers(means.map(float).sort_values().index), verdict(steps)


def _in_every(cases: Sequence[Sequence[Estimate]], unit: str = "") -> Finding:
    """How many cases have all their savings above zero, and the verdict on whether all do."""
    met = sum(all(percent.value > 0 for percent in case) for case in cases)
    return f"{met} of {len(cases)} {unit}".strip(), verdict(chain(*cases))


@claim("MDL6 is the cheapest of the six approaches", "MDL6")
def _(evidence: Evidence) -> Finding:
    means = evidence.replications.means(evidence.costs())
    return means.map(float).idxmin(), verdict(leads(means, "MDL6"))


@claim("MDL6 costs less than 87% of MDL1", "86.6%")
def _(evidence: Evidence) -> Finding:
    means = evidence.overall(["MDL1", "MDL6"])
    percent = 100 * (means.MDL6 / means.MDL1)
    return _percents(percent), verdict([87 - percent])


@claim("MDL6 is almost 5% cheaper than its closest rival (taken as 4% to 6%)", "4.8%")
def _(evidence: Evidence) -> Finding:
    lead = least_lead(evidence.overall())
    return _percents(lead), verdict([lead - 4, 6 - lead])


@claim("MDL6's lead over every other approach is significant at 0.0005", "significant")
def _(evidence: Evidence) -> Finding:
    costs = evidence.costs()
    marks = evidence.letters(costs, paper.COST_ALPHA)
    if verdict(leads(evidence.replications.means(costs), "MDL6")) == DIFFERS:
        return "no lead", DIFFERS
    alone = set(marks.MDL6).isdisjoint("".join(marks.drop("MDL6")))
    found = alone and costs.mean().idxmin() == "MDL6"
    return "significant" if found else "no significant lead", evidence.significance(found)


@claim("From the cheapest, the approaches rank as in Table 6", "6, 4, 5, 3, 2, 1")
def _(evidence: Evidence) -> Finding:
    return _ranks_like(evidence.overall(), paper.TABLE_6.cost)


@claim("All four target approaches beat both at-least approaches", "4 of 4")
def _(evidence: Evidence) -> Finding:
    means = evidence.overall()
    return _in_every([leads(means[[name, *AT_LEAST]], name) for name in [*FIXED_COST, "MDL6"]])


@claim("MDL6 is the cheapest at every level of ACR, IND and CDC", "8 of 8 levels")
def _(evidence: Evidence) -> Finding:
    return _in_every([leads(row, "MDL6") for row in _rows(*map(evidence.by, FIGURE_3))], "levels")


@claim("MDL4 is the next best at every level of ACR, IND and CDC", "8 of 8 levels")
def _(evidence: Evidence) -> Finding:
    evidence.overall()  # raises `Untestable` without all the levels of TIM and CST
    rows = _rows(*map(evidence.by, FIGURE_3))
    return _in_every(
        [[saving(row.MDL6, row.MDL4), *leads(row.drop("MDL6"), "MDL4")] for row in rows], "levels"
    )


@claim("MDL6's saving over MDL1 falls as TIM rises", "falls")
def _(evidence: Evidence) -> Finding:
    savings = [*map(least_lead, _rows(evidence.by("tim", ["MDL1", "MDL6"])))]
    return _percents(*savings), verdict(short - long for short, long in pairwise(savings))


@claim("MDL3 and MDL4 do very well below CST 20 (taken as within 5% of MDL6)", "very well")
def _(evidence: Evidence) -> Finding:
    sums = evidence.by("cst", ["MDL3", "MDL4", "MDL6"], paper.LEVELS["cst"][:-1]).apply(sum)
    excess = [-1 * saving(sums[name], sums.MDL6) for name in ("MDL3", "MDL4")]
    return f"{_percents(*excess)} dearer", verdict(5 - percent for percent in excess)


@claim("MDL6's lead over the best other approach is greatest at CST 20", "CST 20")
def _(evidence: Evidence) -> Finding:
    lead = evidence.by("cst").apply(least_lead, axis=1)
    ours = f"CST {lead.map(float).idxmax()} ({_percents(*lead)})"
    return ours, verdict(lead["20"] - other for other in lead.drop("20"))


@claim("At CST 1.25, MDL3 is slightly cheaper than MDL6", "MDL3 cheaper")
def _(evidence: Evidence) -> Finding:
    [means] = _rows(evidence.by("cst", ["MDL3", "MDL6"], ["1.25"]))
    cheaper = means.map(float).idxmin()
    ours = f"{cheaper} cheaper by {_percents(least_lead(means, cheaper))}"
    return ours, verdict(leads(means, "MDL3"))


@claim("Of MDL3 to MDL5, a dearer shortage wins as CST rises", "3, 4, 4, 5")
def _(evidence: Evidence) -> Finding:
    means, winners = evidence.by("cst", FIXED_COST), ["MDL3", "MDL4", "MDL4", "MDL5"]
    ours = _numbers(means.map(float).idxmin(axis=1))
    return ours, verdict(chain(*map(leads, _rows(means), winners)))


@claim("At CST 20, MDL1 and MDL2 both beat MDL3", "2 of 2")
def _(evidence: Evidence) -> Finding:
    [means] = _rows(evidence.by("cst", [*AT_LEAST, "MDL3"], ["20"]))
    return _in_every([[saving(means[name], means.MDL3)] for name in AT_LEAST])


@claim("MDL6 is the cheapest for every pair of levels of factors other than CST", "all pairs")
def _(evidence: Evidence) -> Finding:
    factors = [factor for factor in paper.LEVELS if factor != "cst"]
    for factor in factors:
        evidence.by(factor)  # raises `Untestable` if a level is missing
    pairs = combinations((evidence.study.scenarios[factor] for factor in factors), 2)
    rows = _rows(*(evidence.replications.means_by(evidence.costs(), pair) for pair in pairs))
    return _in_every([leads(row, "MDL6") for row in rows], "pairs")


@claim("From the quickest to build, the approaches rank as in Table 6", "1, 5, 4, 3, 2, 6", ON_TIME)
def _(evidence: Evidence) -> Finding:
    return _ranks_like(evidence.replications.means(evidence.seconds()), paper.TABLE_6.seconds)


@claim("All six schedule times differ at 0.0001", "6 groups", ON_TIME)
def _(evidence: Evidence) -> Finding:
    count = len(set("".join(evidence.letters(evidence.seconds(), paper.TIME_ALPHA))))
    ours = counted(count, "group")
    return ours, evidence.significance(count == len(paper.APPROACHES))
