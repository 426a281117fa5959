"""The code that a user's classes depend on, found by reading their source and never running it.

The unit is the top-level module or package. A package counts whole, which covers its relative
imports and any submodule that it loads by a computed name.
"""

import ast
import importlib.util
import os
import sys
import warnings
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from importlib import metadata
from importlib.machinery import PathFinder, all_suffixes
from pathlib import Path
from typing import NamedTuple

_IMPORT_FUNCTIONS = ("import_module", "__import__")


class Dependencies(NamedTuple):
    files: list[Path]  # the modules that no installer manages, and those of editable installs
    versions: list[str]  # of the installed distributions, like "pyvrp 0.11.0"


def dependencies_of(targets: Iterable[str], ignored: Collection[str] = ()) -> Dependencies:
    """Follow the imports from some dotted names, other than into the `ignored` packages.

    The search stops at the standard library, and at installed distributions.
    """
    waiting = {_top_level(target) for target in targets} - {*ignored}
    if waiting:
        importlib.invalidate_caches()
    installed_in = cache(_installed_in)
    seen = {*ignored}
    files: set[Path] = set()
    versions: set[str] = set()
    added_folders: set[Path] = set()
    while waiting:
        seen |= waiting
        places = [place for name in waiting for place in _locations(name, added_folders)]
        waiting = set()
        for place in places:
            if distributions := installed_in(place.parent).get(place.name):
                versions |= distributions
                continue
            for file in {*_module_files(place)} - files:
                files.add(file)
                tree = _syntax_tree(file)
                waiting |= {*map(_top_level, _imported_names(tree))} - seen
                if new_folders := {*_folders_added_to_path(tree, file)} - added_folders:
                    added_folders |= new_folders
                    waiting |= seen - {*ignored}  # which may be found in the new folders
    return Dependencies(sorted(files), sorted(versions))


def _top_level(dotted_name: str) -> str:
    return dotted_name.partition(".")[0]


def _locations(name: str, added_folders: Iterable[Path]) -> Iterator[Path]:
    """The files or folders that a top-level name may import, outside the standard library."""
    try:
        specs = [importlib.util.find_spec(name)]
    except (ImportError, ValueError):  # no module could have this name
        return
    specs += [PathFinder.find_spec(name, [str(folder)]) for folder in added_folders]
    for spec in filter(None, specs):
        origin = [spec.origin] if spec.has_location and spec.origin else []
        for place in map(Path, spec.submodule_search_locations or origin):
            if not (name in sys.stdlib_module_names and place.is_relative_to(sys.base_prefix)):
                yield place.resolve()


def _installed_in(folder: Path) -> dict[str, set[str]]:
    """The distributions that an installer put in a folder, by the name of each file or package."""
    owners = defaultdict(set)
    for distribution in metadata.distributions(path=[str(folder)]):
        record = distribution.read_text("RECORD") or ""  # a line for each file: path,hash,size
        label = f"{distribution.name} {distribution.version}"
        for line in record.splitlines():
            owners[line.partition(",")[0].partition("/")[0]].add(label)
    return owners


def _module_files(place: Path) -> Iterator[Path]:
    """A module's own file, or the source and the compiled extensions of a package."""
    if place.is_file():
        yield place
    for folder, subfolders, names in os.walk(place):
        subfolders[:] = [name for name in subfolders if not name.startswith((".", "__pycache__"))]
        modules = (Path(folder, name) for name in names if name.endswith(tuple(all_suffixes())))
        yield from filter(Path.is_file, modules)


def _syntax_tree(file: Path) -> ast.Module:
    """A file's syntax tree. It is empty if the file is no valid source, as importing will tell."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(file.read_bytes() if file.suffix == ".py" else "")
    except (OSError, SyntaxError, ValueError):
        return ast.parse("")


def _imported_names(tree: ast.Module) -> Iterator[str]:
    """The modules named by absolute imports at any depth, and by `import_module("name")`."""
    for node in ast.walk(tree):
        match node:
            case ast.Import(names=aliases):
                yield from (alias.name for alias in aliases)
            case ast.ImportFrom(module=str(name), level=0):
                yield name
            case ast.Call(func=function, args=[ast.Constant(value=str(name)), *_]):
                if ast.unparse(function).endswith(_IMPORT_FUNCTIONS):
                    yield name


def _folders_added_to_path(tree: ast.Module, file: Path) -> Iterator[Path]:
    """The folders that a module may add to `sys.path`, if it uses that at all.

    They are known only when it runs. So each string in it is tried as a path, from the working
    directory and from the module's folder and the two above. One folder too many does no harm.
    """
    nodes = list(ast.walk(tree))
    if any(isinstance(n, ast.Attribute) and ast.unparse(n) == "sys.path" for n in nodes):
        texts = {n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)}
        for base in Path.cwd(), *file.parents[:3]:
            folders = (base / text for text in {"", *texts})
            yield from (folder.resolve() for folder in filter(os.path.isdir, folders))
