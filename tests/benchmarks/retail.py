"""A one-task instance of Qu and Curtois (2020), stated through the team solver's ordinary rules.

    python -m tests.benchmarks.retail INSTANCE OUT.csv [--seed N] [--cp-sat]

OUT.csv gets `employee,start,end`, in minutes from day 1 at 00:00.
"""

import argparse
import csv
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from models.approaches.team.search import round_work, solve
from models.approaches.team.statement import OFF, Limits, Option, Statement
from models.week import DAY_MINUTES, parse_clock
from models.work.tours import Shift

STEP = 15
OPENS = 6 * 60  # on the first day, and closes at the same time on the last
LENGTHS = range(6 * 60, 10 * 60 + 1, STEP)
START_WINDOWS = (0, 0), (6 * 60, 10 * 60), (14 * 60, 18 * 60), (20 * 60, 24 * 60 - STEP)
REST = 14 * 60
MOST_IN_A_ROW = 5
SHORTAGE_COST = 10_000  # for each person under `Min`, which makes it a hard limit
WORK = 2.5e8  # counted, so that a seed repeats; about 20 s on one core


class Instance(NamedTuple):
    days: int  # calendar days, the last of which ends at `OPENS`
    staff: dict[str, tuple[int, int]]  # the least and most minutes of each
    least: np.ndarray  # by quarter-hour from day 1 at 00:00
    most: np.ndarray

    @property
    def closes(self):
        return STEP * len(self.least)

    def starts(self):
        return [
            start
            for start in range(OPENS, self.closes - LENGTHS[0] + 1, STEP)
            if any(first <= start % DAY_MINUTES <= last for first, last in START_WINDOWS)
        ]


