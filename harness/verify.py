"""`python -m harness.verify`: have the referee judge the rosters that were published."""

import csv
import hashlib
import math
import sys
import tarfile
from argparse import ArgumentParser
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from harness.console import run_program
from harness.readers.instances.nurses import NurseFile
from harness.readers.instances.retail import RetailFile
from harness.readers.instances.solution_xml import MAX_BYTES
from models import InputError, judge_roster
from models.wording import counted

ARCHIVE = "rosters.tar.bz2"  # as `analysis/report/publishing.py` writes it
FAMILIES: dict[str, type[RetailFile | NurseFile]] = {"retail": RetailFile, "nurses": NurseFile}
_NEEDED = "instance", "cost", "best_published", "instance_digest", "archived"

Row = Mapping[str, str]


def main(arguments: list[str]) -> int:
    """Print each fault and a count. The exit code is 1 if there is a fault."""
    parser = ArgumentParser(
        "python -m harness.verify",
        description="Check that each archived roster is legal, and costs what its CSV states.",
    )
    parser.add_argument("results", type=Path, help=f"the folder with the CSV files and {ARCHIVE}")
    parser.add_argument("instances", type=Path, nargs="+", help="folders of instances")
    parser.add_argument("--only", choices=FAMILIES, help="check one family's rosters")
    given = parser.parse_args(arguments)
    families = [given.only] if given.only else [*FAMILIES]
    rows, files = _archived_rows(given.results, families), _instance_files(given.instances)
    verified = failed = 0
    for name, content in _rosters(given.results / ARCHIVE):
        if given.only and not name.startswith(f"{given.only}/"):
            continue
        try:
            _check(name, content, rows.pop(name, None), files)
            verified += 1
        except InputError as error:
            print(f"{name}: {error}", flush=True)
            failed += 1
    for name in rows:
        print(f"{name}: The archive lacks it.")
    failed += len(rows)
    print(f"{counted(verified, 'roster')} legal at the stated cost, and {failed} not verified.")
    print("This is tourbench's referee, and not a benchmark's official verifier.")
    return int(bool(failed))


def _check(name: str, content: bytes, row: Row | None, files: Mapping[str, Path]) -> None:
    """Raises an `InputError` that says why a roster does not bear out its row."""
    if row is None:
        raise InputError("No CSV lists it as archived, or the archive has it twice.")
    if not (path := files.get(row["instance_digest"]) or files.get(row["instance"].casefold())):
        raise InputError(f"The instance {row['instance']} is in none of the folders.")
    family = FAMILIES[name.partition("/")[0]](str(path))
    verdict = judge_roster(family.instance(), family.read_solution("It", content))
    if breaches := verdict.breaches:
        raise InputError(f"It is illegal on {path}. The first of {len(breaches)}: {breaches[0]}")
    if not _states(row["cost"], verdict.cost):
        raise InputError(f"It costs {verdict.cost:.10g} on {path}, and not {row['cost']}.")
    if not _states(row["best_published"], family.known_costs().get("best_known", math.nan)):
        raise InputError(
            f"{path} is not known to have a published cost of {row['best_published']}."
        )


def _states(text: str, number: float) -> bool:
    try:
        return math.isclose(float(text), number, rel_tol=1e-9)
    except ValueError:
        return False


def _archived_rows(folder: Path, families: Sequence[str]) -> dict[str, Row]:
    """The rows whose rosters the archive should have, by their names there."""
    rows: dict[str, Row] = {}
    for family in families:
        if (path := folder / f"{family}.csv").exists():
            with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
                table = csv.DictReader(file, restval="")
                if missing := [name for name in _NEEDED if name not in (table.fieldnames or ())]:
                    raise InputError(f"{path} has no column {missing[0]}.")
                rows |= {f"{family}/{r['instance']}.xml": r for r in table if r["archived"] == "1"}
    if not rows:
        raise InputError(f"{folder} has no CSV of {' or '.join(families)} that lists a roster.")
    return rows


def _instance_files(folders: Sequence[Path]) -> dict[str, Path]:
    """Each instance under its name, and under its digest, which finds one that was renamed."""
    files = {}
    for path in sorted(path for folder in folders for path in folder.expanduser().iterdir()):
        if path.is_file() and any(family.reads(path) for family in FAMILIES.values()):
            digest = hashlib.sha256(path.read_bytes()).hexdigest()[:16]
            files[digest] = files[path.stem.casefold()] = path
    return files


def _rosters(path: Path) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file of the archive. Nothing is written to disk."""
    try:
        with tarfile.open(path) as archive:
            for member in archive:
                if member.size > MAX_BYTES:
                    raise InputError(f"{path} has {member.name}, which is too large for a roster.")
                if member.isfile() and (file := archive.extractfile(member)):
                    yield member.name, file.read()
    except (tarfile.TarError, EOFError, OSError) as error:
        raise InputError(f"{path} cannot be read as an archive: {error}") from error


if __name__ == "__main__":
    sys.exit(run_program(main, "Stopped."))
