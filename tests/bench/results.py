"""Collects figures, and lays them out as Markdown."""
import operator
import statistics
import sys
from dataclasses import dataclass, field
from typing import Any, Iterable, Sequence

COMPARISONS = {"at least": operator.ge, "under": operator.lt, "at most": operator.le}


def figure(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def median_of(runs: list[Any], *keys: str) -> float:
    """Of one figure in several outputs of `farframe bench`."""
    for key in keys:
        runs = [run[key] for run in runs]
    return float(statistics.median(runs))


@dataclass
class Results:
    rows: list[list[str]] = field(default_factory=list)
    #: Outputs of `farframe bench`, by the name of their column.
    profiles: dict[str, list[Any]] = field(default_factory=dict)
    #: What ran, and on what.
    contestants: set[str] = field(default_factory=set)
    appendices: dict[str, str] = field(default_factory=dict)
    failed: bool = False

    def judge(self, work: str, measured: str, value: float, unit: str, comparison: str, target: float) -> None:
        verdict = "met" if COMPARISONS[comparison](value, target) else "**missed**"
        self._add([work, measured, figure(value) + unit, f"{comparison} {target:g}{unit}", verdict])

    def note(self, work: str, measured: str, result: str) -> None:
        self._add([work, measured, result, "", ""])

    def fail(self, work: str, reason: str) -> None:
        self.failed = True
        self._add([work, reason, "", "", "**not measured**"])

    def _add(self, row: list[str]) -> None:
        self.rows.append(row)
        print("  " + "; ".join(filter(None, row)), file=sys.stderr)

    def markdown(self) -> str:
        parts = ["".join(f"- {line}\n" for line in sorted(self.contestants)),
                 table(["Work", "Measured", "Result", "Target", ""], self.rows)]
        if self.profiles:
            parts += ["## Milliseconds by stage and by pass\n", self._profile_table()]
        parts += [f"## {title}\n\n```\n{text.strip()}\n```\n" for title, text in self.appendices.items()]
        return "\n".join(parts)

    def _profile_table(self) -> str:
        columns = [self._profile(runs) for runs in self.profiles.values()]
        names: list[str] = []
        for column in columns:
            place = 0
            for name in column:
                if name not in names:
                    names.insert(place, name)
                place = names.index(name) + 1
        rows = [[name, *(f"{column[name]:.1f}" if name in column else "" for column in columns)] for name in names]
        return table(["", *self.profiles], rows)

    @staticmethod
    def _profile(runs: list[Any]) -> dict[str, float]:
        """The passes of one scope, such as bloom/down2, count as one."""
        times = {"**frame**": median_of(runs, "frame_ms")}
        times |= {f"*{stage}*": median_of(runs, "stages_ms", stage) for stage in runs[0]["stages_ms"]}
        for run in runs:
            for step in run["passes"]:
                scope = f"`{step['name'].partition('/')[0]}`"
                times[scope] = times.get(scope, 0) + step["gpu_ms"] / len(runs)
        return times
