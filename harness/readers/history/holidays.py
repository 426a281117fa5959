"""Reads `arrivals.holidays`: the code of a country or region, or a file that lists dates."""

import datetime as dt
import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from harness.readers.tables.dates import parse_listed_dates
from harness.readers.tables.files import read_table
from harness.readers.tables.words import words
from models import InputError
from models.week import DAYS, FIRST_SUNDAY

YEARS_AHEAD = 10  # for a `week.start` long after the history
_SATURDAY = 5  # as `date.weekday` numbers it


def holidays_of(
    setting: str, first_day: int, last_day: int, date_format: str | None = None
) -> dict[int, str]:
    """The holidays' names by date, in days since 1970.

    A code gives those from the year of `first_day` until some years after `last_day`.
    """
    if Path(setting).expanduser().is_file():
        return _from_file(setting, date_format)
    import holidays  # slow to import

    mistake = f"arrivals.holidays={setting} is neither a file nor a code like US or GB-WLS."
    code, _, wanted = setting.partition("-")
    classes = {
        alias.upper(): names[0] for names in holidays.registry.COUNTRIES.values() for alias in names
    }
    if code.upper() not in classes:
        raise InputError(mistake)
    country = getattr(holidays, classes[code.upper()])
    regions = {
        tuple(words(region)): region
        for region in (*country.subdivisions_aliases, *country.subdivisions)
    }
    region = regions.get(tuple(words(wanted)))
    if wanted and not region:
        listed = ", ".join(country.subdivisions)
        raise InputError(mistake + f" The regions of {code.upper()} are {listed}." * bool(listed))
    first, last = (np.datetime64(int(day), "D").item().year for day in (first_day, last_day))
    # Names decide which holidays are alike, and with no language they would follow the locale.
    language = "en_US" if "en_US" in country.supported_languages else country.default_language
    days_off, proper = (
        dict(
            country(
                years=range(first, last + YEARS_AHEAD),
                observed=in_lieu,
                subdiv=region,
                language=language,
            )
        )
        for in_lieu in (True, False)
    )
    return {
        int(np.datetime64(day).astype(int)): _name(day, text, proper)
        for day, text in days_off.items()
    }


def _name(day: dt.date, label: str, proper: Mapping[dt.date, str]) -> str:
    """A holiday's name without remarks in brackets. A day off in lieu goes by its holiday's name.

    That holiday is the one of the `proper` holidays within a week that the `label` mentions, or
    else the nearest that fell on a weekend before it.
    """
    steps = sorted(range(-len(DAYS), len(DAYS) + 1), key=abs)
    near = [date for step in steps if (date := day + dt.timedelta(step)) in proper]
    mentioned = [name for date in near for name in proper[date].split("; ") if name in label]
    on_weekends = [proper[date] for date in near if date < day and date.weekday() >= _SATURDAY]
    name = proper.get(day) or max(mentioned, key=len, default=[*on_weekends, label][0])
    return re.sub(r" \([^)]*\)", "", name)


def _from_file(path: str, date_format: str | None) -> dict[int, str]:
    """Read the dates from the column that has most, and the names from the first with words."""
    try:
        table = read_table(path, lambda rows: None, sheet_setting=None)
        texts = {column: table.text(column) for column in table.cells}
        dates = {column: parse_listed_dates(text, date_format) for column, text in texts.items()}
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    # Bare weekdays are read as days in the first week of 1970, and are no holidays.
    is_date = {column: days >= FIRST_SUNDAY + len(DAYS) for column, days in dates.items()}
    column = max(texts, key=lambda column: is_date[column].sum())
    found, text = is_date[column], texts[column]
    # A title or a header may come first, but a date that cannot be read must not be passed over.
    garbled = ~found & text.str.contains(r"\d") & (found.cumsum() > 0) & ~text.str.startswith("#")
    garbled |= ~found & text.str.match(r"\d+[-./]\d")
    if garbled.any() or not found.any():
        what = f"{text[garbled].iloc[0]!r} is no date" if garbled.any() else "It has no dates"
        raise InputError(f"{path}: {what}. List one holiday on each line, like 2026-12-25.")
    named = (texts[other] for other in texts if not np.isfinite(dates[other][found]).any())
    names = next(
        (column for column in named if column[found].str.contains(r"[^\W\d]").any()), text.str[:0]
    )
    return dict(
        zip(
            dates[column][found].astype(int).tolist(),
            names[found].str.normalize("NFC"),
            strict=True,
        )
    )
