"""What a user can say about their file. Whatever they leave out is detected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

from harness.readers.tables.durations import UNIT_MINUTES
from harness.timezones import zone_named
from models import InputError
from models.checks import check_choice, check_flag

_MARKS = {None: None, "point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class Settings:
    """The `arrivals.*` settings that say how to read a file. None means that it is detected."""

    path: str
    sheet: str | None = None
    encoding: str | None = None
    date: str | None = None
    time: str | None = None
    count: str | None = None
    service: str | None = None
    service_unit: str | None = None
    id: str | None = None
    date_format: str | None = None
    decimal: str | None = None
    timezone: str | None = None
    where: str | None = None
    wait: str | None = field(default=None, kw_only=True)
    abandoned: str | None = field(default=None, kw_only=True)
    agent: str | None = field(default=None, kw_only=True)
    service_level: str | None = field(default=None, kw_only=True)
    running_totals: bool | None = field(default=None, kw_only=True)
    queue: str | Sequence[str] | None = field(default=None, kw_only=True)
    join: Mapping[str, str] | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.service_unit is not None:
            check_choice("arrivals.service_unit", self.service_unit, UNIT_MINUTES)
        if self.decimal not in _MARKS:
            check_choice("arrivals.decimal", self.decimal, ("point", "comma"))
        if self.running_totals is not None:
            check_flag("arrivals.running_totals", self.running_totals)
        if self.join is not None and not isinstance(self.join, Mapping):
            raise InputError("arrivals.join takes pairs of queues, like {small:large,tiny:large}.")
        if self.join and self.queue is None:
            raise InputError("arrivals.join joins queues, so it needs arrivals.queue.")
        if self.timezone is not None:
            zone_named(self.timezone)

    @property
    def given(self) -> dict[str, object]:
        """The settings that are not left to be detected, apart from the path."""
        values = {field.name: getattr(self, field.name) for field in fields(Settings)[1:]}
        return {name: value for name, value in values.items() if value is not None}

    @property
    def decimal_mark(self) -> str | None:
        return _MARKS[self.decimal]

    @property
    def queue_counts(self) -> list[str]:
        """The columns that each count one queue's arrivals, if `queue` is a list of them."""
        is_a_list = isinstance(self.queue, Sequence) and not isinstance(self.queue, str)
        return list(dict.fromkeys(map(str, self.queue or ()))) if is_a_list else []

    @property
    def counts_by_column(self) -> bool:
        """False if the user set `count=none`, to say that each row is one customer."""
        return str(self.count).lower() != "none"

    @property
    def customer_id(self) -> str | None:
        """The columns whose shared values make several rows one customer, if any."""
        return None if str(self.id).lower() == "none" else self.id
