"""The worked examples of the paper's section 4, and textbook problems with proven optima."""

import numpy as np
import pytest

from models import Contract, FixedCosts, Schedule, SpecificCosts, Week, generate_tours
from models.approaches.paper.deviation_costs import average_cost
from models.approaches.paper.heuristic import Heuristic
from models.planning.lp import SHORTAGE, SURPLUS, Deviation, Program
from models.queueing.cost_curves import CostCurves
from models.work.tours import Shift, Tour, Tours
from tests.support import one_day, paper_tours, tours_of

TABLE_4 = {
    5: [46.67, 22.67, 13.23, 10.17, 9.70, 10.21, 11.06, 12.02, 13.00, 14.00],
    10: [87.35, 47.50, 28.59, 20.25, 17.04, 16.22, 16.47, 17.17, 18.06, 19.02],
    8: [113.93, 58.60, 32.29, 20.58, 15.94, 14.54, 14.57, 15.20, 16.07, 17.02],
}


def curves_from(costs_by_minimum):
    rows = [
        [999] * minimum + costs + [costs[-1] + more for more in range(1, 21 - minimum - len(costs))]
        for minimum, costs in costs_by_minimum.items()
    ]
    return CostCurves(np.array(rows), np.array([*costs_by_minimum]))


CURVES = curves_from(TABLE_4)


def on_table_4(staff):
    """Tours 0 to 2 work one period each; 3 works all; 4 works 1 and 2; and 5 works 2 and 3."""
    tours = tours_of(one_day(3), [0], [1], [2], [0, 1, 2], [0, 1], [1, 2])
    return Heuristic(tours, CURVES, CURVES.minimum, CURVES.target, np.array([*staff, 0, 0, 0]))


def test_table_4_has_targets_9_15_13():
    assert CURVES.target.tolist() == [9, 15, 13]


def test_the_average_rule_gives_table_5s_shortage_columns():
    shortage, _ = SpecificCosts(shortage_rule="average").bounded(
        CURVES, CURVES.target, CURVES.minimum
    )
    assert shortage.limit.tolist() == [3, 3, 2]
    assert shortage.cost == pytest.approx([4.32, 4.12, 3.02], abs=0.005)


def test_the_marginal_rule_stops_at_two_short():
    shortage, _ = SpecificCosts().bounded(CURVES, CURVES.target, CURVES.minimum)
    assert shortage.limit.tolist() == [2, 2, 2]


def test_the_surplus_bound_on_the_texts_steps_is_three():
    curves = curves_from({9: list(9.7 + np.cumsum([0, 0.51, 0.85, 0.94, 0.98, 1.0]))})
    assert SpecificCosts().bounded(curves, curves.target, curves.minimum)[1].limit == [3]


def test_table_5s_surplus_costs_are_averages_over_three():
    costs = average_cost(CURVES, CURVES.target, np.full(3, 3))
    assert costs == pytest.approx([0.77, 0.61, 0.51], abs=0.005)


def test_adding_an_employee_to_7_15_15_saves_1_94():
    assert on_table_4([7, 15, 15]).cost_changes(+1)[3] == pytest.approx(-1.94)


def test_dropping_from_11_16_15_saves_1_10_or_0_88():
    assert on_table_4([11, 16, 15]).cost_changes(-1)[4:] == pytest.approx([-1.10, -0.88])


@pytest.mark.parametrize(("shortage_cost", "threshold"), [(2.5, 12), (5, 7), (10, 4)])
@pytest.mark.parametrize("below", [0, 1])
def test_fixed_costs_add_and_drop_at_the_papers_thresholds(shortage_cost, threshold, below):
    tours = paper_tours().take(np.array([0]))
    target, floor = np.zeros((2, 140), dtype=int)
    target[tours.periods_of(0)[: threshold - below]] = 1
    costs = FixedCosts(shortage_cost).exact(CostCurves(np.zeros((140, 1)), floor), target)
    adding, dropping = (Heuristic(tours, costs, floor, target, np.array([n])) for n in (0, 1))
    adding.add_while_it_pays()
    dropping.drop_while_it_pays()
    assert adding.counts[0] == dropping.counts[0] == 1 - below


def at_least(tours, needs, counts):
    needs = np.array(needs)
    costs = FixedCosts().exact(CostCurves(np.zeros((len(needs), 1)), needs), needs)
    return Heuristic(tours, costs, needs, needs, np.array(counts))


def test_a_tie_in_adding_goes_to_the_least_squared_overstaffing():
    search = at_least(tours_of(one_day(3), [0, 1], [1, 2], [0]), [0, 1, 0], [0, 0, 2])
    search.add_to_floor()
    assert search.counts.tolist() == [0, 1, 2]


def test_a_tie_in_dropping_goes_to_the_most_squared_overstaffing():
    search = at_least(tours_of(one_day(3), [0, 1], [1, 2], [2]), [0, 1, 0], [1, 1, 3])
    search.drop_while_it_pays()
    assert search.counts.tolist() == [1, 0, 0]


def test_two_tours_give_way_to_one_that_does_the_work_of_both():
    search = at_least(tours_of(one_day(4), [0, 1], [2, 3], [1, 2]), [0, 1, 1, 0], [1, 1, 0])
    assert search.run().counts.tolist() == [0, 0, 1]


def test_the_paper_has_252_tours_of_40_hours_over_140_periods():
    tours = paper_tours()
    assert tours.cover.shape == (252, 140)
    assert set(tours.cover.sum(axis=1)) == set(tours.wages) == {40}
    assert len({tour.shifts[0].start % 1440 for tour in tours}) == 12
    assert tours[0].shifts[0] == Shift(4 * 60, 13 * 60, ((8 * 60, 9 * 60),))


def test_winstons_post_office_needs_23():
    week = Week.from_hours("09:00-10:00")
    tours = generate_tours(week, {"clerk": Contract(1, 5, consecutive_days_off=True)})
    program = Program(tours, np.array([17, 13, 15, 19, 14, 16, 11]), [Deviation(SURPLUS, 1)])
    assert program.relax().counts.sum() == pytest.approx(22.33, abs=0.005)
    assert program.solve_integer().sum() == 23


def test_union_airways_costs_30610():
    week = Week.from_hours({"Sun": "06:00-06:00"})
    needs = np.repeat([48, 79, 65, 87, 64, 73, 82, 43, 52, 15, 15, 15], 2)
    wages = {6: 170, 8: 160, 12: 175, 16: 180, 22: 195}
    shifts = [
        Tour("agent", (Shift(60 * h, 60 * h + 480),), 8, pay / 8 - 1) for h, pay in wages.items()
    ]
    tours = Tours(week, shifts)
    counts = Program(tours, needs, [Deviation(SURPLUS, 1)]).solve_integer()
    assert Schedule(tours, counts).labor_cost == pytest.approx(30_610)


def test_m2_uses_the_bounded_deviations_before_the_unbounded():
    # One tour for both periods, so t employees leave 10 - t short and t - 2 over.
    deviations = [
        Deviation(SHORTAGE, 3),
        Deviation(SHORTAGE, 0.7, limit=2),
        Deviation(SURPLUS, 0.5, limit=3),
        Deviation(SURPLUS, 1),
    ]
    relaxed = Program(tours_of(one_day(2), [0, 1]), np.array([10, 2]), deviations).relax()
    assert relaxed.counts == pytest.approx([8])
    assert relaxed.objective == pytest.approx(2 * 0.7 + 3 * 0.5 + 3 * 1)
