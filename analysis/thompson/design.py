"""How much of the paper's design a study covers, and so whether their results compare."""

import math
from dataclasses import dataclass

from analysis.runs.study import BLOCK, REPLICATIONS, Study
from analysis.thompson import paper

CELLS = math.prod(map(len, paper.LEVELS.values()))
PAPER_REPLICATIONS = 2
SCENARIOS = CELLS * PAPER_REPLICATIONS

# The option of every other group that leaves the paper's assumptions as they are.
_ASSUMED = {
    "absence": "0",
    "arrivals": "sinusoid",
    "assumption": "default",
    "comfort": "none",
    "feedback": "0",
    "forecast": "mean",
    "forecast_error": "0",
    "goal": "cost",
    "instance": "queue",
    "overhead": "0",
    "patience": "none",
    "planning_cst": "actual",
    "service": "exponential",
    "staff": "anyone",
    "tours": "paper",
    "week": "paper",
}


@dataclass(frozen=True)
class DesignCoverage:
    """How a study's scenarios differ from the paper's full factorial design."""

    scenarios: int  # how many of the paper's scenarios the study has
    is_balanced: bool  # whether each has as many replications as any other
    changed: list[str]  # the params that take a value which the paper does not

    @classmethod
    def of(cls, study: Study) -> "DesignCoverage":
        theirs = {**paper.LEVELS, **{name: [level] for name, level in _ASSUMED.items()}}
        params = study.scenarios.drop(columns=[*REPLICATIONS, BLOCK], errors="ignore")
        changed = [name for name in params if not params[name].isin(theirs.get(name, ())).all()]
        runs = study.scenarios.reindex(columns=[*paper.LEVELS, *REPLICATIONS]).drop_duplicates()
        cells = runs[list(paper.LEVELS)]
        copies = cells[cells.isin(paper.LEVELS).all(axis=1)].value_counts()
        return cls(int(copies.clip(upper=PAPER_REPLICATIONS).sum()), copies.nunique() <= 1, changed)

    @property
    def label(self) -> str:
        """A few words for headings, which are empty if the study has the paper's design."""
        if self.scenarios < SCENARIOS and not self.changed:
            return "part of the design"
        return "a different design" if self.changed or not self.is_balanced else ""

    @property
    def design(self) -> str:
        """The label for CSV files, where it is never empty."""
        return self.label or "the whole design"

    @property
    def caveat(self) -> str:
        """What a reader must know before setting these runs beside the paper's figures."""
        if not self.label:
            return ""
        facts = {
            f"cover {self.scenarios} of its {SCENARIOS} scenarios": self.scenarios < SCENARIOS,
            "replicate some scenarios more often than others": not self.is_balanced,
            f"vary or override {', '.join(self.changed)}": bool(self.changed),
        }
        return (
            "The paper's figures are means over its whole design. These runs "
            f"{' and '.join(fact for fact, true in facts.items() if true)}, so the two can "
            "differ by more than chance."
        )

    def mark(self, heading: str) -> str:
        """A heading, with the label added if there is one."""
        return f"{heading}, on {self.label}" if self.label else heading
