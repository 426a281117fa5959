"""The costs that we have already reached on published instances, which a record must beat."""

from pathlib import Path

import pandas as pd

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
        is_it = (table.index == name) | (table[known.columns] == own).all(axis=1)
        costs[name] = table.best_ours[is_it].min()
    return costs
