"""The nurse benchmark: its files, its rosters, and runs on it."""

import csv
import os
import random
import re
from itertools import groupby, pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from harness import tracking
from harness.readers.instances.nurses import SAMPLE, NurseFile
from harness.readers.instances.nurses_text import read_contents
from harness.readers.instances.retail import RetailFile
from harness.tracking import Store
from models import InputError, RosterSolution
from models.referee.rosters import judge_roster
from tests.support import tracked

TEXT = SAMPLE.read_text()
PUBLISHED = Path(os.environ.get("TOURBENCH_NURSES", "missing"))
needs_published = pytest.mark.skipif(not PUBLISHED.is_dir(), reason="TOURBENCH_NURSES is not set")


def sections(text):
    parts = (part.splitlines() for part in text.split("SECTION_")[1:])
    return {
        name: [line.split(",") for line in lines if line and line[0] != "#"]
        for name, *lines in parts
    }


def by_the_fields_rules(text, xml):
    """From the two texts alone: the cost, and the people who break a rule of Curtois and Qu."""
    file = sections(text)
    days, types = int(file["HORIZON"][0][0]), {name: rest for name, *rest in file["SHIFTS"]}
    roster = {name: [None] * days for name, *_ in file["STAFF"]}
    for employee in ElementTree.fromstring(xml):
        for assign in employee:
            roster[employee.get("ID")][int(assign.findtext("Day"))] = assign.findtext("Shift")
    at_fault = {name for name, *off in file["DAYS_OFF"] if any(roster[name][int(d)] for d in off)}
    for name, caps, *limits in file["STAFF"]:
        own, (most, least, longest, on, off, weekends) = roster[name], map(int, limits)
        runs = [(works, len(list(run))) for works, run in groupby(own, bool)]
        if (
            any(own.count(kind) > int(cap) for kind, cap in re.findall(r"(\w+)=(\d+)", caps))
            or not least <= sum(int(types[kind][0]) for kind in own if kind) <= most
            or any(a and b in types[a][1].split("|") for a, b in pairwise(own))
            or any(works and length > longest for works, length in runs)
            or any(length < (on if works else off) for works, length in runs[1:-1])
            or sum(any(own[day : day + 2]) for day in range(5, days, 7)) > weekends
        ):
            at_fault.add(name)
    cost = sum(int(w) for n, d, kind, w in file["SHIFT_ON_REQUESTS"] if roster[n][int(d)] != kind)
    cost += sum(int(w) for n, d, kind, w in file["SHIFT_OFF_REQUESTS"] if roster[n][int(d)] == kind)
    for day, kind, need, under, over in file["COVER"]:
        surplus = sum(own[int(day)] == kind for own in roster.values()) - int(need)
        cost += max(-surplus * int(under), surplus * int(over))
    return cost, at_fault


def saved(tmp_path, text, **how):
    (path := tmp_path / "instance.txt").write_text(text, **{"encoding": "utf-8"} | how)
    return NurseFile(str(path))


def shuffled(text):
    file, shuffle = list(sections(text).items()), random.Random(0).shuffle
    for lines in (file, *(lines for _, lines in file)):
        shuffle(lines)
    return "".join(f"SECTION_{n}\n" + "".join(",".join(c) + "\n" for c in own) for n, own in file)


def roster_of(*lines):
    """A row of the sample's types for each of its first people, with a dot for a day off."""
    shifts = np.full((7, 14), -1)
    for person, line in enumerate(lines):
        for day, kind in enumerate(line):
            shifts[person, day] = -1 if kind == "." else 3 * day + "ELN".index(kind)
    return RosterSolution(shifts)


@pytest.mark.parametrize(
    "mdl", ["7", *(pytest.param(m, marks=pytest.mark.slow) for m in ("cpsat", "milp"))]
)
def test_a_run_tracks_a_roster_that_is_legal_and_costs_what_it_says(harness, output_dir, mdl):
    assert harness("instance=nurses", f"mdl={mdl}", "time_limit=3").code == 0
    [run] = tracked(output_dir)
    xml = tracking.read(Store(output_dir), run, "solution.xml")
    assert by_the_fields_rules(TEXT, xml) == (run.metrics["total_cost"], set())
    assert "best_known" not in run.metrics

    (path := output_dir / "solution.xml").write_text(xml)
    assert harness("instance=nurses", "mdl=given", f"mdl.path={path}").code == 0
    given = tracked(output_dir)[-1].metrics
    assert (given["total_cost"], given["breaches"]) == (run.metrics["total_cost"], 0)


