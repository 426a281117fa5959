"""The costs that we have already reached on published instances, which a record must beat."""

from pathlib import Path

import pandas as pd

from analysis.runs.study import in_natural_order

BEST_OURS = Path(__file__).with_name("best_ours.csv")


def best_ours(known: pd.DataFrame) -> pd.Series:
    """Our best cost on each instance, or NaN. `known` has what others reached, by instance.

    The file is read for each report, so that replacing it judges earlier runs afresh. An instance
    with no `best_known` is not a published one, whatever its name.
    """
    table = pd.read_csv(BEST_OURS, comment="#", index_col="name")
    table = table.reindex(columns=["best_ours", *known])
    costs = pd.Series(float("nan"), known.index)
    for name, own in known.dropna(subset="best_known").iterrows():
        alike = (table[known.columns] == own).all(axis=1)
        found = table.best_ours[table.index == name if name in table.index else alike]
        if len(found) == 1:
            costs[name] = found.iloc[0]
    return costs


def lower_best_ours(reached: pd.DataFrame) -> None:
    """Take in a table with the file's columns, by name. Each instance keeps its lowest cost."""
    comments = [line for line in BEST_OURS.read_text("utf-8").splitlines(True) if line[0] == "#"]
    both = pd.concat([pd.read_csv(BEST_OURS, comment="#", index_col="name"), reached])
    table = both.groupby(level=0).min().loc[in_natural_order(both.index)]
    text = table.to_csv(index_label="name", float_format="%.10g", lineterminator="\n")
    BEST_OURS.write_text("".join(comments) + text, "utf-8")
