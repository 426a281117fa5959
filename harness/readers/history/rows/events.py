"""Turns a log of events, such as Asterisk's queue_log, into a row for each stay in a queue."""

import numpy as np
import pandas as pd

from harness.readers.history.columns.events import EventColumns, step_of
from harness.readers.history.rows.parsed import ParsedRows
from harness.readers.history.rows.shared_ids import ids_of

_STEPS = "arrival", "answer", "end"


def read_events(rows: ParsedRows, columns: EventColumns) -> None:
    """Keep the rows of arrivals, with the wait, service and outcome that later events show.

    A `service` that has been read already is summed over those events.
    """
    events = rows.text(columns.event)
    named = {step: [name for name in events.unique() if step_of(name) == step] for step in _STEPS}
    step = np.select([events.isin(named[step]) for step in _STEPS], range(len(_STEPS)), -1)
    call = pd.factorize(ids_of(rows.table, columns.call).iloc[rows.values.index])[0]
    log = rows.values.assign(call=call, step=step)[step >= 0]
    log = log.sort_values(["call", "seconds", "step"])
    arrivals = log.index.to_series().where(log.step == 0)
    stay = arrivals.groupby(log.call).ffill()  # the row of the arrival that each event follows
    came, answered, ended = (
        log.seconds.where(log.step == place).groupby(stay).agg(which) / 60
        for place, which in enumerate(["min", "min", "max"])
    )
    service = log.service.groupby(stay).sum() if "service" in log else ended - answered
    if "service" not in log:
        answer, end = (" or ".join(named[step]) or "the end" for step in _STEPS[1:])
        rows.notes.append(f"  Service: from {answer} to {end}")
    stays = pd.DataFrame(
        {
            "service": service.where((service > 0) & answered.notna()),
            "waited": (answered.fillna(ended) - came).fillna(0),
            "wait": answered.fillna(ended) - came,
            "answer_row": log.index.to_series().where(log.step == 1).groupby(stay).first(),
            "abandoned": 1.0 * (answered.isna() & (ended > came)),
            "served": 1.0 * answered.notna(),
        }
    )
    stays["answer_row"] = stays.answer_row.fillna(stays.index.to_series()).astype(int)
    rows.set_aside(step != 0, f"events other than {' or '.join(named['arrival'])}")
    rows.values = rows.values.assign(**dict(stays.set_axis(stays.index.astype(int)).items()))
    rows.notes.append("  Waits: from joining the queue to the answer, or to leaving it")
    rows.use([columns.event], "event")
    rows.inferred["id"] = "+".join(columns.call)
