"""`arrivals.holidays`: a country's or a region's, or those that a file lists."""

import re
from pathlib import Path

import numpy as np

from models import InputError

YEARS_AHEAD = 10  # for a `week.start` long after the history


def holidays_of(setting: str, first_day: int, last_day: int) -> dict[int, str]:
    """Their names, by days since 1970."""
    if Path(setting).expanduser().is_file():
        return _from_file(setting)
    import holidays  # slow to import

    first, last = (np.datetime64(int(day), "D").item().year for day in (first_day, last_day))
    country, _, region = setting.partition("-")
    try:
        found = holidays.country_holidays(
            country.upper(), region.upper() or None, range(first, last + YEARS_AHEAD)
        )
    except NotImplementedError as error:
        regions = holidays.list_supported_countries().get(country.upper())
        hint = f" The regions of {country.upper()} are {', '.join(regions)}." if regions else ""
        raise InputError(
            f"arrivals.holidays={setting} is neither a file nor a code like US or GB-WLS.{hint}"
        ) from error
    # A day off in lieu goes by its holiday's name.
    return {
        int(np.datetime64(date).astype(int)): re.sub(r" \(.*\)", "", name)
        for date, name in found.items()
    }


def _from_file(path: str) -> dict[int, str]:
    raise NotImplementedError
