"""Who was served, who left the queue, and how long they all waited."""

from collections.abc import Callable

import numpy as np

from harness.history.columns import Columns, only, saying, without
from harness.history.counts import amounts, read_numbers, with_outcome
from harness.history.layout import passing
from harness.history.lengths import Lengths
from harness.history.rows import Rows
from harness.history.service import best, parts, start_and_end
from harness.tables.numbers import parse_numbers
from harness.tables.words import is_word, says
from models import InputError
from models.arrays import Floats


def read_outcomes(lengths: Lengths) -> str:
    """Give the rows their `served` and `abandoned`. Returns what those were read from."""
    rows, columns = lengths.rows, lengths.columns
    counts = np.nan_to_num(rows.values["count"].to_numpy())
    numbers = [] if lengths.is_log else amounts(columns, lengths.when.names)
    answered = with_outcome(numbers, "answered")
    if len(answered) == 1:
        served = read_numbers(rows, columns, answered[0])
        rows.values["served"] = np.where(np.isnan(served), counts, served)
    source, lost = _named(rows, columns) or _counted(lengths, numbers) or _flagged(lengths)
    if not source and "served" in rows.values and (rows.values.served < counts).any():
        source, lost = f"those not {answered[0]}", counts - rows.values.served.to_numpy()
    if source:
        rows.values["abandoned"] = lost = np.clip(np.nan_to_num(lost), 0, counts)
        rows.values["served"] = rows.values.get("served", counts - lost)
    return source


def read_waits(lengths: Lengths) -> str:
    """Give the rows all that their customers `waited`. Returns the columns used."""
    rows, columns, found = lengths.rows, lengths.columns, parts(lengths)
    counts, lost = (np.nan_to_num(rows.values[name].to_numpy()) for name in ("count", "abandoned"))
    starts, ends = start_and_end(lengths) if lengths.is_log else ([], [])
    arrival = lengths.when.time[0]
    if columns.settings.wait is not None:
        terms = columns.terms("wait")
    elif names := found["wait"] or found["ring"]:
        terms = [(best(names, "wait", "the wait"),)]
    elif len(starts) == 1:
        terms = [(starts[0], arrival)]
    else:
        return ""
    waits = np.sum([lengths.term(term, counts, "wait") for term in terms], axis=0)
    # A speed of answer says nothing of those who hung up.
    own = [(name,) for name in found["lost"]] + [(end, arrival) for end in ends]
    is_silent = lengths.is_log and np.mean(waits[lost > 0] > 0) < 0.1
    of_lost = np.full(len(waits), np.nan) if is_silent else waits
    if own and (is_silent or (found["lost"] and says(terms[0][0], "mean"))):
        terms, of_lost = terms + own[:1], lengths.term(own[0], lost, "wait")
    elif is_silent:
        of_lost = np.full(len(waits), np.nanmean(waits[lost == 0]))
        lengths.remarks.append("those who hung up are taken to have waited as long as the others")
    waited = np.nan_to_num(waits) * (counts - lost) + np.nan_to_num(of_lost) * lost
    # Someone who left without waiting never joined the queue.
    is_known = (of_lost > 0) if lengths.is_log else np.isfinite(np.fmax(waits, of_lost))
    for name in _outcome_columns(columns):
        waited[rows.passing(name, lambda text: says(text, "phantom"))] = 0
    rows.values["waited"], rows.values["abandoned"] = waited, lost * is_known
    return " and ".join("-".join(term) for term in terms)


def lost_in(columns: Columns) -> str | None:
    """The column of outcomes that shows customers leaving, if there is one."""
    found = [
        name for name in _outcome_columns(columns) if any(map(_is_lost, _values(columns, name)))
    ]
    # `hangup` is also how an ordinary call ends.
    found = [name for name in found if not _is_an_ending(columns, name)]
    found = saying(found, "outcome") or found
    return only(found, "abandoned", "the outcome") if found else None


