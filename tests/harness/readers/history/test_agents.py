"""Agents, waits and service levels, and callers who never joined the queue."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from harness.readers.history import HistoryFile
from models import Streams, Week
from tests.models.simulation import centre


@cache
def log():
    return centre.call_log(45, weeks=1, teams=1)


def report():
    return centre.half_hourly(log(), teams=1)


def hours(pool):
    return np.sum((pool.duty.ends - pool.duty.starts) * pool.duty.agents) / 60


def said(records):
    return "\n".join(records.notes)


def test_a_log_gives_each_wait_and_outcome_and_nearly_the_rostered_hours(read):
    pool = read(log()).pools[None]
    np.testing.assert_allclose(60 * pool.wait_minutes, log().wait_seconds)
    np.testing.assert_array_equal(pool.abandoned, log().outcome == "abandoned")
    assert hours(pool) == pytest.approx(5 * sum(b - a for a, b in centre.SHIFTS), rel=0.05)


@pytest.mark.parametrize(
    ("name", "nobody", "prefix"),
    [("Operator Name", "NO_SERVER", "A"), ("Extension", "0", "2"), ("Answered By", "-", "Al ")],
)
def test_the_agent_is_found_beside_columns_that_are_none(read, name, nobody, prefix):
    agents = log().agent.str.replace("A", prefix).replace("", nobody)
    calls = log().drop(columns="agent").assign(user=np.arange(len(agents)) + 100, agent_team="red")
    records = read(calls.assign(**{name: agents}))
    assert f"Agents: 5 in {name}\n" in said(records)


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda calls: calls.assign(agent="sales"), "several calls at once"),
        (lambda calls: calls.assign(agent=calls.agent.where(calls.index % 2 > 0)), "names nobody"),
        (lambda calls: calls.assign(time=calls.time.dt.floor("15min")), "rounded too much"),
        (lambda calls: calls.assign(wait_seconds=calls.wait_seconds // 60 * 60), "rounded too"),
    ],
)
def test_agents_that_cannot_be_used_earn_a_note_and_change_nothing(read, change, why):
    records = read(change(log()))
    assert why in said(records)
    assert not records.pools
    assert records.counts.sum() == len(log())


def test_waits_are_read_where_nobody_hung_up(read):
    calls = log().query("outcome == 'answered'").drop(columns="outcome")
    records = read(calls)
    np.testing.assert_allclose(60 * records.pools[None].wait_minutes, calls.wait_seconds)
    assert records.abandoned is None
    assert not read(calls, agent="none").pools


def test_a_call_with_no_service_was_lost_if_the_log_has_no_outcomes(read):
    pool = read(log().drop(columns="outcome")).pools[None]
    np.testing.assert_array_equal(pool.abandoned, log().outcome == "abandoned")


@pytest.mark.parametrize("shape", ["events", "legs"])
def test_events_and_legs_give_what_the_plain_log_gives(read, shape):
    calls = log().assign(callid=[f"c{n}" for n in log().index])
    waited = calls.time + pd.to_timedelta(calls.wait_seconds, "s")
    won = calls.outcome == "answered"
    if shape == "events":
        ended = waited + pd.to_timedelta(calls.talk_seconds, "s")
        parts = [
            calls.assign(event="ENTERQUEUE", agent="NONE"),
            calls.assign(event="CONNECT", time=waited)[won],
            calls.assign(event="COMPLETECALLER", time=ended)[won],
            calls.assign(event="ABANDON", time=waited, agent="NONE")[~won],
        ]
        records = read(pd.concat(parts)[["time", "callid", "agent", "event"]])
    else:
        rang = calls.assign(outcome="abandoned", talk_seconds=0, agent="A00")[won]
        records = read(
            pd.concat([rang, calls.assign(time=waited, wait_seconds=0)[won], calls[~won]]),
            id="callid",
        )
    pool, plain = records.pools[None], read(log()).pools[None]
    assert hours(pool) == pytest.approx(hours(plain))
    assert pool.wait_minutes.sum() == pytest.approx(plain.wait_minutes.sum())
    assert pool.abandoned.sum() == plain.abandoned.sum()


@pytest.mark.parametrize(
    ("level", "written", "agents", "on_duty"),
    [
        ("service_level", lambda r: r.service_level, "agents", lambda n: n),
        ("TSF", lambda r: r.service_level, "LoggedIn", lambda n: 1800 * n),
        ("SL 80/20", lambda r: 100 * r.service_level, "Staffed Time", lambda n: 1800 * n),
        (
            "% Svc Lvl",
            lambda r: r.service_level.map("{:.1%}".format),
            "Logged in (h)",
            lambda n: n / 2,
        ),
        (
            "Answered within 20s",
            lambda r: (r.service_level * r.offered).round(),
            "Avg Pos Staff",
            lambda n: n,
        ),
        (
            "Nivel de servicio",
            lambda r: r.service_level,
            "Login time",
            lambda n: n.map(lambda k: f"{k // 2}:{k % 2 * 30:02}:00"),
        ),
    ],
)
def test_a_report_gives_its_level_and_agents_in_any_form(read, level, written, agents, on_duty):
    rows = report()
    twin = rows.drop(columns=["service_level", "agents"]).assign(agents_required=9)
    pool = read(twin.assign(**{level: written(rows), agents: on_duty(rows.agents)})).pools[None]
    np.testing.assert_allclose(pool.service_levels, rows.service_level, atol=1e-3)
    np.testing.assert_allclose(pool.duty.agents, rows.agents)
    np.testing.assert_allclose(60 * pool.wait_minutes, rows.asa_seconds)


def test_a_missing_interval_keeps_the_staffing_before_it(read):
    duty = read(report().drop(index=1)).pools[None].duty
    assert duty.ends[0] - duty.starts[0] == 60


@pytest.mark.parametrize(("own", "times", "pools"), [(False, 1, 1), (True, 3, 3)])
def test_repeated_agents_count_once_and_others_add_up(read, own, times, pools):
    rows = report().assign(aht_seconds=60)
    other = rows.assign(desk="b", agents=rows.agents * (1 + own), offered=rows.offered + 7)
    both = pd.concat([rows.assign(desk="a"), other])
    found = read(both, queue="desk").pools
    np.testing.assert_allclose(found[None].duty.agents, times * rows.agents)
    np.testing.assert_allclose(found[None].counts, 2 * rows.offered + 7)
    assert len(found) == pools


@pytest.mark.parametrize("own", [False, True])
def test_queues_that_share_agents_share_one_record(tmp_path, own):
    calls = log().assign(desk=np.where(log().index % 2, "a", "b"))
    if own:
        calls["agent"] = (calls.agent + calls.desk).where(calls.agent != "")
    calls.to_csv(path := tmp_path / "calls.csv", index=False)
    file = HistoryFile(str(path), queue="desk")
    week = Week.from_hours(file.opening_hours(60), 60)
    a, b = (queue.demand(week, Streams()).observed for queue in file.queues().values())
    assert (a is not b) == own
    assert a.counts.sum() == ((calls.desk == "a").sum() if own else len(calls))


@pytest.mark.parametrize(
    ("joined_only", "step", "gone"), [(True, 1, 30), (False, 1, 0), (True, 30, 10)]
)
def test_those_who_never_joined_are_left_out_where_the_file_can_tell(
    tmp_path, joined_only, step, gone
):
    extra = log().iloc[::20][:30].assign(wait_seconds=0, talk_seconds=0, agent="")
    extra["outcome"] = ["abandoned"] * 20 + ["phantom"] * 10
    calls = pd.concat([log(), extra])
    calls["wait_seconds"] = calls.wait_seconds // step * step
    calls.to_csv(path := tmp_path / "calls.csv", index=False)
    file = HistoryFile(str(path), joined_only=joined_only)
    demand = file.demand(Week.from_hours(file.opening_hours(60), 60), Streams())
    assert file.records.counts.sum() == len(calls) - gone
    assert demand.metrics["input_arrivals"] == len(calls)
    assert demand.metrics.get("input_never_joined", 0) == gone
    if step == 1:
        assert demand.observed.counts.sum() == len(log())
