"""The overhead is found from a log or a report, and only from the days before."""

from functools import cache

import numpy as np
import pytest

from models import Streams
from models.demand.observed import Observed, Spells
from models.simulation.validation import Validation
from tests.models.simulation import centre

call_log = cache(centre.call_log)
END = int(centre.MONDAY.timestamp()) // 86400 + 35


def minutes_of(frame):
    return frame.time.to_numpy("datetime64[s]").astype(float) / 60


def of_log(log):
    minutes, lost = minutes_of(log), (log.outcome == "abandoned").to_numpy()
    waits, talk = log.wait_seconds.to_numpy() / 60, log.talk_seconds.to_numpy() / 60
    starts, agents = (minutes + waits)[~lost], log.agent[~lost].factorize()[0]
    duty = Spells.of_calls(agents, starts, starts + talk[~lost])
    none, service = np.full(len(log), np.nan), np.where(lost, np.nan, talk)
    return Observed(minutes, 0, True, np.ones(len(log)), 1.0 * lost, service, waits, none, duty)


def of_report(log, without=None, teams=2):
    report = centre.half_hourly(log, teams).assign(**{without or "nothing": np.nan})
    minutes = minutes_of(report)
    counts, lost, talk, waits, levels, agents = report.iloc[:, 1:7].to_numpy(float).T
    duty = Spells(minutes, minutes + 30, agents)
    return Observed(minutes, 30, False, counts, lost, talk / 60, waits / 60, levels, duty)


def validation(observed):
    return Validation(observed, END, 20, Streams())


def test_an_agent_is_off_duty_only_in_pauses_of_over_half_an_hour():
    starts = np.array([0, 40, 100, 5.0])
    spells = Spells.of_calls(np.array([0, 0, 0, 1]), starts, starts + 10)
    assert np.transpose(spells[:2]).tolist() == [[0, 50], [100, 110], [5, 15]]
    assert spells.by_slot(0, 10, 3).tolist() == [1.5, 1.5, 1]


@pytest.mark.parametrize("overhead", [0, 45])
def test_a_known_overhead_is_found_in_a_log(overhead):
    fit = validation(of_log(call_log(overhead))).fit(END)
    assert fit.seconds == pytest.approx(overhead, abs=8)


@pytest.mark.parametrize("without", [None, "service_level", "asa_seconds"])
@pytest.mark.parametrize(("overhead", "tolerance"), [(0, 8), (45, 10)])
def test_a_known_overhead_is_found_in_a_report(overhead, tolerance, without):
    fit = validation(of_report(call_log(overhead), without)).fit(END)
    assert fit.seconds == pytest.approx(overhead, abs=tolerance)


def test_nothing_is_learned_from_the_week_that_is_predicted():
    log = call_log(45)
    is_last = minutes_of(log) >= (END - 7) * 1440
    worse = log.assign(wait_seconds=log.wait_seconds + 100 * is_last * (log.outcome == "abandoned"))
    worse.loc[is_last & (log.wait_seconds == 0), "wait_seconds"] = 21
    first, second = validation(of_log(log)), validation(of_log(worse))
    assert first.fit(END - 7) == second.fit(END - 7)
    assert first.errors(END - 7) == second.errors(END - 7)
    assert second.fit(END).seconds > first.fit(END).seconds + 20


def test_predictions_match_the_real_days_only_with_the_overhead():
    checked = validation(of_log(call_log(45)))
    fitted, without = checked.compared(3), checked.compared(3, seconds=0)
    assert len(fitted.days) == 15
    assert abs(np.mean(fitted.predicted - fitted.actual, axis=1)[:2]).max() < 0.03
    assert np.mean(without.predicted - without.actual, axis=1)[0] > 0.1


def test_an_overhead_that_changes_each_week_shows_in_the_errors():
    steady = validation(of_log(call_log(45))).errors(END)
    changing = validation(of_log(call_log((20, 70, 20, 70, 20)))).errors(END)
    assert steady[0] < 8
    assert changing[0] == pytest.approx(np.sqrt(np.mean(np.square([50, 25, 25, 25]))), abs=8)


def test_a_centre_where_almost_nobody_waits_gives_no_guess():
    fit = validation(of_report(call_log(45, busy=0.1))).fit(END)
    assert (fit.seconds, fit.reason) == (None, "almost nobody waited")


def test_a_report_with_too_few_agents_for_its_service_gives_no_guess():
    fit = validation(of_report(call_log(0), teams=1)).fit(END)
    assert fit.seconds is None
    assert "no value fits" in fit.reason
