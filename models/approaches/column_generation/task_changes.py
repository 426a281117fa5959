"""Fewer changes of task, at the same head counts: people swap what is left of their stretches."""

from bisect import bisect
from itertools import groupby

import numpy as np

from models.approaches.column_generation.arrays import RosterArrays
from models.approaches.column_generation.model import SearchModel


def with_fewer_task_changes(model: SearchModel, roster: RosterArrays) -> RosterArrays:
    """Where one person leaves a task just as another joins it, let the first stay on it.

    The two swap tasks from then until either stops work, if both have the skills and no stay
    becomes too short. The periods are taken in order, so the changes that are left come late.
    """
    if (model.people.task_count == 1).all():
        return roster
    at_work = np.array([model.catalog.at_work(shifts) for shifts in roster.shifts], dtype=bool)
    tasks = np.pad(np.where(at_work, roster.tasks, -1), [(0, 0), (1, 1)], constant_values=-1)
    lines, skills = tasks.tolist(), [set(rows) for rows in model.people.rows.tolist()]
    # Where each person's stretches start and stop: one may start just as another stops.
    edges = [np.unique(model.catalog.edges[shifts] + 1).tolist() for shifts in roster.shifts]

    def changes(person: int, stretch: list[int]) -> float:
        """In a whole stretch. Infinite if it breaks a rule."""
        stays = [(task, len(list(stay))) for task, stay in groupby(stretch)]
        is_short = len(stays) > 1 and min(n for _, n in stays) < model.catalog.min_stay
        if is_short or any(task not in skills[person] for task, _ in stays):
            return np.inf
        return len(stays)

    def swap(pair: tuple[int, int], period: int) -> bool:
        """Do it if it is legal, and adds no change."""
        stops = [edges[person][bisect(edges[person], period)] for person in pair]
        end, gain, swapped = min(stops), 0.0, []
        for person, other, stop in zip(pair, pair[::-1], stops, strict=True):
            line = lines[person]
            start = edges[person][bisect(edges[person], period) - 1]
            swapped.append(lines[other][period:end])
            new = line[start:period] + swapped[-1] + line[end:stop]
            gain += changes(person, line[start:stop]) - changes(person, new)
        for person, part in zip(pair, swapped, strict=True) if gain >= 0 else ():
            lines[person][period:end] = part
        return gain >= 0

    for period in range(1, tasks.shape[1] - 1):
        present = np.flatnonzero(tasks[:, period] >= 0).tolist()
        joining = [
            person for person in present if lines[person][period] != lines[person][period - 1]
        ]
        for person in joining:
            for other in joining:
                left, joined = lines[person][period - 1], lines[other][period]
                is_relieved = left == joined != lines[other][period - 1]
                if is_relieved and lines[person][period] != left and swap((person, other), period):
                    break
    new_tasks = np.where(at_work, np.array(lines)[:, 1:-1], roster.tasks)
    return RosterArrays(roster.shifts, new_tasks.astype(np.int8))
