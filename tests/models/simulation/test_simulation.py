from dataclasses import replace

import ciw
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import Absence, Customers, InputError, Schedule, Week, simulate
from models.queueing.cost_curves import cost_curves
from models.queueing.erlang import ErlangA, ErlangC
from models.simulation.queue import Queue
from models.streams import Streams
from tests.support import constant_staff, facility, one_day, simpy_waits, tours_of


def customers_of(arrivals, services):
    arrivals, services = np.broadcast_arrays(np.array(arrivals, float), np.array(services, float))
    half = np.full(len(arrivals), 0.5)
    return Customers(1, arrivals, services.copy(), half, half, Streams())


def serve(schedule, customers, **settings):
    return Queue(schedule.tours, customers, facility(**settings)).run(schedule.shift_counts)


def worked(hours, *shifts):
    """One employee on each of these shifts."""
    return Schedule(tours_of(one_day(hours), *shifts), np.ones(len(shifts), dtype=int))


def busy_day(servers, weeks=1, per_server=11):
    return Customers.poisson(one_day(24), per_server * servers, facility().service, weeks, servers)


@pytest.mark.parametrize("handover", ["overlap", "headcount"])
@pytest.mark.parametrize("servers", [1, 7, 40])
def test_waits_equal_simpys(servers, handover):
    customers = busy_day(servers)
    waits = serve(constant_staff(servers), customers, handover=handover).wait_minutes
    expected = simpy_waits(customers.arrival_minutes, customers.service_minutes, servers)
    assert expected.max() > 1
    assert waits == pytest.approx(expected, abs=1e-8)


def test_abandonment_equals_ciws_on_the_same_customers():
    customers = busy_day(4, per_server=14)
    patience = 3 * customers.patience

    class Own(ciw.dists.Distribution):
        def __init__(self, values):
            self.values = values

        def sample(self, t=None, ind=None):
            return float(self.values[ind.id_number - 1])

    gaps = [*np.diff(customers.arrival_minutes, prepend=0).tolist(), float("inf")]
    peer = ciw.Simulation(
        ciw.create_network(
            arrival_distributions=[ciw.dists.Sequential(gaps)],
            service_distributions=[Own(customers.service_minutes)],
            reneging_time_distributions=[Own(patience)],
            number_of_servers=[4],
        )
    )
    peer.simulate_until_max_time(5000)
    records = sorted(peer.get_all_records(), key=lambda record: record.id_number)
    waits, lost, _ = serve(constant_staff(4), customers, patience_minutes=3)
    assert 0.1 < lost.mean() < 0.5
    assert lost.tolist() == [record.record_type == "renege" for record in records]
    assert waits == pytest.approx([record.waiting_time for record in records], abs=1e-8)


def long_run(servers, **settings):
    week = Week.from_hours("00:00-24:00")
    schedule = Schedule(tours_of(week, range(168)), np.array([servers]))
    customers = Customers.poisson(week, 48, facility().service, weeks=200)
    return simulate(schedule, customers, facility(**settings), answer_seconds=0).metrics()


@pytest.mark.parametrize("charged", [False, True])
def test_the_long_run_agrees_with_erlang_c_and_the_cost_curve(charged):
    metrics = long_run(6, charge_zero_wait=charged)
    [delayed] = ErlangC(np.array([4.0]), np.array([6]), 5).delayed
    assert 1 - metrics["service_level"] == pytest.approx(delayed, rel=0.02)
    assert metrics["mean_wait_minutes"] == pytest.approx(delayed * 5 / (6 - 4), rel=0.04)
    hour = cost_curves(one_day(1), np.array([48.0]), facility(charge_zero_wait=charged)).table[0, 6]
    assert abs(metrics["total_cost"] - 168 * hour) < 4 * metrics["total_cost_stderr"]


def test_the_long_run_agrees_with_erlang_a_and_its_cost_curve():
    metrics = long_run(4, patience_minutes=3)
    [abandoned] = ErlangA(np.array([4.0]), np.array([4]), 5, 3).abandoned
    assert metrics["abandoned_share"] == pytest.approx(abandoned, rel=0.02)
    hour = cost_curves(one_day(1), np.array([48.0]), facility(patience_minutes=3)).table[0, 4]
    assert abs(metrics["total_cost"] - 168 * hour) < 4 * metrics["total_cost_stderr"]


@pytest.mark.parametrize(
    ("handover", "starts", "overtime"),
    [
        # The four who leave at 120 finish at 160, and the one who stays is free at 150.
        ("overlap", [0, 50, 60, 60, 60, 60, 100, 110, 110, 110, 110, 150], 4 * 40 + 20),
        # Under headcount that one must wait until the other four have finished.
        ("headcount", [0, 50, 60, 60, 60, 60, 100, 110, 110, 110, 110, 160], 4 * 40 + 30),
    ],
)
def test_staffing_1_5_1_under_a_backlog(handover, starts, overtime):
    schedule = worked(3, [0, 1, 2], [1], [1], [1], [1])
    waits, _, minutes = serve(schedule, customers_of([0] * 12, 50), handover=handover)
    assert waits.tolist() == starts
    assert minutes == [overtime]


