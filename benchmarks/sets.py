"""The benchmark sets: their days, time limits and reference costs. The solver never sees a reference."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "benchmarks"

# Seconds for each day, by a pattern for its `set/name`.
_SECONDS = {
    1: r"(tiny|hours)-.*",
    20: r"(ortec|multi-trip|site-dependent)/.*",
    30: r"(uchoa|chao|lin|two-echelon-4|dellaert|sartori|multi-depot|prizes|trips|region)/.*|groupage/groupage-400-.",
    60: r"(homberger|homberger-long|mixed-fleet|arnold|two-echelon-5)/.*|wen/[12]\d\d.|ltl/ltl-200-.",
}
USUAL_SECONDS = 10


class BenchmarkDay(NamedTuple):
    set: str
    name: str
    path: Path
    seconds: float
    best_known: float | None
    lower_bound: float | None


def rounding_of(name: str) -> float:
    """By how much a set's published costs may be off. Those of `santos` and `wen` have only one decimal."""
    return 0.25 if name.startswith("santos") else 0.1 if name == "wen" else 0.01


def set_names(folder: Path) -> list[str]:
    return sorted({path.parent.name for path in folder.glob("*/*.haul")} - {"originals"})


def days_of(folder: Path, name: str) -> list[BenchmarkDay]:
    with (folder / "reference.csv").open(encoding="utf-8", newline="") as file:
        rows = {row["name"]: row for row in csv.DictReader(file) if row["set"] == name}

    def figure(day: str, column: str) -> float | None:
        text = rows.get(day, {}).get(column)
        return float(text) if text else None

    return [
        BenchmarkDay(
            name,
            path.stem,
            path,
            _seconds_for(f"{name}/{path.stem}"),
            figure(path.stem, "best_known"),
            figure(path.stem, "lower_bound"),
        )
        for path in sorted((folder / name).glob("*.haul"))
    ]


def _seconds_for(day: str) -> float:
    return next((seconds for seconds, pattern in _SECONDS.items() if re.fullmatch(pattern, day)), USUAL_SECONDS)
