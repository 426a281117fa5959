"""How long a customer keeps an employee busy: talk, hold and wrap-up together."""

import numpy as np

from harness.history.columns import WORK, only, saying, spell, without
from harness.history.lengths import Lengths
from harness.tables.words import is_word, says, words

Terms = list[tuple[str, ...]]


def read_service(lengths: Lengths) -> list[str]:
    """Give the rows their mean `service`, where they have one. Returns the columns used."""
    rows, columns = lengths.rows, lengths.columns
    is_named = columns.settings.service is not None
    if not (terms := columns.terms("service") if is_named else _find(lengths)):
        return []
    served = rows.values.get("served", rows.values["count"]).to_numpy()
    main = lengths.term(terms[0], served, "main")
    extras = sum(np.nan_to_num(lengths.term(term, served, "extra")) for term in terms[1:])
    # Someone who hung up may have been on the line, or on hold, but took nobody's time.
    total = np.nan_to_num(main) + extras
    rows.values["service"] = np.where((total if is_named else main) * served > 0, total, np.nan)
    used = [name for term in terms for name in term]
    if not is_named and terms[0][1:] == lengths.when.time and not says(terms[0][1], "start"):
        lengths.remarks.append("any wait is part of it")
    rows.notes.append("; ".join([f"  Service: {spell(terms)}", *lengths.remarks]))
    if left := [name for name in _unexplained(lengths) if name not in used and not is_named]:
        rows.notes.append(
            f"    Not counted: {', '.join(left)}. To add one, use + in arrivals.service."
        )
    return used


def parts(lengths: Lengths) -> dict[str, list[str]]:
    """The columns of durations, by the part of a visit that each is named for."""
    order = "lost", "handle", "talk", "wrap", "wait", "hold", "ring", "hold or wait", "service"
    found: dict[str, list[str]] = {part: [] for part in (*order, "answered", "duration")}
    for name in lengths.elapsed():
        part = next(part for part in found if says(name, part))
        if part == "hold or wait":
            part = "hold" if found["talk"] else "wait"
        if part != "duration" or not says(name, "subset"):
            found["wait" if part == "answered" else part].append(name)
    return found


def best(names: list[str], setting: str, meaning: str) -> str:
    """One figure may come as a mean and a total, or in two units."""
    names = without(names, "subset") or names
    names = saying(names, "mean") or saying(names, "total") or names
    return only(
        saying(names, "seconds", "milliseconds", "minutes")[:1]
        if _differ_in_unit(names)
        else names,
        setting,
        meaning,
    )


def _differ_in_unit(names: list[str]) -> bool:
    units = "seconds", "milliseconds", "minutes", "hours", "clock"
    stems = {
        tuple(w for w in words(name) if not is_word(w, *units) and w not in ("hh", "mm", "ss"))
        for name in names
    }
    return len(stems) == 1 and bool(saying(names, *units[:3]))


def start_and_end(lengths: Lengths) -> tuple[list[str], list[str]]:
    """The columns with the times at which a customer's service starts, and ends."""
    later = [name for name in lengths.clocks if name not in lengths.when.names]
    ends = without(saying(later, "end"), "wait", "answered")
    starts = without(
        saying(later, "answered", "start", *WORK), "end", "wait", "wrap", "hold", "arrival"
    )
    starts = saying(starts, "answered", *WORK) or starts
    return starts, saying(ends, "wrap") or saying(ends, *WORK) or ends


def _find(lengths: Lengths) -> Terms:
    found = parts(lengths)

    def terms(*wanted: str) -> Terms:
        return [
            (best(found[part], "service", "the service time"),) for part in wanted if found[part]
        ]

    if found["handle"]:
        return terms("handle")
    if main := next((part for part in ("talk", "service") if found[part]), None):
        return terms(main, "hold", "wrap")
    starts, ends = start_and_end(lengths) if lengths.is_log else ([], [])
    if found["duration"] and not (starts and ends):  # which may include the wait
        return terms("duration", "hold", "wrap")
    if not ends:
        return []
    arrival = lengths.when.time[0]
    waited = terms("wait")[0] if found["wait"] and not starts and says(arrival, "arrival") else ()
    spans = [(end, start, *waited) for end in ends for start in starts or [arrival]]
    only(["-".join(span) for span in spans], "service", "the service time")
    return spans + ([] if says(ends[0], "wrap") else terms("wrap"))


def _unexplained(lengths: Lengths) -> list[str]:
    """Durations whose names we do not know."""
    timed = saying(lengths.names, "span", "milliseconds", "seconds", "minutes")
    timed += [name for name in lengths.columns.of_kind("length", "time") if name in lengths.names]
    return [name for name in dict.fromkeys(timed) if name not in lengths.elapsed()]
