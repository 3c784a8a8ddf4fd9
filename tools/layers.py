"""Checks the rules of docs/methods/architecture.md that a compiler cannot: what each folder may include and name."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Where a kind of cone may be named: its mathematics, its batch, the codecs, and both ends of a certificate.
KNOWS_KINDS = ("cones/", "ipm/cones/", "io/", "certify/ledger/", "verify/")
KIND = re.compile(r"\bConeKind::")
INCLUDE = re.compile(r'#include "(\w+)/')
MOST_LOOSE_FILES = 26


def library_folders() -> list[str]:
    """In the order in which they may use each other."""
    folders = re.findall(r"^add_subdirectory\((\w+)\)", (ROOT / "CMakeLists.txt").read_text(), re.MULTILINE)
    return [str(folder) for folder in folders]


def used_by(folder: str) -> set[str]:
    """What the folder's target declares, directly or not."""
    direct = set(re.findall(r"\bconecut_(\w+)", (ROOT / folder / "CMakeLists.txt").read_text())) - {folder}
    direct &= set(library_folders())
    return direct.union(*map(used_by, direct))


def faults_in(source: Path, allowed: set[str]) -> Iterator[str]:
    name = source.relative_to(ROOT).as_posix()
    for number, line in enumerate(source.read_text().splitlines(), 1):
        if KIND.search(line) and not name.startswith(KNOWS_KINDS):
            yield f"{name}:{number}: names a kind of cone; use ConeShape, or as_norm for second-order cones alone"
        if (include := INCLUDE.match(line)) and include[1] not in allowed:
            yield f"{name}:{number}: includes {include[1]}/, which its folder's target does not use"


def faults() -> Iterator[str]:
    for folder in library_folders():
        sources = sorted((ROOT / folder).rglob("*.?pp"))
        allowed = {"conecut", folder, *used_by(folder)}
        for source in sources:
            yield from faults_in(source, allowed)
        for parent in sorted({source.parent for source in sources}):
            if sum(source.parent == parent for source in sources) > MOST_LOOSE_FILES:
                yield f"{parent.relative_to(ROOT)}: has over {MOST_LOOSE_FILES} loose sources; give some a subfolder"


def main() -> int:
    found = list(faults())
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
