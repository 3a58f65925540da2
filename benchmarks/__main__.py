"""The benchmark runner: `python -m benchmarks solomon uchoa --peer`. Run nothing else on the machine meanwhile."""

import argparse
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

import msgspec

from benchmarks.generated import generated
from benchmarks.results import DayResult, day_line, set_line, variant_line
from benchmarks.runs import COLUMNS_ALONE, run_haulplan, run_peer
from benchmarks.sets import FOLDER, USUAL_SECONDS, BenchmarkDay, days_of, rounding_of, set_names
from benchmarks.variants import VARIANTS
from resources.examples import EXAMPLES, load_example
from solver import InputError, Scenario, load, prepare
from solver.solving import METHODS

GENERATED_SECONDS = 60


def main(arguments: list[str] | None = None) -> int:
    """Exit status 1 where one of our plans has a fault, and 2 where a set cannot be run."""
    parser = _parser()
    options = parser.parse_args(arguments)
    known = set_names(options.folder)
    for name in options.sets:
        if name not in (*known, "examples") and not generated(name):
            parser.error(f"no set {name!r} in {options.folder}. It has: {', '.join(known) or 'none'}")
    prepare()
    results: list[DayResult] = []
    status = 0
    for name in options.sets or known:
        try:
            for result, line in _run_set(name, options):
                print(line, flush=True)
                results.append(result)
                if options.json:
                    options.json.write_bytes(msgspec.json.encode(results))
        except InputError as error:
            print(f"{name}: {error}", file=sys.stderr)
            status = 2
        if own := [result for result in results if result.set == name]:
            print(set_line(own), flush=True)
    return 1 if any(result.faults for result in results) else status


def _run_set(name: str, options: argparse.Namespace) -> Iterator[tuple[DayResult, str]]:
    """Each result with its line. A variant's result belongs to a set of its own."""
    for day, scenario in _days(name, options):
        result = _run_day(day, scenario, options, options.peer)
        yield result, day_line(result)
        for variant in VARIANTS[options.variants](scenario) if options.variants else ():
            copy = BenchmarkDay(f"{name} {variant.label}", f"  {variant.label}", day.path, day.seconds, None, None)
            other = _run_day(copy, variant.scenario, options, with_peer=False)
            yield other, variant_line(result, other, variant.freedom)


def _run_day(day: BenchmarkDay, scenario: Scenario, options: argparse.Namespace, with_peer: bool) -> DayResult:
    seconds, seeds = options.seconds or day.seconds, range(options.seeds)
    bound = day.lower_bound and day.lower_bound - rounding_of(day.set)
    runs = [run_haulplan(scenario, seconds, seed, options.threads, bound, options.method) for seed in seeds]
    peer = [run_peer(scenario, seconds, seed, options.threads, bound) for seed in seeds if with_peer]
    return DayResult(day.set, day.name, seconds, day.best_known, tuple(runs), tuple(filter(None, peer)))


def _days(name: str, options: argparse.Namespace) -> Iterator[tuple[BenchmarkDay, Scenario]]:
    if scenario := generated(name):
        yield BenchmarkDay(name, scenario.name, Path(), GENERATED_SECONDS, None, None), scenario
        return
    if name == "examples":
        for example in (each for each in EXAMPLES if any(fnmatchcase(each, wanted) for wanted in options.days)):
            for scenario in load_example(example).scenarios:
                yield BenchmarkDay(name, f"{example}: {scenario.name}", Path(), USUAL_SECONDS, None, None), scenario
        return
    days = [day for day in days_of(options.folder, name) if any(fnmatchcase(day.name, each) for each in options.days)]
    for day in days[:: max(1, options.every)]:
        yield day, load(day.path).scenarios[0]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add(
        "sets",
        nargs="*",
        metavar="SET",
        help="a set, `examples`, or a made-up day such as depot-6000 or cross-dock-2000",
    )
    add("--days", nargs="+", default=["*"], metavar="PATTERN", help="only these days, such as 'R1*'")
    add("--every", type=int, default=1, metavar="N", help="only every Nth of those days")
    add("--method", choices=(*METHODS, COLUMNS_ALONE), default="auto", help="(default: auto)")
    add("--seconds", type=float, help="for each run (default: the set's own limit)")
    add("--seeds", type=int, default=1, metavar="N", help="runs on each day (default: 1)")
    add("--threads", type=int, default=2, metavar="N", help="(default: 2)")
    add(
        "--peer", action="store_true", help="also run PyVRP, or VROOM on days with breaks; needs the extra `benchmarks`"
    )
    add("--variants", choices=VARIANTS, help="also run each day in the other networks, or with other freedoms")
    add("--json", type=Path, metavar="FILE", help="write every run's figures here")
    add("--folder", type=Path, default=FOLDER, help="where the sets are (default: ../shared/benchmarks)")
    return parser


if __name__ == "__main__":
    sys.exit(main())
