#!/usr/bin/python3
"""Measures Farframe against its targets, and beside VTK and three.js. Prints Markdown."""
import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness
import views
from camera_rows import CAMERA_ROWS
from heavy_rows import EDGE_ROWS, HEAVY_ROWS
from programs import Farframe
from results import Results
from rows import ROWS, Bench
from web_rows import WEB_ROWS

USUAL_ROWS = ROWS | CAMERA_ROWS | WEB_ROWS | HEAVY_ROWS
ALL_ROWS = USUAL_ROWS | EDGE_ROWS


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__,
                                     epilog="Exits with 1 if a row could not be measured; a missed target is no error.")
    parser.add_argument("rows", nargs="*", metavar="ROW",
                        help=f"any of: {', '.join(USUAL_ROWS)} (the default); and {', '.join(EDGE_ROWS)}")
    parser.add_argument("--seconds", type=float, default=1, help="how long one turn measures for (default 1)")
    parser.add_argument("--rounds", type=int, default=2, help="the turns that each contestant has (default 2)")
    parser.add_argument("--share", type=float, default=1, help="scales the heavy scenes down, for a trial (default 1)")
    parser.add_argument("--out", type=Path, default=harness.ROOT / "out" / "bench",
                        help="gets results.md and the pictures (default out/bench)")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(ALL_ROWS):
        parser.error(f"there is no row {min(unknown)!r}; choose from {', '.join(ALL_ROWS)}.")
    if not (options.seconds > 0 and options.rounds > 0 and options.share > 0):
        parser.error("--seconds, --rounds and --share must be above 0.")
    if not views.SKY.exists():
        parser.error(f"the scenes are not in {views.SCENES}; set FARFRAME_SHARED to the folder that holds scenes/.")
    return options


def main() -> int:
    options = parse_arguments()
    options.out.mkdir(parents=True, exist_ok=True)
    os.environ.pop("FARFRAME_VALIDATION", None)
    results = Results()
    start = time.monotonic()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, Farframe() as farframe:
        info = farframe.json("info")
        results.contestants.add(f"Farframe {info['version']} on {info['device']['name']} with {info['encoder']}, "
                                f"{len(os.sched_getaffinity(0))} cores")
        bench = Bench(farframe, results, Path(scratch), options.out, options.seconds, options.rounds, options.share)
        for name in options.rows or USUAL_ROWS:
            print(f"{name}, from {time.monotonic() - start:.0f} s on", file=sys.stderr)
            try:
                with bench.attempt(name):
                    ALL_ROWS[name](bench)
            except (OSError, subprocess.TimeoutExpired) as problem:
                results.fail(name, str(problem))
            (options.out / "results.md").write_text(results.markdown())
    print(f"That took {time.monotonic() - start:.0f} s. The table and the pictures are in {options.out}.\n",
          file=sys.stderr)
    print(results.markdown(), end="")
    return 1 if results.failed else 0


if __name__ == "__main__":
    sys.exit(main())
