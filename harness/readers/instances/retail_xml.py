"""Solutions of the retail instances, in the XML in which the field exchanges them."""

import re
from itertools import groupby
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from harness.readers.tables.content import unpack
from models import InputError, RosterInstance, RosterSolution, Shift
from models.rostering.instance import OFF
from models.week import DAY_MINUTES, clock, parse_clock

MAX_BYTES = 50_000_000  # of an instance or a solution
MAX_TAGS = 2_500_000  # the largest instance's solution has fewer, even with stays of an hour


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
            _add(shift, Day=start // DAY_MINUTES, Start=f"{clock(start)}:00")
            for task, stay in groupby(own_tasks[start // step : end // step].tolist()):
                _add(SubElement(shift, "Task"), ID=task + 1, Length=step * len(list(stay)))
    ElementTree.indent(root)
    return ElementTree.tostring(root, "unicode") + "\n"


def read_solution(instance: RosterInstance, path: str) -> RosterSolution:
    """Raises an `InputError` for a person, a shift or a task that the instance does not have."""
    places = {person.name: place for place, person in enumerate(instance.people)}
    options = {option.shift: place for place, option in enumerate(instance.catalog)}
    shifts, step = np.full((len(places), instance.days), OFF), instance.period_minutes
    tasks = np.zeros((len(places), instance.periods), dtype=np.int64)
    try:
        for employee in _root(Path(path).expanduser()).iterfind(".//{*}Employee"):
            if (name := employee.get("ID", "")) not in places:
                raise InputError(f"the instance has no employee {name:.100}")
            if employee.find(".//{*}Employee") is not None:
                raise InputError(f"employee {name} has another inside")
            for shift in employee.iterfind(".//{*}Shift"):
                day, time = _number(shift, "Day"), _text(shift, "Start")[:20]
                start = day * DAY_MINUTES + parse_clock(":".join(time.split(":")[:2]))
                stays = [
                    (_number(task, "ID"), _number(task, "Length"))
                    for task in shift.iterfind(".//{*}Task")
                ]
                times = Shift(start, start + sum(length for _, length in stays))
                if (
                    times not in options
                    or day != start // DAY_MINUTES
                    or any(length % step for _, length in stays)
                    or shifts[places[name], day] != OFF
                ):
                    raise InputError(
                        f"employee {name} cannot have the shift at {time} on day {day}, "
                        "for its start, its lengths or another on that day"
                    )
                if unknown := [task for task, _ in stays if not 1 <= task <= len(instance.rows)]:
                    raise InputError(f"the instance has no task {unknown[0]}")
                shifts[places[name], day] = options[times]
                by_period = [task - 1 for task, length in stays for _ in range(length // step)]
                tasks[places[name], start // step : times.end // step] = by_period
    except (ElementTree.ParseError, ValueError, LookupError) as error:  # the last: of an encoding
        fault = str(error).rstrip(".")
        raise InputError(f"{path} cannot be read as a solution: {fault:.300}.") from error
    if (shifts == OFF).all():
        raise InputError(f"{path} has no shifts.")
    return RosterSolution(shifts, tasks)


def _root(path: Path) -> Element:
    """The file's tree, unless that could fill the memory."""
    content = unpack(path, MAX_BYTES)
    if content.count(b"<") > MAX_TAGS:
        raise InputError(f"it is over the limit of {MAX_TAGS:,} tags")
    if re.search(rb"<!(ENTITY|ATTLIST)", content.replace(b"\0", b"")):  # in UTF-16 too
        raise InputError("it declares entities or attributes, which a solution has no use for")
    return ElementTree.fromstring(content)


def _number(element: Element, tag: str) -> int:
    if not re.fullmatch(r"\+?\d{1,9}", text := _text(element, tag)):
        raise InputError(f"each {tag} must be a whole number of 1 to 9 digits, not '{text:.30}'")
    return int(text)


def _add(parent: Element, **children: object) -> None:
    for tag, value in children.items():
        SubElement(parent, tag).text = str(value)


def _text(element: Element, tag: str) -> str:
    return element.findtext(f"{{*}}{tag}", "").strip()