def read(path):
    sections, rows = {}, []
    for line in map(str.strip, Path(path).read_text("utf-8-sig").splitlines()):
        if line.startswith("SECTION_"):
            rows = sections[line.removeprefix("SECTION_")] = []
        elif line and not line.startswith("#"):
            rows.append([cell.strip() for cell in line.split(",")])
    if missing := {"HORIZON", "TASKS", "STAFF", "COVER"} - set(sections):
        sys.exit(f"{path} is not an instance: it has no SECTION_{min(missing)}.")
    if sections["TASKS"] != [["1"]]:
        sys.exit(f"{path} has several tasks, and the solver rosters one queue.")
    length = int(sections["HORIZON"][0][0])
    staff = {name: (int(least), int(most)) for name, least, most in sections["STAFF"]}
    least = np.zeros((length * DAY_MINUTES + OPENS) // STEP, dtype=int)
    most = np.full_like(least, len(staff))
    for day, span, _, low, high in sections["COVER"]:
        start, end = map(parse_clock, span.split("-"))
        first = ((int(day) - 1) * DAY_MINUTES + start) // STEP
        periods = slice(first, first + (end - start) % DAY_MINUTES // STEP)
        least[periods], most[periods] = int(low), int(high)
    return Instance(length + 1, staff, least, most)


def state(instance):
    options = [
        Option(Shift(start, start + length), paid_minutes=length)
        for start in instance.starts()
        for length in LENGTHS
        if start + length <= instance.closes
    ]
    people = [
        Limits(np.ones(len(options), dtype=bool), least, most, REST, most_in_a_row=MOST_IN_A_ROW)
        for least, most in instance.staff.values()
    ]
    staff = np.arange(len(people) + 1.0)
    short, over = instance.least[:, None] - staff, staff - instance.most[:, None]
    costs = SHORTAGE_COST * short.clip(0) + over.clip(0) ** 2
    return Statement(costs, STEP, instance.days, options, people)


def ours(instance, seed=0, work=WORK):
    """The rows of a roster, and a bound on the cost of any."""
    statement = state(instance)
    rounds = max(round(work / round_work(statement)), 20)
    solution = solve(statement, rounds, np.random.default_rng(seed))
    rows = [
        (name, *statement.options[shift].shift[:2])
        for name, week in zip(instance.staff, solution.weeks, strict=True)
        for shift in week[week != OFF]
    ]
    return rows, solution.lower_bound


def cp_sat(instance, seed=0, seconds=60):
    """A plain model on two cores, with a flag for each person's starts and working periods."""
    from ortools.sat.python import cp_model

    model, size = cp_model.CpModel(), len(instance.staff)
    periods, starts = range(len(instance.least)), {at // STEP for at in instance.starts()}
    shortest, longest, rest = LENGTHS[0] // STEP, LENGTHS[-1] // STEP, REST // STEP
    at_work = {}
    for name, (least, most) in instance.staff.items():
        on = at_work[name] = [model.new_bool_var("") for _ in periods]
        days = [[] for _ in range(instance.days)]
        for now in periods:
            before = on[now - 1] if now else False
            if now not in starts:
                model.add_bool_or([~on[now], before])
                continue
            begins = model.new_bool_var("")
            days[now * STEP // DAY_MINUTES].append(begins)
            model.add_bool_or([~on[now], before, begins])
            idle = on[max(now - rest, 0) : now] + on[now + longest : now + longest + 1]
            kept = on[now : now + shortest] + [~flag for flag in idle]
            model.add_bool_and(kept).only_enforce_if(begins)
        for day in days:
            model.add_at_most_one(day)
        for day in range(instance.days - MOST_IN_A_ROW):
            model.add(sum(map(sum, days[day : day + MOST_IN_A_ROW + 1])) <= MOST_IN_A_ROW)
        model.add_linear_constraint(STEP * sum(on), least, most)

    squares = []
    for now, least, most in zip(periods, instance.least, instance.most, strict=True):
        staff, square = sum(on[now] for on in at_work.values()), model.new_int_var(0, size**2, "")
        model.add(staff >= least)
        for over in range(size - most):  # the chords of the square
            model.add(square >= over**2 + (2 * over + 1) * (staff - int(most) - over))
        squares.append(square)
    model.minimize(sum(squares))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers, solver.parameters.random_seed = 2, seed
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, solver.best_objective_bound
    rows = []
    for name, on in at_work.items():
        changes = np.flatnonzero(np.diff([0, *map(solver.value, on), 0]))
        rows += [(name, start, end) for start, end in (STEP * changes).reshape(-1, 2).tolist()]
    return rows, solver.best_objective_bound


def judge(instance, rows):
    """The cost of a roster and the rules that it breaks, worked out from its rows alone."""
    staff, broken, starts = np.zeros_like(instance.least), [], set(instance.starts())
    for name, (least, most) in instance.staff.items():
        shifts = sorted((start, end) for who, start, end in rows if who == name)
        days = [start // DAY_MINUTES for start, _ in shifts]
        kept = {
            "total minutes": least <= sum(end - start for start, end in shifts) <= most,
            "starts": all(start in starts for start, _ in shifts),
            "lengths": all(b - a in LENGTHS and b <= instance.closes for a, b in shifts),
            "one shift a day": len(set(days)) == len(days),
            "days in a row": not any({*range(d, d + MOST_IN_A_ROW + 1)} <= {*days} for d in days),
            "rest": all(start - end >= REST for (_, end), (start, _) in pairwise(shifts)),
        }
        broken += [f"{rule} of {name}" for rule, holds in kept.items() if not holds]
        for start, end in shifts:
            staff[start // STEP : end // STEP] += 1
    if short := (staff < instance.least).sum():
        broken.append(f"Min in {short} quarter-hours")
    return int(((staff - instance.most).clip(0) ** 2).sum()), broken


def run(name, method, instance, seed):
    started = time.perf_counter()
    rows, bound = method(instance, seed)
    cost, broken = judge(instance, rows or [])
    verdict = f"NOT LEGAL: {', '.join(broken)}" if broken else f"cost {cost}"
    verdict = "no roster" if rows is None else verdict
    print(f"{name}: {verdict}, bound {bound:.1f}, {time.perf_counter() - started:.1f} s")
    return rows, broken


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instance", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cp-sat", action="store_true", help="then give CP-SAT 60 s as well")
    options = parser.parse_args(arguments)
    instance = read(options.instance)
    rows, broken = run("tourbench", ours, instance, options.seed)
    with options.out.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([("employee", "start", "end"), *rows])
    if options.cp_sat:
        run("CP-SAT", cp_sat, instance, options.seed)
    return bool(broken)


if __name__ == "__main__":
    sys.exit(main())
