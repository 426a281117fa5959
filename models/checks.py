"""The errors that users see, and the checks that raise them."""

import math
from collections.abc import Collection, Sequence
from numbers import Integral, Real

from models.wording import counted

MOST_BREACHES = 5  # that an error lists


class InputError(ValueError):
    """A mistake in an argument or a file.

    Parameters
    ----------
    *args
        The message, which names the cause and, if it can, the fix.
    about
        The arguments that the message names, so that a caller whose users know them by other
        names can reword it.
    """

    def __init__(self, *args: object, about: Collection[str] = ()) -> None:
        super().__init__(*args)
        self.about = tuple(about)


class CannotSolve(InputError):
    """An approach is not installed, or cannot take an instance. A sweep skips the run.

    Parameters
    ----------
    *args
        The reason, as a clause like "it needs a queue".
    about
        As for `InputError`.
    """


class NoSolution(InputError):
    """An approach found no legal schedule, in its time or at all. The run is tracked as such.

    Parameters
    ----------
    *args
        A message, which may say why.
    about
        As for `InputError`.
    """


class IllegalSchedule(Exception):
    """A solver returned a schedule or a roster that breaks its instance's rules.

    Parameters
    ----------
    breaches
        A sentence for each rule that is broken.
    """

    def __init__(self, breaches: Sequence[str]) -> None:
        super().__init__(breaches)
        self.breaches = breaches

    def __str__(self) -> str:
        rest = len(self.breaches) - MOST_BREACHES
        more = [f"And {counted(rest, 'more rule')}."] * (rest > 0)
        return " ".join(["The schedule is illegal.", *self.breaches[:MOST_BREACHES], *more])


def check_number(
    name: str,
    value: object,
    *,
    above: float | None = None,
    least: float | None = None,
    below: float | None = None,
    whole: bool = False,
) -> None:
    """Raise an `InputError` about `name` unless the value is a finite number within the limits."""
    if isinstance(value, Integral if whole else Real) and not isinstance(value, bool):
        number = float(value)
        if (
            math.isfinite(number)
            and (above is None or number > above)
            and (least is None or number >= least)
            and (below is None or number < below)
        ):
            return
    limits = {"above": above, "of at least": least, "below": below}
    wanted = " and".join(f" {word} {at:g}" for word, at in limits.items() if at is not None)
    raise _refusal(name, f"a {'whole ' * whole}number{wanted}", value)


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    """Raise an `InputError` about `name` unless the value is one of the choices."""
    if value not in list(choices):
        raise _refusal(name, f"one of {', '.join(map(str, choices))}", value)


def check_flag(name: str, value: object) -> None:
    """Raise an `InputError` about `name` unless the value is a bool: any word counts as true."""
    if not isinstance(value, bool):
        raise _refusal(name, "true or false", value)


def _refusal(name: str, wanted: str, value: object) -> InputError:
    """The error for a failed check. `name` is an argument, an item like `days[2]`, or a phrase."""
    argument = name.partition("[")[0]
    about = [argument] if argument.isidentifier() else []
    return InputError(f"{name} must be {wanted}, not {value!r}.", about=about)