def _is_an_ending(columns: Columns, name: str) -> bool:
    is_clear = any(says(value, "lost") for value in _values(columns, name))
    return not is_clear and (says(name, "end") or not says(name, "outcome"))


def _outcome_columns(columns: Columns) -> list[str]:
    return [name for name in columns.of_kind("text") if columns.sample[name].nunique() <= 20]


def _values(columns: Columns, name: str) -> list[str]:
    """A rare outcome may be missing from the sample."""
    cells = columns.table.cells[name]
    return (cells if says(name, "outcome") else cells.head(5000)).unique()[:50].tolist()


def _is_lost(text: str) -> bool:
    return says(text, "lost", "hung up") and len(text) < 40


def _named(rows: Rows, columns: Columns) -> tuple[str, Floats] | None:
    if (setting := columns.settings.abandoned) is None:
        return None
    if "=" in str(setting):
        chosen = passing(rows.table, setting, "arrivals.abandoned")[rows.values.index]
        return setting, chosen * rows.values["count"].to_numpy()
    names = [name for term in columns.terms("abandoned") for name in term]
    return setting, np.nansum([_lost(rows, columns, name) for name in names], axis=0)


def _counted(lengths: Lengths, numbers: list[str]) -> tuple[str, Floats] | None:
    """From a column that is named for those who left: their number, their share, or a flag."""
    rows, columns = lengths.rows, lengths.columns
    spare = [name for name in columns.of_kind("number", "text") if name not in lengths.elapsed()]
    spare = without(spare, "span", "extreme", "not arrivals")
    found = with_outcome(numbers, "lost") or without(with_outcome(spare, "lost"), "hung up")
    if lengths.is_log:
        found = [name for name in found if _is_a_flag(columns, name)]
    if not found:
        return None
    name = only(found, "abandoned", "those who left the queue")
    return name, _lost(rows, columns, name)


def _flagged(lengths: Lengths) -> tuple[str, Floats]:
    """From an outcome, from a flag for being answered, or from having no time of answer."""
    rows, columns = lengths.rows, lengths.columns
    counts = rows.values["count"].to_numpy()
    if name := lost_in(columns):
        return name, _lost(rows, columns, name)
    tests: dict[str, Callable[[str], bool]] = {}
    if lengths.is_log:
        flags = [name for name in saying(columns.kinds, "answered") if _is_a_flag(columns, name)]
        tests = dict.fromkeys(flags, lambda text: is_word(text, "no"))
        tests |= dict.fromkeys(
            start_and_end(lengths)[0], lambda text: not text[:1].isalnum() or text.isalpha()
        )
    for name, test in tests.items():
        if 0 < (chosen := rows.passing(name, test)).mean() < 0.8:
            return f"those not {name}", chosen * counts
    return "", counts


def _is_a_flag(columns: Columns, name: str) -> bool:
    values = set(columns.sample[name].str.removesuffix(".0")) - {""}
    return all(is_word(value, "yes", "no") for value in values)


def _lost(rows: Rows, columns: Columns, name: str) -> Floats:
    counts, text = rows.values["count"].to_numpy(), rows.text(name)
    has_percents = columns.sample[name].str.endswith("%").any()
    if says(name, "share") or has_percents:
        shares = parse_numbers(text.str.rstrip(" %").str.replace(",", "."), decimal=".")
        return counts * shares / (100 if has_percents or np.nanmax(shares, initial=0) > 1 else 1)
    if columns.kinds[name] == "number":
        return read_numbers(rows, columns, name)
    if _is_a_flag(columns, name):
        return counts * rows.passing(name, lambda value: is_word(value, "yes"))
    values = _values(columns, name)
    is_clear = any(says(value, "lost") for value in values)
    if not any(map(_is_lost, values)):
        raise InputError(f"No value of {name} is known to mean that. Set it as {name}=value.")
    return counts * rows.passing(name, lambda v: _is_lost(v) and (says(v, "lost") or not is_clear))
