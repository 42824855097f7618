"""tidy_files.py BUILD FILE...: runs clang-tidy on some files alone, though the build compiles many as one."""
import functools
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any


@functools.cache
def includes_of(file: Path) -> list[str]:
    return re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE) if file.exists() else []


def commands_by_source(build: Path) -> dict[Path, Any]:
    commands = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        for source in includes_of(unit) if unit.parent.name == "Unity" else [str(unit)]:
            if "/generated/" not in source:
                command = entry["command"].replace(str(unit), source)
                commands[Path(source).resolve()] = {**entry, "file": source, "command": command}
    return commands


def source_for(file: Path, sources: list[Path], root: Path) -> Path | None:
    """A header is checked through the nearest source that includes it, which is its own if it has one."""
    users = [*sources, *(path for folder in {source.parent for source in sources} for path in folder.glob("*.h"))]
    reached = [file]
    for header in reached:
        if header.with_suffix(".cpp") in sources:
            return header.with_suffix(".cpp")
        name = str(header.relative_to(root))
        reached += [user for user in users if user not in reached and name in includes_of(user)]
    return None


def main() -> int:
    commands = commands_by_source(Path(sys.argv[1]))
    chosen = {source_for(Path(name).resolve(), list(commands), Path.cwd().resolve()) for name in sys.argv[2:]}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "compile_commands.json").write_text(json.dumps([commands[source] for source in chosen if source]))
        return subprocess.call(["run-clang-tidy-19", "-quiet", "-p", folder, "-j", str(len(os.sched_getaffinity(0))),
                                "-config-file", ".clang-tidy", "-extra-arg=-Wno-unknown-warning-option"])


if __name__ == "__main__":
    sys.exit(main())
