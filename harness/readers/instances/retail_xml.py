"""Solutions of the retail instances, in the XML in which the field exchanges them."""

from itertools import groupby
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from harness.readers.instances.solution_xml import (
    add_children,
    as_text,
    number_in,
    read_shifts,
    text_in,
)
from models import InputError, RosterInstance, RosterSolution, Shift
from models.rostering.instance import OFF
from models.week import DAY_MINUTES, clock, parse_clock


def solution_xml(instance: RosterInstance, solution: RosterSolution) -> str:
    """Days count from 0, tasks from 1, and lengths are minutes."""
    root, step = Element("Solution"), instance.period_minutes
    tasks = (
        np.zeros((len(instance.people), instance.periods), int)
        if solution.tasks is None
        else solution.tasks
    )
    for person, chosen, own_tasks in zip(instance.people, solution.shifts, tasks, strict=True):
        employee = SubElement(root, "Employee", ID=person.name)
        for start, end, _ in (instance.catalog[place].shift for place in chosen if place != OFF):
            shift = SubElement(employee, "Shift")
            add_children(shift, Day=start // DAY_MINUTES, Start=f"{clock(start)}:00")
            for task, stay in groupby(own_tasks[start // step : end // step].tolist()):
                add_children(SubElement(shift, "Task"), ID=task + 1, Length=step * len(list(stay)))
    return as_text(root)


def read_solution(
    instance: RosterInstance, path: str, content: bytes | None = None
) -> RosterSolution:
    """Raises an `InputError` for a person, a shift or a task that the instance does not have."""
    names = [person.name for person in instance.people]
    options = {option.shift: place for place, option in enumerate(instance.catalog)}
    shifts, step = np.full((len(names), instance.days), OFF), instance.period_minutes
    tasks = np.zeros((len(names), instance.periods), dtype=np.int64)

    def take(person: int, shift: Element) -> None:
        day, time = number_in(shift, "Day"), text_in(shift, "Start")[:20]
        start = day * DAY_MINUTES + parse_clock(":".join(time.split(":")[:2]))
        stays = [(number_in(task, "ID"), number_in(task, "Length")) for task in shift.iter("Task")]
        times = Shift(start, start + sum(length for _, length in stays))
        if (
            times not in options
            or day != start // DAY_MINUTES
            or any(length % step for _, length in stays)
            or shifts[person, day] != OFF
        ):
            raise InputError(
                f"employee {names[person]} cannot have the shift at {time} on day {day}, "
                "for its start, its lengths or another on that day"
            )
        if unknown := [task for task, _ in stays if not 1 <= task <= len(instance.rows)]:
            raise InputError(f"the instance has no task {unknown[0]}")
        shifts[person, day] = options[times]
        by_period = [task - 1 for task, length in stays for _ in range(length // step)]
        tasks[person, start // step : times.end // step] = by_period

    read_shifts(path, names, "Shift", take, content)
    if (shifts == OFF).all():
        raise InputError(f"{path} has no shifts.")
    return RosterSolution(shifts, tasks)
