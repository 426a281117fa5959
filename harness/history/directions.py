"""Rows that are no arrivals, such as outbound calls."""

import re

from harness.history.columns import Columns, saying, without
from harness.tables.words import is_word, says, suggest, words
from models import InputError


def require_inbound(columns: Columns) -> None:
    """Stop at rows that are no arrivals, unless the user has chosen among them."""
    where = str(columns.settings.where or "")
    chosen = {re.split("[!=]", condition)[0].strip().casefold() for condition in where.split(";")}
    flags = saying(columns.of_kind("number"), "inbound", "outbound")
    for name in columns.of_kind("text") + flags:
        if name.casefold() in chosen or columns.sample[name].nunique() > 20:
            continue
        values = columns.distinct(name)
        unwanted = _not_arrivals(name, values)
        if wanted := unwanted and [value for value in values if value not in unwanted]:
            kept = f"={wanted[0]}" if len(wanted) == 1 else f"!={'|'.join(unwanted)}"
            setting = suggest("arrivals.where", f"{where};{name}{kept}".lstrip(";"))
            raise InputError(
                f"Rows whose {name} is {' or '.join(unwanted)} do not seem to be arrivals. Leave "
                f"them out with {setting} (or list there all the values that should count)."
            )


def _not_arrivals(name: str, values: list[str]) -> list[str]:
    if len(values) == 2 and all(is_word(value, "yes", "no") for value in values):
        if says(name, "count", "answered", "lost") or not says(name, "outbound", "inbound"):
            return []
        return [value for value in values if is_word(value, "yes") == says(name, "outbound")]
    if any(is_word(value, "offered") and not says(value, "inbound") for value in values):
        return saying(values, "answered", "lost", "outbound")  # they are among the offered
    for pair in (values, values[::-1]) if says(name, "direction") else ():
        if is_word(" ".join(pair), "in and out"):
            return pair[1:]
    is_in_or_out = len(values) == 2 and any(is_word(value, "in") for value in values)
    has_directions = is_in_or_out or says(name, "direction") or saying(values, "inbound")
    shared = {word for value in saying(values, "inbound") for word in words(value)}
    rest = {
        v: " ".join(w for w in words(v) if w not in shared) for v in values
    }  # `OB` of `OB sales`
    unwanted = [v for v in values if has_directions and is_word(rest[v], "out", "internal")]
    if says(name, "direction") and saying(values, "inbound"):
        unwanted = without(values, "inbound", "lost", "total", "all")
    return [v for v in values if v in unwanted or (says(v, "outbound") and len(v) < 30)]