def test_the_referee_agrees_with_the_fields_rules_on_random_rosters():
    family, rng = NurseFile(), np.random.default_rng(0)
    instance, legal = family.instance(), 0
    for _ in range(200):
        runs = (
            "".join("..ELN"[rng.integers(5)] * int(rng.integers(1, 5)) for _ in range(14))
            for _ in range(7)
        )
        solution = roster_of(*(line[:14] for line in runs))
        verdict = judge_roster(instance, solution)
        cost, at_fault = by_the_fields_rules(TEXT, family.write_solution(solution)["solution.xml"])
        assert {breach[0] for breach in verdict.breaches} == at_fault
        assert verdict.cost == cost
        legal += 7 - len(at_fault)
    assert legal > 0


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("EEEEEE..EE", "MaxConsecutiveShifts"),
        ("EEEE..E..EEE", "MinConsecutiveShifts"),
        ("EEEE.EEEE", "MinConsecutiveDaysOff"),
        ("..EEEE....EEEE", "MaxWeekends"),
        ("NNNNN..EE", "MaxShifts"),
        ("EELE...EEEE", "barred successions"),
    ],
)
def test_a_breach_names_the_rule_as_the_file_does(line, rule):
    breaches = judge_roster(NurseFile().instance(), roster_of("", line)).breaches
    [breach] = [breach for breach in breaches if breach.startswith("B ")]
    assert rule in breach


@pytest.mark.parametrize(
    "names",
    [
        ("off", "work", "night", "day", "SECTION_A"),
        ("Früh <1> & 2", "a=b;c", "n #1", 'Jo "J" O\'Neil', "李\u00a0娜"),
    ],
)
def test_a_renamed_and_reordered_copy_is_the_same_instance(tmp_path, names):
    new = dict(zip("ELNAB", names, strict=True))

    def renamed(text):
        return re.sub(r"\b[ELNAB]\b", lambda match: new[match[0]], text)

    copy = saved(tmp_path, renamed(shuffled(TEXT)), encoding="utf-8-sig", newline="\r\n")
    assert read_contents(Path(copy.path)).fingerprint() == read_contents(SAMPLE).fingerprint()
    solution = roster_of("EEEE..LLNN", "NNNNN.ELE")
    root = ElementTree.fromstring(NurseFile().write_solution(solution)["solution.xml"])
    for element in root.iter():
        element.text = element.text and renamed(element.text)
        element.attrib = {key: renamed(value) for key, value in element.items()}
    ElementTree.ElementTree(root).write(path := tmp_path / "roster.xml")
    path.write_text(copy.write_solution(copy.read_solution(str(path)))["solution.xml"], "utf-8")
    ours = judge_roster(NurseFile().instance(), solution)
    theirs = judge_roster(copy.instance(), copy.read_solution(str(path)))
    assert (theirs.cost, len(theirs.breaches)) == (ours.cost, len(ours.breaches))


@pytest.mark.parametrize(
    ("old", "new", "is_same"),
    [
        (",", ";", True),
        (",", " , ", True),
        ("\n", ",,\n", True),
        ("N=0", "N=-0", True),
        ("E=14|", "", True),
        ("C,9", "C,9,,9\nD,  # none", True),
        ("A,7,E,2", '"A","7","E","1.0"\nA,7,E,1', True),
        ("A,7,E,2", "A,7,L,2", False),
        ("L,480,E", "L,480,N", False),
        ("C,9", "C,8", False),
        ("13,N,1,100,1", "13,N,1,100,2", False),
    ],
)
def test_only_a_change_of_meaning_changes_the_fingerprint(tmp_path, old, new, is_same):
    path = Path(saved(tmp_path, TEXT.replace(old, new)).path)
    assert (read_contents(path).fingerprint() == read_contents(SAMPLE).fingerprint()) == is_same


