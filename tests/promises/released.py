"""The lists of what is released. Run as a program, it adds to them all that this checkout offers."""
import re
import sys
import tempfile
from pathlib import Path

import library_facts
import program_facts
import stored_files
from harness import BIN, ROOT
from running import HERE, output, serving

LISTS = HERE / "released"
API = LISTS / "api.binpb"


def survey(folder: Path, site: Path, prefix: Path) -> dict[str, set[str]]:
    """Today's facts, by the name of their list."""
    reports = set(program_facts.reports(folder))
    metrics = {fact for fact in reports if fact.startswith("metrics ")}
    with serving(folder, "--scene-store", "store", "--log-level", "error") as address:
        return {"flags": set(program_facts.flags()),
                "settings": set(program_facts.settings(address)),
                "buffers": set(program_facts.buffers(address)),
                "metrics": {fact.removeprefix("metrics ") for fact in metrics},
                "json": reports - metrics,
                "python": set(library_facts.python_names(site, address, folder)),
                "cpp": set(library_facts.cpp_names(prefix))}


def promised(name: str) -> set[str]:
    return set((LISTS / f"{name}.txt").read_text().splitlines())


def holds(promise: str, facts: set[str]) -> bool:
    if promise in facts:
        return True
    # A range may widen, and what took a setting may come to be there without it.
    if limits := re.fullmatch(r"(\S+) from (\S+) to (\S+)", promise):
        ranges = (fact.split()[2::2] for fact in facts if fact.startswith(f"{limits[1]} from "))
        return any(float(low) <= float(limits[2]) and float(limits[3]) <= float(high) for low, high in ranges)
    return re.sub(r"^(\w+) with \S+:", r"\1:", promise) in facts


def broken(name: str, facts: set[str]) -> list[str]:
    return [f"{name}.txt: {promise}" for promise in sorted(promised(name)) if not holds(promise, facts)]


def broken_api(protos: Path) -> list[str]:
    return output(HERE / "buf.sh", "breaking", protos, "--against", API, statuses=(0, 100)).splitlines()


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        lists = survey(folder, library_facts.install_python_package(folder), library_facts.install_cpp_library(folder))
    if problems := broken_api(ROOT / "proto") + [line for name in lists for line in broken(name, lists[name])]:
        sys.exit("\n".join(["Nothing was added, since these promises are broken:", *problems]))

    output(HERE / "buf.sh", "build", ROOT / "proto", "--exclude-source-info", "--output", API)
    for name, facts in lists.items():
        earlier = promised(name)
        (LISTS / f"{name}.txt").write_text("".join(f"{fact}\n" for fact in sorted(earlier | facts)))
        print(f"{name}.txt: {len(facts - earlier)} added")
    stored = stored_files.STORED / output(BIN / "farframe-server", "--version").strip()
    if not stored.exists():
        stored_files.write(stored)
        print(f"Wrote {stored}")


if __name__ == "__main__":
    main()
