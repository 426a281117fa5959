"""What the benchmarks' solutions share: XML with an `Employee` element for each person."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement
from xml.parsers import expat

from harness.readers.tables.content import unpack
from models import InputError

MAX_BYTES = 50_000_000
MAX_TAGS = 2_500_000  # the largest instance's solution has fewer, even with stays of an hour


def read_shifts(
    path: str,
    names: Iterable[str],
    tag: str,
    take: Callable[[int, Element], None],
    content: bytes | None = None,
) -> None:
    """Call `take` with a person's place among the names and each of their elements with the tag.

    The file is read unless its `content` is given.
    Raises an `InputError` that names the file and the line, also for a `ValueError` from `take`.
    """
    places = {name: place for place, name in enumerate(names)}
    element = None  # the one being read
    try:
        data = unpack(Path(path).expanduser(), MAX_BYTES) if content is None else content
        _check_size(data)
        root = ElementTree.fromstring(data)
        for node in root.iter():
            node.tag = node.tag.rpartition("}")[2]  # without any namespace
        if not (employees := list(root.iter("Employee"))):
            raise InputError("it has no Employee")
        unread = dict.fromkeys(root.iter(tag))
        for employee in employees:
            element = employee
            if (name := employee.get("ID", "").strip()) not in places:
                raise InputError(f"the instance has no employee '{name:.100}'")
            if len(list(employee.iter("Employee"))) > 1:
                raise InputError(f"employee {name} has another inside")
            for element in employee.iter(tag):
                take(places[name], element)
                del unread[element]
        if (element := next(iter(unread), None)) is not None:
            raise InputError(f"each {tag} must be inside an Employee")
    except (ElementTree.ParseError, ValueError, LookupError) as error:  # the last: of an encoding
        where = "" if element is None else f", at line {_line_of(element, root, data)}"
        fault = str(error).rstrip(".")
        raise InputError(f"{path} cannot be read as a solution{where}: {fault:.300}.") from error


def number_in(element: Element, tag: str) -> int:
    if not re.fullmatch(r"\+?\d{1,9}|-0", text := text_in(element, tag)):
        raise InputError(f"each {tag} must be a whole number of 1 to 9 digits, not '{text:.30}'")
    return int(text)


def text_in(element: Element, tag: str) -> str:
    if len(children := element.findall(tag)) > 1:
        raise InputError(f"it gives {len(children)} of {tag}, where one is needed")
    return (children[0].text or "").strip() if children else ""


def add_children(parent: Element, **children: object) -> None:
    for tag, value in children.items():
        SubElement(parent, tag).text = str(value)


def as_text(root: Element) -> str:
    ElementTree.indent(root)
    return ElementTree.tostring(root, "unicode") + "\n"


def _check_size(content: bytes) -> None:
    """Refuse XML whose tree could fill the memory."""
    if content.count(b"<") > MAX_TAGS:
        raise InputError(f"it is over the limit of {MAX_TAGS:,} tags")
    if re.search(rb"<!(ENTITY|ATTLIST)", content.replace(b"\0", b"")):  # in UTF-16 too
        raise InputError("it declares entities or attributes, which a solution has no use for")


def _line_of(element: Element, root: Element, content: bytes) -> int:
    """The line on which an element starts. A tree does not keep that, so this parses again."""
    parser, lines = expat.ParserCreate(), []
    parser.StartElementHandler = lambda *_: lines.append(parser.CurrentLineNumber)
    parser.Parse(content, True)
    return lines[list(root.iter()).index(element)]
