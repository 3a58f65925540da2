"""Whether a long sitting wears the window out: solve, stop, edit and undo, over and over.

    python -m benchmarks.endurance [--rounds N] [--every N] [--example NAME]

Each round undoes all its steps, so that the history, which rightly holds every step, does not count as growth. Memory
is the process's resident size, where the system tells it. Counting Qt's objects itself leaves some 25 Python objects
behind, as wrappers. Needs a screen; `xvfb-run` gives one.
"""

import argparse
import gc
import mmap
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, QObject, QSettings, QTimer

from planner_app.document import commands
from planner_app.document.changes.writing import Entry
from planner_app.document.fields.sites import site_fields
from planner_app.document.selection import Selection
from planner_app.map.scene import scene_of
from planner_app.window import startup
from planner_app.window.actions import catalogue as actions
from planner_app.window.main_window import MainWindow
from planner_app.window.panels.drawer import TITLES
from resources.examples import EXAMPLES
from solver.exact.prover import forget_proofs
from solver.schedule.labelling import best_timing

PATIENCE = 300  # seconds, which must cover compiling
SOLVE_SECONDS = 60
STOP_AFTER = (0, 0.05, 0.4)  # seconds from the first plan; by the last, the proof has begun


class Census(NamedTuple):
    megabytes: float
    python_objects: int
    qt_objects: int
    threads: int


def wait_until(condition: Callable[[], object]) -> None:
    """In a real event loop, since only that frees what Qt deletes later."""
    deadline, loop, timer = time.monotonic() + PATIENCE, QEventLoop(), QTimer(interval=5)
    timer.timeout.connect(lambda: loop.quit() if condition() or time.monotonic() > deadline else None)
    timer.start()
    loop.exec()
    timer.stop()
    timer.timeout.disconnect()
    if time.monotonic() > deadline:
        raise TimeoutError("The window has stopped answering.")


def pause(seconds: float) -> None:
    until = time.monotonic() + seconds
    wait_until(lambda: time.monotonic() > until)


def play_round(window: MainWindow, number: int) -> None:
    document, worker = window.document, window.worker
    before = document.project
    window.drawer.turn_to(TITLES[number % (len(TITLES) - 1)])
    worker.start(SOLVE_SECONDS)
    wait_until(lambda: document.day.planned or not worker.running)
    pause(STOP_AFTER[number % len(STOP_AFTER)])
    window.menus.actions[actions.STOP].trigger()
    wait_until(lambda: not worker.running)
    day = document.day
    if not day.planned or day.broken:
        raise RuntimeError(f"Round {number + 1} gave no valid plan.")
    site = day.scenario.sites[number % len(day.scenario.sites)]
    name = next(field for field in site_fields(day) if field.label == "Name")
    document.select(Selection(site=site.id))
    commands.write(document, "sites", [Entry(site.id, name, f"Round {number + 1}")])
    pause(0)
    document.select(Selection(tour=number % len(day.tours)))
    commands.dissolve_tour(document, number % len(day.tours))
    pause(0)
    for _ in range(3):
        window.menus.actions[actions.UNDO].trigger()
    if document.project is not before:
        raise RuntimeError(f"Undoing round {number + 1} did not bring the day back.")


def settle(window: MainWindow) -> None:
    """Lets go of all that is kept on purpose and within a limit. Its size is a matter of timing, and hides a leak."""
    document = window.document
    document.history.clear()
    for title in TITLES:  # a panel keeps the day that it last showed
        window.drawer.turn_to(title)
        pause(0)
    for selection in (Selection(site=document.day.scenario.sites[0].id), Selection()):
        document.select(selection)
        pause(0)
    pause(0.5)  # for the work that follows an edit
    best_timing.cache_clear()
    scene_of.cache_clear()
    forget_proofs()


def census(window: MainWindow) -> Census:
    settle(window)
    gc.collect()
    figures = Path("/proc/self/statm")
    pages = int(figures.read_text().split()[1]) if figures.exists() else 0
    parts = len(window.findChildren(QObject))
    return Census(pages * mmap.PAGESIZE / 2**20, len(gc.get_objects()), parts, threading.active_count())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rounds", type=int, default=200)
    parser.add_argument("--every", type=int, default=25, help="rounds between two lines of figures [25]")
    parser.add_argument("--example", choices=EXAMPLES, default="milk")
    options, errors = parser.parse_args(), []
    sys.excepthook = lambda kind, error, trace: errors.append(error)  # Qt would print it, and go on
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        startup.create_application()
        window = startup.open_window(None, options.example)
        window.files.finish()
        print(f"{'Round':>6}{'MB':>8}{'Python objects':>16}{'Qt objects':>12}{'Threads':>9}")
        try:
            for number in range(options.rounds):
                play_round(window, number)
                if errors:
                    raise errors[0]
                if (number + 1) % options.every == 0:
                    print("{:>6}{:>8.1f}{:>16,}{:>12,}{:>9}".format(number + 1, *census(window)), flush=True)
        finally:
            sys.excepthook = sys.__excepthook__
            window.worker.finish()
            window.document.history.setClean()
            window.close()


if __name__ == "__main__":
    main()
