"""People's skills, matched to the site's queues and to the roles that must be on duty."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

from models.checks import InputError
from models.planning.queue_schedule import ONE_QUEUE
from models.work.team import Person, Team

_SEPARATORS = re.compile(r"[\s_\-./&'(),:]+")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_STROKES = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "ß": "ss"})


def setting_name(name: str) -> str:
    """A name as the key of a setting can spell it: with no accents, and `_` between its words."""
    letters = unicodedata.normalize("NFKD", name.translate(_STROKES))
    return _SEPARATORS.sub("_", re.sub("[\u0300-\u036f]", "", letters)).strip("_")


def matching(name: str, names: Collection[str]) -> list[str]:
    """Those that differ from a name only in case, or failing that in accents and separators."""
    same = [other for other in names if other.casefold() == name.casefold()]
    return same or [other for other in names if _spellings(other) & _spellings(name)]


@lru_cache(1024)
def _spellings(name: str) -> set[str]:
    lower = unicodedata.normalize("NFC", name).casefold()
    return {setting_name(text).replace("_", "") for text in (lower, lower.translate(_UMLAUTS))}


def rows_of(person: Person, queues: Sequence[str], roles: Collection[str]) -> list[str]:
    """The queues and roles that someone counts toward. Naming no queue means every queue."""
    held = {
        row for skill in person.skills for rows in (queues, roles) for row in matching(skill, rows)
    }
    named = [queue for queue in queues if queue in held]
    return [*(named or queues), *(role for role in roles if role in held)]


def check_skills(team: Team, queues: Sequence[str], roles: Collection[str]) -> None:
    """Raise an `InputError` for a skill that matches nothing, or that is needed and nobody has."""
    listed = [queue for queue in queues if queue != ONE_QUEUE]
    known = [*listed, *roles]
    for person in team.people:
        if unknown := [skill for skill in person.skills if not matching(skill, known)]:
            choices, key = ", ".join(known), setting_name(unknown[0])
            setting = f"+staff.on_duty.{key}=1, or =0"
            if not re.fullmatch(r"\w+", key, re.ASCII):  # the command line cannot spell it
                setting = f'staff.on_duty: {{"{unknown[0]}": 1}} to the site file, or 0'
            raise InputError(
                f"{person.name} has the skill {unknown[0]}, which is no queue and no role. "
                + (f"Those are: {choices}. " if choices else "")
                + f"To make it a role, add {setting} if none is needed."
            )
    held = {row for person in team.people for row in rows_of(person, queues, roles)}
    if missing := [queue for queue in queues if queue not in held]:
        raise InputError(
            f"Nobody has the skill for the queue {missing[0]}. Add it to someone's skills, or join "
            "the queue to another."
        )
    if missing := [role for role in roles if role not in held]:
        raise InputError(
            f"Nobody has the skill {missing[0]}, which on_duty asks for. Give it to someone."
        )