@pytest.mark.parametrize(
    ("handover", "starts"), [("overlap", [0, 0, 120, 130]), ("headcount", [0, 0, 150, 160])]
)
def test_staffing_2_0_1_under_a_backlog(handover, starts):
    customers = customers_of([0] * 4, [70, 150, 10, 10])
    assert (
        serve(worked(3, [0], [0], [2]), customers, handover=handover).wait_minutes.tolist()
        == starts
    )


@pytest.mark.parametrize(("handover", "wait"), [("overlap", 0), ("headcount", 15)])
def test_a_newcomer_starts_at_once_only_under_overlap(handover, wait):
    waits, _, overtime = serve(worked(2, [0], [1]), customers_of([50, 65], 30), handover=handover)
    assert waits.tolist() == [0, wait]
    assert overtime == [20]


def test_a_service_that_outlasts_a_break_keeps_its_server_busy():
    waits, _, overtime = serve(worked(3, [0, 2]), customers_of([50, 121], [80, 5]))
    assert waits.tolist() == [0, 9]
    assert overtime == [60]


@pytest.mark.parametrize(("first_service", "overtime"), [(50, 0), (70, 15)])
def test_the_longest_idle_employee_takes_the_next_customer(first_service, overtime):
    # The second employee is idle from 60, and works late if given the customer who comes at 115.
    customers = customers_of([0, 115], [first_service, 20])
    assert serve(worked(3, [0, 1, 2], [1]), customers).overtime_minutes == [overtime]


def test_the_last_staff_serve_the_queue_and_the_next_day_starts_empty():
    week = Week.from_hours({"Sun": "23:00-24:00", "Mon": "01:00-02:00"})
    schedule = Schedule(tours_of(week, [23], [25]), np.array([1, 1]))
    customers = customers_of([1430, 1431, 1432, 1500], [40, 40, 40, 1])
    assert serve(schedule, customers).wait_minutes.tolist() == [0, 39, 78, 0]
    unpaid, paid = (simulate(schedule, customers, facility(overtime_wage=w)) for w in (0, 1.5))
    assert unpaid.overtime_hours == pytest.approx([110 / 60])
    assert unpaid.total_cost == 2 + 2 * 5
    assert paid.total_cost == pytest.approx(unpaid.total_cost + 1.5 * 110 / 60)


def test_a_queue_runs_from_saturday_into_sunday():
    week = Week.from_hours({"Sat": "23:00-01:00"})
    schedule = Schedule(tours_of(week, [167, 168]), np.array([1]))
    customers = replace(customers_of([10_070, 10_085], 30), weeks=2)
    assert serve(schedule, customers).wait_minutes.tolist() == [0, 15]


def test_customers_who_find_nobody_by_closing_are_lost():
    result = simulate(worked(2, [0]), customers_of([10, 119.9], 1), facility())
    assert result.abandoned.tolist() == result.dissatisfied.tolist() == [[0, 1]]


def test_arrivals_while_closed_are_refused():
    with pytest.raises(InputError, match="closed"):
        simulate(worked(1, [0]), customers_of([90], 1), facility())


@given(
    st.lists(st.tuples(st.floats(0, 239), st.floats(0.1, 90)), min_size=1, max_size=40),
    st.lists(st.lists(st.integers(0, 3), min_size=1, unique=True).map(sorted), max_size=5),
    st.sampled_from(["overlap", "headcount"]),
)
def test_everyone_is_served_once_and_in_order_by_someone_at_work(visits, shifts, handover):
    schedule = worked(4, [3], *shifts)
    arrivals, services = np.transpose(sorted(visits))
    waits, lost, _ = serve(schedule, customers_of(arrivals, services), handover=handover)
    starts = arrivals + waits
    assert not lost.any()
    assert (waits >= 0).all()
    assert (np.diff(starts) >= -1e-9).all()
    scheduled = schedule.staff[np.minimum((starts + 1e-9) // 60, 3).astype(int)]
    busy = np.tril(starts + services > starts[:, None] + 1e-9).sum(axis=1)
    assert (scheduled > 0).all()
    assert (busy <= (scheduled if handover == "headcount" else schedule.employees)).all()


def test_absences_have_the_binomial_mean_and_are_common_to_schedules():
    def served(servers):  # in a burst that nobody waits through, one for each who came
        times = np.repeat(10_080.0 * np.arange(2000), 12)
        customers = Customers.at(times, 2000, facility(tim=1e6).service, Streams())
        shop = facility(absence=Absence(0.3), patience_minutes=1e-6)
        return simulate(constant_staff(servers, hours=1), customers, shop).answered_in_time.ravel()

    assert served(10).mean() == pytest.approx(7, abs=4 * (2.1 / 2000) ** 0.5)
    assert served(10).var() == pytest.approx(2.1, rel=0.12)
    assert set(served(11) - served(10)) == {0, 1}
