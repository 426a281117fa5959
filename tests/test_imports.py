"""Imports run one way, among packages, folders and files, and a class's name means one thing."""

import ast
import sys
from collections import defaultdict
from functools import cache
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.support import ROOT

# A folder may import from the rows below its own, and from the modules at its package's top.
ROWS = {
    "analysis": ["cli", "report", "tables figures", "thompson", "statistics", "runs"],
    "harness": ["cli verify", "sweep inspection", "run", "export readers config", "tracking"],
    "models": [
        "plans",
        "wards",
        "teams",
        "approaches goals referee",
        "simulation",
        "planning",
        "queueing rostering",
        "demand work",
    ],
}


@cache
def statements(package):
    """Pairs of a module's dotted name, split, and an import or a class anywhere in it."""
    return [
        (file.relative_to(ROOT).with_suffix("").parts, node)
        for file in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(node, ast.Import | ast.ImportFrom | ast.ClassDef)
    ]


def imports(package):
    """Pairs of dotted names, split: a module, and something that it imports."""
    for module, node in statements(package):
        if not isinstance(node, ast.ClassDef):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from ((module, (prefix + alias.name).split(".")) for alias in node.names)


def file_of(name):
    """The file that a dotted name stands for, or that holds it."""
    path = ROOT.joinpath(*name)
    files = path.with_suffix(".py"), path / "__init__.py"
    # Some file systems would take the class `Week` for `week.py`.
    found = [file for file in files if file.is_file() and name[-1].islower()]
    return found[0].relative_to(ROOT).as_posix() if found else file_of(name[:-1])


def test_packages_import_one_way():
    outside = {name[0] for _, name in imports("models")} - sys.stdlib_module_names
    assert outside <= {"models", "lazy_loader", "numba", "numpy", "ortools", "scipy"}
    assert not [name for _, name in imports("harness") if name[0] == "analysis"]
    assert {name[1] for _, name in imports("analysis") if name[0] == "harness"} <= {
        "tracking",
        "console",
    }


@pytest.mark.parametrize("package", ROWS)
def test_folders_import_only_from_the_rows_below(package):
    depth = {name: row for row, names in enumerate(ROWS[package]) for name in names.split()}
    folders = {path.parent.name for path in (ROOT / package).glob("*/__init__.py")}
    assert folders <= set(depth)
    upward = [
        f"{'.'.join(module)} imports {'.'.join(name)}"
        for module, name in imports(package)
        if name[0] == package and name[1:] and name[1] in depth and module[1] != "__main__"
        if name[1] != module[1] and depth[name[1]] <= depth.get(module[1], len(depth))
    ]
    assert upward == []


@pytest.mark.parametrize("package", ROWS)
def test_no_files_import_each_other_in_a_circle(package):
    """Imports within functions, and those for type checking alone, count too."""
    imported = defaultdict(set)
    for module, name in imports(package):
        if name[0] == package:
            imported[file_of(module)].add(file_of(name))
    try:
        TopologicalSorter(imported).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


def test_the_models_do_not_import_through_their_public_names():
    """`models/__init__.py` imports on demand, which would hide a circle from the test above."""
    public = "models/__init__.py"
    ours = [(module, name) for module, name in imports("models") if name[0] == "models"]
    assert [module for module, name in ours if file_of(name) == public] == []


def test_no_class_name_stands_twice():
    modules = defaultdict(list)
    for package in ROWS:
        for module, node in statements(package):
            if isinstance(node, ast.ClassDef):
                modules[node.name.lstrip("_")].append(".".join(module))
    assert {name: places for name, places in modules.items() if len(places) > 1} == {}
