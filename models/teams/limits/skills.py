"""People's skills, matched to the site's queues and to the roles that must be on duty."""

from collections.abc import Collection, Sequence

from models.checks import InputError
from models.planning.queue_schedule import ONE_QUEUE
from models.work.team import Person, Team


def rows_of(person: Person, queues: Sequence[str], roles: Collection[str]) -> list[str]:
    """The queues and roles that someone counts toward. Naming no queue means every queue."""
    skills = {skill.casefold() for skill in person.skills}
    named = [queue for queue in queues if queue.casefold() in skills]
    return [*(named or queues), *(role for role in roles if role.casefold() in skills)]


def check_skills(team: Team, queues: Sequence[str], roles: Collection[str]) -> None:
    """Raise an `InputError` for a skill that matches nothing, or that is needed and nobody has."""
    listed = [queue for queue in queues if queue != ONE_QUEUE]
    known = {name.casefold() for name in (*listed, *roles)}
    for person in team.people:
        if unknown := [skill for skill in person.skills if skill.casefold() not in known]:
            choices = ", ".join([*listed, *roles])
            raise InputError(
                f"{person.name} has the skill {unknown[0]}, which is no queue and no role. "
                + (f"Those are: {choices}. " if choices else "")
                + f"To make it a role, add +staff.on_duty.{unknown[0]}=1, or =0 if none is needed."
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
