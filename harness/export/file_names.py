"""People's names as the names of files."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

_RESERVED_NAMES = re.compile(r"con|prn|aux|nul|(?:com|lpt)\d", re.I)  # names that Windows reserves
_STEM_CHARACTERS = 48  # of up to four bytes each, within the usual limit of 255


def file_stems(names: Sequence[str]) -> list[str]:
    """A file name for each person's name, without its suffix, that is valid on every system.

    They stay distinct even on a file system that ignores letter case or how accents are encoded.
    """
    stems = [*map(_stem, names)]
    uses = Counter(map(_case_folded, stems))
    return [
        stem
        if uses[_case_folded(stem)] == 1 and stem and not _RESERVED_NAMES.fullmatch(stem)
        else f"{stem or 'employee'}+{hashlib.sha256(name.encode()).hexdigest()[:8]}"
        for name, stem in zip(names, stems, strict=True)
    ]


def _stem(name: str) -> str:
    """A name cut down to its letters and digits, of any script, with `-` and `_` between them."""
    kept = (
        char if char == "-" or unicodedata.category(char)[0] in "LMN" else " "
        for char in unicodedata.normalize("NFKC", name)
    )
    return "_".join("".join(kept).split())[:_STEM_CHARACTERS].strip("-_")


def _case_folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).upper().casefold()
