"""The library's messages, reworded for someone who sets config keys and not Python arguments."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from models import InputError

# An argument is called `<key of its node>.<argument>`, except where users set it by another name.
_SET_AS = {
    "absence.share": "absence",
    "arrivals.day_factors": "acr.day_factors",
    "arrivals.peaks": "ind.peaks",
    "dissatisfaction_cost": "cst",
    "feedback.strength": "feedback",
    "forecast_error.cv": "forecast_error",
    "goal.seconds": "service_level.seconds",
    "goal.share": "service_level.share",
    "mdl.costs.shortage_rule": "shortage_rule",
    "mdl.seconds": "service_level.seconds",
    "mdl.share": "service_level.share",
    "overhead_seconds": "overhead",
    "patience_minutes": "patience",
    "service.mean_minutes": "tim",
}

# The library's advice about other objects than the one at fault, as it is followed in a config.
_ADVICE = {
    "AutoForecast leaves": "forecast=auto leaves",
    "fit_to_hours=True": "tours=standard",
    "Use NearOptimal or Hedged": "Use mdl=7, 9, milp, cpsat or given",
    "the service's mean_minutes": "tim",
    "the week's hours": "week.hours",
    "the week's period_minutes": "week.period_minutes",
    "Use Exponential or Lognormal service times": "Give tim a number",
}


@contextmanager
def naming_config_keys(key: str = "") -> Iterator[None]:
    """Reword any `InputError` from building the node at `key`, by default the config's root."""
    try:
        yield
    except InputError as error:
        message = str(error)
        for argument in error.about:
            path = f"{key}.{argument}" if key else argument
            first_mention = rf"(?<![\w.]){re.escape(argument)}\b"
            message = re.sub(first_mention, _literal(_SET_AS.get(path, path)), message, count=1)
        error.args, error.about = (with_config_advice(message),), ()
        raise


def with_config_advice(text: str) -> str:
    """A message or a note of the library's, with its advice in terms of config keys."""
    for in_python, in_config in _ADVICE.items():
        text = text.replace(in_python, in_config)
    return text


def _literal(replacement: str) -> str:
    """A key may hold a user's name for a contract, in which `re.sub` must not read escapes."""
    return replacement.replace("\\", r"\\")
