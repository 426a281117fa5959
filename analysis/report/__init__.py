"""What goes into a report, and the files that it is written to."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from analysis.report import accuracy, backtest, leaderboard, sections, what_ifs, writing
from analysis.report.one_run import in_detail, in_study
from analysis.report.opening import Opening, opening_on_costs
from analysis.report.parts import Section, sections_of
from analysis.runs.leaderboard import Leaderboard
from analysis.runs.replays import cases_of
from analysis.runs.study import Study
from analysis.runs.what_ifs import WhatIfs
from analysis.tables import endings, measures
from harness.tracking import TrackedRun


def write(
    runs: Study | Leaderboard, shown: TrackedRun | None, folder: Path, tried: WhatIfs | None = None
) -> tuple[Path, list[str]]:
    """Write a report into a folder, with the run `shown` in detail if there is one.

    A planner's what-ifs come first. Returns the page's path, and the lines to print.
    """
    lines: list[str]
    if tried and tried.has_one_approach:  # so there is nothing to rank, or to take a mean of
        opening, parts, lines = Opening(""), _without_means(runs, shown), []
    elif isinstance(runs, Leaderboard):
        opening, parts = leaderboard.opening(runs), leaderboard.sections(runs, shown)
        standings, costs, _ = parts[0].tables
        lines = [f"{runs.name}: {costs.text()}", costs.note, f"\n{standings.text()}\n"]
        lines += [*_comparisons(parts, ["patterns"]), opening.headline, *opening.warnings]
    else:
        opening, parts, findings = _on_study(runs, shown)
        has_goals = runs.metric("promise_kept_share").notna().any(axis=None)
        wanted = ["patterns", *["savings", "promises"] * bool(has_goals)]
        lines = [
            f"{runs.name}: {parts[0].tables[0].text()}",
            *_comparisons(parts, wanted),
            *findings,
        ]
    if isinstance(runs, Study):
        checked, sentences = accuracy.section_and_sentences(runs)
        parts, lines = [*parts[:1], *checked, *parts[1:]], [*lines, *sentences]
    if tried:
        first, own = what_ifs.opening(tried), what_ifs.sections(tried)
        rest = [*filter(None, [opening.headline, *opening.paragraphs])]
        opening = replace(
            opening,
            headline=first.headline,
            paragraphs=[*first.paragraphs, *rest],
            warnings=[*first.warnings, *opening.warnings],
        )
        table, parts = own[0].tables[0], own + parts
        lines = [f"{runs.name}: {table.text()}", table.note, *first.warnings, *lines]
    page = writing.write(runs.name, opening, runs.left_out, parts, folder)
    return page, [*filter(None, lines), *runs.left_out, *endings.as_lines(runs.unfinished)]


def _without_means(runs: Study | Leaderboard, shown: TrackedRun | None) -> list[Section]:
    """The sections that take each run on its own."""
    replayed = []
    if isinstance(runs, Study) and (cases := cases_of(runs)):
        has_methods = len(cases) == 1 and len(cases[0].weeks) > 1  # such as two goals
        replayed = (backtest.sections if has_methods else backtest.charts_alone)(runs, cases)
    rest = {
        "Runs with no result": [endings.with_reasons(runs.unfinished)],
        "One run in detail": in_detail(runs.artifacts, shown, []) if shown else (),
    }
    return replayed + sections_of(rest)


def _comparisons(parts: Sequence[Section], names: Sequence[str]) -> list[str]:
    """The text of the tables of these names that have several rows, other than the main table."""
    _, *tables = (table for section in parts for table in section.tables)
    return [
        f"\n{table.text()}\n" for table in tables if table.name in names and len(table.shown) > 1
    ]


def _on_study(study: Study, shown: TrackedRun | None) -> tuple[Opening, list[Section], list[str]]:
    """The opening and the sections, and any sentences to print below the main table."""
    cases = cases_of(study)
    replayed = backtest.sections(study, cases) if cases else []
    if cases and any(run.params.get("experiment") == "backtest" for run in study.runs.iloc[0]):
        rest = {
            "Queues and comfort": [
                measures.queues(study),
                measures.patterns(measures.by_approach(study, "comfort")),
            ],
            "Runs with no result": [endings.with_reasons(study.unfinished)],
            "One run in detail": in_study(study, shown) if shown else (),
        }
        opening = backtest.opening(cases)
        return opening, replayed + sections_of(rest), [opening.headline, *backtest.on_goals(cases)]
    results, *others = sections.compose(study, shown)
    if all(len(case.weeks) == 1 for case in cases):  # there is nothing to compare
        replayed = backtest.charts_alone(study, cases)
    return opening_on_costs(study), [results, *replayed, *others], []