def test_blank_limits_and_optional_sections_may_be_left_out(tmp_path):
    cover = "".join(f"{day},D,9,10,1\n" for day in range(6))
    staff = f"SECTION_STAFF\nA,,,,,,,\nB,D=,{10**30},,,,,0\n"
    text = f"SECTION_HORIZON\n6\nSECTION_SHIFTS\nD,480\n{staff}SECTION_COVER\n{cover}"
    verdict = judge_roster(
        saved(tmp_path, text).instance(), RosterSolution(np.tile(range(6), (2, 1)))
    )
    assert verdict.cost == 6 * 7 * 10
    assert ["MaxWeekends" in breach for breach in verdict.breaches] == [True]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("SECTION_SHIFTS", "SECTION_TASKS", "has no SECTION_SHIFTS"),
        ("SECTION_DAYS_OFF", "SECTION_SKILLS", "Line 22 starts a SECTION_SKILLS"),
        ("\n14\n", "\n1000000\n", "from 1 to 371, at line 3"),
        ("L,480,E", "L,480,X", "Line 8 must give an ID from SECTION_SHIFTS, not 'X'"),
        ("L,480,E", "L,8h,E", "Line 8 must give Length as a whole number .* not '8h'"),
        ("\nB,E=", "\nA,E=", "Line 15 must give an ID that is not used before"),
        ("\nB,E=", "\nB\x01,E=", "Line 15 must give an ID of 1 to 100 printable"),
        ("N=3,4560,3600", "N=3,3600,4560", "Line 14 must give MinTotalMinutes .* to 3,600"),
        ("N=3,4560,3600,5,2,2,1", "N=3,4560,3600", "Line 14 must give 8 cells"),
        ("N=3", "E=3", "Line 14 must give one MaxShifts for 'E'"),
        ("C,9", "C,14", "Line 25 must give a day as a whole number from 0 to 13"),
        ("C,9", "C" + ",9" * 60_000, "Line 25 must give at most 100,000 characters"),
        ("A,7,E,2", "Z,7,E,2", "Line 31 must give an ID from SECTION_STAFF, not 'Z'"),
        ("A,7,E,2", "A,7,E,-2", "Line 31 must give Weight as a whole number"),
        ("13,N,1,100,1", "13,L,1,100,1", "'L' on day 13 has a line above"),
        ("13,N,1,100,1", "", "has no line for 'N' on day 13"),
        ("SECTION_STAFF", "SECTION_STAFF" + "\nx" * 1000, "staff must be from 1 to 1,000"),
    ],
    ids=lambda text: text[:30],
)
def test_a_damaged_file_is_refused_with_its_line_and_fault(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"instance.txt: .*{message}"):
        saved(tmp_path, TEXT.replace(old, new, 1)).instance()


@pytest.mark.parametrize(
    ("inside", "message"),
    [
        ("<Assign><Day>14</Day><Shift>E</Shift></Assign>", "line 3: .* no day 14"),
        ("<Assign><Day>1</Day><Shift>X</Shift></Assign>", "line 3: .* no shift type 'X'"),
        ("<Assign><Shift>E</Shift></Assign>", "line 3: each Day must be a whole number"),
        ("<Assign><Day>1</Day><Day>2</Day></Assign>", "line 3: it gives 2 of Day"),
        ("<Assign><Day>1</Day><Shift>E</Shift></Assign>\n" * 2, "line 4: .* a second shift"),
        ('</Employee><Employee ID="Z">', "line 3: the instance has no employee 'Z'"),
        ('</Employee><Assign/><Employee ID="B">', "line 3: each Assign must be inside"),
        ("<Assign>", "mismatched tag: line 3"),
    ],
)
def test_a_damaged_roster_is_refused_with_its_line_and_fault(tmp_path, inside, message):
    path = tmp_path / "roster.xml"
    path.write_text(
        f'<Roster xmlns="urn:rosters">\n<Employee ID="A">\n{inside}</Employee></Roster>'
    )
    with pytest.raises(InputError, match=message):
        NurseFile().read_solution(str(path))


def test_each_family_takes_its_own_files_from_a_folder(tmp_path):
    files = sorted(SAMPLE.parent.iterdir())
    assert [*filter(NurseFile.reads, files)] == [SAMPLE]
    assert [*filter(RetailFile.reads, files)] == [path for path in files if path != SAMPLE]
    late = saved(tmp_path, "#\n" * 20_000 + shuffled(TEXT), encoding="utf-16")
    assert NurseFile.reads(Path(late.path))


@needs_published
def test_every_published_file_is_recognized_in_any_order(tmp_path):
    for row in csv.DictReader((PUBLISHED / "best_known.csv").read_text().splitlines()):
        copy = saved(tmp_path, shuffled((PUBLISHED / f"{row['instance']}.txt").read_text()))
        assert copy.known_costs() == {"best_known": int(row["best_known"])}


@needs_published
@pytest.mark.parametrize(
    ("number", "cost"), [(1, 607), (4, 1716), (8, 1300), (13, 1348), (19, 3149)]
)
def test_a_published_roster_is_legal_at_the_best_known_cost(number, cost):
    family = NurseFile(str(PUBLISHED / f"Instance{number}.txt"))
    solution = family.read_solution(str(PUBLISHED / f"rosters/Instance{number}.xml"))
    verdict = judge_roster(family.instance(), solution)
    assert (verdict.cost, list(verdict.breaches)) == (cost, [])
