"""A reading is checked against the file: its sums, the parts of its calls, and its other tables."""

import numpy as np
import pandas as pd
import pytest

from harness.readers.history.opening.hours import find_hours, telling_weeks
from models import InputError, Week
from tests.harness.readers.history.exports import (
    ANSWERED,
    CAME,
    HANDLE,
    HOLD,
    HOURS,
    LEFT,
    LOST,
    OFFERED,
    TALK,
    WAIT,
    N,
    after,
    epoch,
    suggested,
    table,
)
from tests.harness.readers.history.test_hours import OFFICE, log, minutes_of

IDS = pd.Series([f"{moment}.{n}" for n, moment in enumerate(epoch(CAME))])


def answer_to(read, content):
    with pytest.raises(InputError) as stop:
        read(content)
    return suggested(str(stop.value))


def test_seconds_that_are_named_like_hang_ups_are_not_counted(read):
    lost = LOST * (HOLD > 20)
    records = read(
        table("Zeit,Angenommen,Verloren,Verloren gesamt", HOURS, ANSWERED, lost, lost * 9)
    )
    assert records.counts.tolist() == (ANSWERED + lost).tolist()
    assert records.abandoned.tolist() == lost.tolist()


def test_more_cannot_hang_up_than_came(read):
    frame = table("when,calls,gone", HOURS, OFFERED, OFFERED * 3)
    assert "hung up, and only" in "".join(read(frame, abandoned="gone").notes)


