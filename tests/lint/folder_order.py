"""Holds every #include to the order of folders that docs/architecture.md states.

In a table there that is headed `Folder`, a row may use only the rows that its `Uses` column names, or, with no such
column, the rows above it. A row is a folder with all below it, a file, or `folder/*`: the files directly in a folder.
"""
import graphlib
import re
import sys
from collections import defaultdict
from pathlib import Path, PurePosixPath
from typing import Iterator

PAGE = "docs/architecture.md"
SOURCES = (".h", ".cpp", ".glsl", ".vert", ".frag", ".comp")
#: No row says which of a stage's folders comes first, but they may not use each other in circles.
STAGES = "render/passes/"

#: For each row, the rows that it may use.
Table = dict[str, set[str]]


def read_tables(page: str) -> Iterator[Table]:
    for text in re.findall(r"^\| Folder \|.*\n(?:\|.*\n)+", page, re.MULTILINE):
        heading, _, *rows = (line.split("|")[1:-1] for line in text.splitlines())
        table: Table = {}
        for cells in rows:
            uses = set(re.findall("`(.+?)`", cells[-1]) if heading[-1].strip() == "Uses" else table)
            table.update({name: uses | {name} for name in re.findall("`(.+?)`", cells[0])})
        yield table


def row_of(path: str, table: Table) -> str | None:
    beside = f"{PurePosixPath(path).parent}/*"
    rows = [row for row in table if row in (path, beside) or (row.endswith("/") and path.startswith(row))]
    return max(rows, key=len) if rows else None


def top_of(path: str) -> str:
    return path.partition("/")[0]


def problems(root: Path) -> Iterator[str]:
    tables = list(read_tables((root / PAGE).read_text()))
    if not tables:
        yield f"{PAGE} has no table of folders."
    rows = {row for table in tables for row in table}
    yield from (f"{PAGE} lists {row}, which is not there." for row in sorted(rows) if not any(root.glob(row)))

    effects: dict[str, set[str]] = defaultdict(set)
    for file in sorted(path for top in set(map(top_of, rows)) - {"tests"} for path in (root / top).rglob("*")):
        if file.suffix not in SOURCES or "node_modules" in file.parts:
            continue
        path = str(file.relative_to(root))
        includes = re.findall(r'^\s*#\s*include "(.+?)"', file.read_text(), re.MULTILINE)
        yield from (f"{path} includes {used}; write it from the project's root." for used in includes
                    if ".." in used or (file.parent / used).exists())
        for table in tables:
            if top_of(path) not in map(top_of, table):
                continue
            if (row := row_of(path, table)) is None:
                yield f"{path} is in no folder that {PAGE} lists."
                continue
            for used in includes:
                # The code that is generated from proto/ is included as farframe/v1/.
                if (other := row_of(re.sub("^farframe/", "proto/", used), table)) and other not in table[row]:
                    yield f"{path} includes {used}, but {row} may not use {other}."
        folder = str(PurePosixPath(path).parent)
        effects[folder] |= {str(PurePosixPath(used).parent) for used in includes if used.startswith(STAGES)} - {folder}

    try:
        graphlib.TopologicalSorter(effects).prepare()
    except graphlib.CycleError as error:
        yield f"These use each other in a circle: {', '.join(error.args[1][1:])}."


if __name__ == "__main__":
    sys.exit("\n".join(problems(Path(__file__).resolve().parents[2])) or None)
