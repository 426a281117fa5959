"""The site's time zone, from the name that the user gave it."""

from difflib import get_close_matches
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from models import InputError


def zone_named(name: object) -> ZoneInfo | None:
    """The zone of `arrivals.timezone`, if it is set. An unknown name gets the nearest as advice."""
    if name is None:
        return None
    try:
        return ZoneInfo(str(name))
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        zones = sorted(available_timezones(), key=lambda zone: (-len(zone), zone))
        known = {part.lower(): zone for zone in zones for part in (zone, zone.split("/")[-1])}
        near = get_close_matches(str(name).lower().replace(" ", "_"), known, 1, cutoff=0.75)
        advice = f"Did you mean {known[near[0]]}?" if near else "Use a name like Europe/London."
        raise InputError(f"arrivals.timezone={name} is unknown. {advice}") from error