@pytest.mark.parametrize("offered", ["Offered (excl. short)", "Tarjotut"])
def test_the_count_is_the_column_that_the_outcomes_add_up_to(read, offered):
    heads = f"when,{offered},Answered,Abandoned (w/o short),Answered < 30s,Other calls,Handled time"
    records = read(table(heads, HOURS, OFFERED, ANSWERED, LOST, ANSWERED // 2, TALK + 99, HANDLE))
    assert (records.counts.sum(), records.abandoned.sum()) == (OFFERED.sum(), LOST.sum())
    assert 60 * records.service_minutes == pytest.approx(HANDLE)


def test_rows_that_sum_others_are_set_aside(read):
    queues = {"a": LOST, "b": HOLD, "c": WAIT, "north": LOST + HOLD, "firm": LOST + HOLD + WAIT}
    frame = pd.concat(table("when,line,calls", HOURS, *queue) for queue in queues.items())
    records = read(frame, queue="line")
    assert (list(records.queues), records.counts.tolist()) == ([*"abc"], queues["firm"].tolist())


@pytest.mark.parametrize("heads", [["Zeit", "Betrag", "Artikel"], ["Zeit", "Artikel"]])
def test_the_lines_of_orders_timed_to_the_minute_are_asked_about(read, heads):
    orders = table("Zeit,Betrag,Artikel", CAME.dt.floor("min"), TALK / 10, "Tee")[heads]
    lines = orders.loc[orders.index.repeat(1 + HOLD % 3)]
    assert read(lines, **answer_to(read, lines)).counts.sum() == N


@pytest.mark.parametrize("lag", [0, 15])
def test_a_call_that_rang_in_vain_and_was_then_answered_is_one_served_customer(read, lag):
    heads = "start,session,disposition,wait_s,talk_s"
    last = np.where(LEFT, "BUSY", "ANSWERED"), 20, TALK * ~LEFT
    legs = [table(heads, CAME, IDS, "NO ANSWER", 20, 0), table(heads, after(lag), IDS, *last)]
    records = read(pd.concat(legs), **answer_to(read, pd.concat(legs)))
    assert records.abandoned.tolist() == LEFT.tolist()
    assert 60 * records.waited_minutes == pytest.approx(20 + lag)


@pytest.mark.parametrize(
    ("names", "has_header"),
    [("ENTERQUEUE CONNECT COMPLETEAGENT ABANDON", False), ("queued answered ended hangup", True)],
)
def test_the_events_of_a_call_are_one_customer(read, names, has_header):
    joins, answer, end, gives_up = names.split()
    steps = [(0, joins, IDS != ""), (1, "RINGNOANSWER", IDS != ""), (WAIT, gives_up, LEFT)]
    steps += [(WAIT, answer, ~LEFT), (WAIT + TALK, end, ~LEFT)]
    events = pd.concat(
        table("time,call,what", epoch(after(lag)), IDS, name)[rows] for lag, name, rows in steps
    )
    text = events.sort_values("time").to_csv(sep="|", index=False, header=has_header)
    records = read(text, timezone="UTC")
    assert records.seconds.tolist() == epoch(CAME).tolist()
    assert records.abandoned.tolist() == LEFT.tolist()
    assert 60 * records.waited_minutes == pytest.approx(WAIT, abs=1e-4)
    assert 60 * records.service_minutes[~LEFT] == pytest.approx(TALK[~LEFT], abs=1e-4)


def test_a_late_event_may_have_more_fields_than_any_before_it(read):
    events = {
        0: "ENTERQUEUE||555|1",
        2: "RINGNOANSWER|1000",
        9: "CONNECT|9|7.1",
        69: "COMPLETECALLER|9|60|1",
    }
    lines = [
        f"{t + lag}|{t}.1|q|SIP/1|{event}" for t in epoch(CAME) for lag, event in events.items()
    ]
    lines[-1] = lines[-1].replace("COMPLETECALLER", "BLINDTRANSFER|200|office")
    assert read("\n".join(lines), timezone="UTC").service_minutes == pytest.approx(np.ones(N))


def test_a_table_beside_the_log_is_named_and_not_read(read):
    shifts = table(",Crew,Start,End", "", "A", HOURS[:9], HOURS[:9] + pd.Timedelta("8h"))
    records = read(pd.concat([table("Start,End", CAME, after(TALK)), shifts], axis=1))
    assert records.abandoned is None
    assert 60 * records.service_minutes == pytest.approx(TALK)
    assert "beside it, with Crew" in "".join(records.notes)


def test_a_short_log_on_round_times_is_not_taken_for_counts(read):
    frame = table("when,Abandoned,Total Buzz", HOURS, ["YES", "NO"] * (N // 2), 37 * TALK)[:10]
    assert read(frame, **answer_to(read, frame)).counts.sum() == 10


def test_neither_a_coordinate_nor_an_agent_is_offered_as_a_queue(read):
    frame = table("when,LocationX,Agent,Kitchen", CAME, 311_000 + TALK * HOLD, HOLD % 2, WAIT % 3)
    assert "whatever their Kitchen." in "".join(read(frame).notes)


def hours_of(records, minutes):
    return Week.from_hours(find_hours(telling_weeks(records, None), minutes), minutes).describe()


@pytest.mark.parametrize("minutes", [60, 15])
def test_chance_closes_no_hour_of_a_slow_night(minutes):
    rates = np.select([minutes_of("08:00-23:00"), minutes_of("02:00-07:00")], [15, 1.9], 4)
    found = {hours_of(log(rates, 12, seed), minutes) for seed in range(5)}
    assert found == {Week.from_hours("00:00-24:00").describe()}


def test_a_sparse_log_shows_its_hours_and_its_rate_over_all_its_weeks():
    records, week = log(0.1 * minutes_of(OFFICE), 120, 0), Week.from_hours(OFFICE)
    assert hours_of(records, 60) == week.describe()
    assert np.nanmean(telling_weeks(records, None).counts(week)) == pytest.approx(0.1, rel=0.15)


def test_a_few_scattered_customers_make_it_ask_for_the_hours():
    with pytest.raises(InputError, match=r"too few to show the opening hours.*week\.hours="):
        hours_of(log(0.004 * minutes_of("00:00-24:00"), 60, 0), 60)
