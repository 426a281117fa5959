"""The text files of Curtois and Qu's benchmarks: lines of cells, under `SECTION_` headings."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from harness.readers.tables.content import as_utf8, unpack
from models import InputError

SAMPLES = Path(__file__).with_name("samples")
MAX_BYTES, MAX_LINES, MAX_ID_LENGTH = 50_000_000, 1_000_000, 100

Lines = list[tuple[int, list[str]]]  # each line's number and cells


def headings_in(path: Path) -> set[str]:
    """The names of a file's sections, without reading what they hold."""
    with path.open("rb") as file:
        content = file.read(MAX_BYTES).replace(b"\0", b"").upper()  # in UTF-16 too
    return {name.decode() for name in re.findall(rb"SECTION_([A-Z_]+)", content)}


@contextmanager
def lines_of(path: Path, max_bytes: int = MAX_BYTES) -> Iterator[list[str]]:
    """A file's lines. An `InputError` that is raised over them gains the file's name."""
    try:
        text = as_utf8(unpack(path, max_bytes), None)[0].decode("utf-8-sig")
        if text.count("\n") > MAX_LINES:
            raise InputError(f"It is over the limit of {MAX_LINES:,} lines.")
        yield text.split("\n")
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def sections_of(
    lines: Iterable[str],
    cells_of: Callable[[str], list[str]],
    required: Collection[str],
    optional: Collection[str] = (),
) -> dict[str, Lines]:
    """The lines of each section that have any cells. Those above the first heading are a title."""
    sections: dict[str, Lines] = {name: [] for name in optional}
    known, own, unknown = {*required, *optional}, Lines(), ""
    for number, line in enumerate(lines, start=1):
        with at_line(number):
            cells = cells_of(line)
        if not cells:
            continue
        name = cells[0].upper().partition("SECTION_")[2]
        if cells[0].upper().startswith("SECTION_") and (name in known or not any(cells[1:])):
            own = sections.setdefault(name, [])
            if name not in known:
                unknown = unknown or f"Line {number} starts a SECTION_{name:.50}"
        else:
            own.append((number, cells))
    if missing := [name for name in required if name not in sections]:
        raise InputError(f"It is not an instance of this kind: it has no SECTION_{missing[0]}.")
    if unknown:
        raise InputError(f"{unknown}, whose rules these instances do not have.")
    return sections


def only_number(sections: Mapping[str, Lines], name: str, most: int) -> int:
    text = " ".join(cell for _, cells in sections[name] for cell in cells if cell)
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= most):
        where = f", at line {sections[name][-1][0]}" if sections[name] else ""
        raise InputError(f"SECTION_{name} must hold one whole number from 1 to {most}{where}.")
    return int(text)


def check_sizes(*sizes: tuple[str, int, int]) -> None:
    """Each is what is counted, how many the file has, and the limit."""
    for what, size, limit in sizes:
        if not 0 < size <= limit:
            raise InputError(f"Its {what} must be from 1 to {limit:,}, not {size:,}.")


@contextmanager
def at_line(number: int, wanted: str = "") -> Iterator[None]:
    """Blame a `ValueError` on a line. What the line must give is `wanted`, or the error's text."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"Line {number} must give {wanted or error}.") from error


def require(condition: bool, wanted: str = "") -> None:
    if not condition:
        raise ValueError(wanted)
