"""Read `activities.csv`, which says who is on which queue, and when."""

from collections import defaultdict
from datetime import datetime, timedelta

from harness.readers.layouts.days import DateStyle
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import faults_of, text_of
from harness.readers.layouts.sheets import all_records, read_sheet
from harness.readers.layouts.spans import read_spans
from harness.readers.tables.words import says
from models import InputError
from models.work.dated_shift import moment
from models.work.dates import UNDATED

_NEEDS = "It needs a header like employee,date,start,end,queue."


def read_activities(path: str) -> dict[str, list[tuple[datetime, datetime, str]]]:
    """Return the start, the end and the queue of each person's stays, by name and in order.

    Weekdays with no dates fall in the week from `UNDATED`.
    """
    stays: dict[str, list[tuple[datetime, datetime, str]]] = defaultdict(list)
    with faults_of(path) as faults:
        layout = read_sheet(path, lambda header: header.day_columns, _NEEDS, DateStyle()).layout
        name, queue = (
            [column for column, heading in layout.spare.items() if says(heading, meaning)][:1]
            for meaning in ("person", "task")
        )
        if not (name and queue and isinstance(layout, Listing)):
            raise InputError(_NEEDS)
        for line, row, day, text in all_records(layout, faults):
            with faults.at(line):
                if not (day and text_of(row, name) and text_of(row, queue)):
                    raise InputError("It needs an employee, a date like 2027-01-08, and a queue.")
                date = day.date or UNDATED + timedelta(day.weekday)
                stays[text_of(row, name)] += [
                    (moment(date, start), moment(date, end), text_of(row, queue))
                    for start, end in read_spans(text)
                ]
    return {name: sorted(own) for name, own in stays.items()}
