"""Writing to a server that may go away for a while."""

import time

from harness.tracking.reading import runs
from harness.tracking.records import Record, Run
from harness.tracking.store import Store, StoreError
from harness.tracking.writing import delete, log

OUTAGE_SECONDS = 600  # how long a write waits for a server to come back


def log_patiently(store: Store, experiment_id: str, record: Record) -> Run:
    """`log`, but wait out a server that has gone away."""
    began, retrying = int(time.time()), False
    while True:
        try:
            # A try may have got through, in part or whole, and lost only its answer.
            for attempt in runs(store, experiment_id, record.identity) if retrying else []:
                if attempt.started >= began:
                    delete(store, attempt)
            return log(store, experiment_id, record)
        except StoreError:
            if not store.is_server or time.time() > began + OUTAGE_SECONDS:
                raise
        retrying = True
        time.sleep(1)
