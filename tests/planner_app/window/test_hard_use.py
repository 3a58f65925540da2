"""The real window with the real solver, each time in a process of its own."""

import json
import os
import subprocess
import sys

import pytest

from benchmarks.generated import generated_day
from solver import Project, prepare, save

CLOSE_WHEN_BUSY = """
import json, subprocess, sys, threading
from PySide6.QtCore import QSettings, QTimer
from planner_app.window import app, preferences, startup
from planner_app.window.widgets import dialogs

day, settings, method, busy = sys.argv[1:]
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
preferences.set_solve_settings(preferences.SolveSettings(method, threads=2))
dialogs.ask_to_save = lambda *_: dialogs.Answer.Discard
children, guard = [], startup.guard

class Child(subprocess.Popen):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        children.append(self)

def is_busy():
    if busy == "compiling":
        return any(child.poll() is None for child in children)
    return any(thread.name.startswith(busy) for thread in threading.enumerate())

def solve_and_close(window):
    def look():
        if not window.worker.running and window.document.project.scenarios:
            window.worker.start(3600)  # far beyond the test's patience, so that waiting it out fails
        elif is_busy():
            timer.stop()
            window.close()

    guard(window)
    timer = QTimer(window, interval=20)
    timer.timeout.connect(look)
    timer.start()

subprocess.Popen, startup.guard = Child, solve_and_close
status = app.run(day)
left = [child.args for child in children if child.poll() is None] + [thread.name for thread in threading.enumerate()]
print(json.dumps([status, left]))
"""


def python(*arguments, **variables):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)], env=os.environ | variables, capture_output=True, text=True, timeout=200
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    return done.stdout


@pytest.mark.parametrize(("method", "busy"), [("search", "search"), ("exact", "proof"), ("auto", "compiling")])
def test_closing_a_busy_window_leaves_no_process_or_thread(tmp_path, method, busy):
    prepare("depot")
    save(Project((generated_day(80),)), tmp_path / "day.haul")
    cache = {"HAULPLAN_CACHE": str(tmp_path / "empty")} if busy == "compiling" else {}
    status, left = json.loads(python("-c", CLOSE_WHEN_BUSY, tmp_path / "day.haul", tmp_path, method, busy, **cache))
    assert (status, left) == (0, ["MainThread"])


def test_solving_stopping_editing_and_undoing_leave_nothing_behind():
    prepare("depot")
    table = python("-m", "benchmarks.endurance", "--rounds", "24", "--every", "12").replace(",", "")
    # The first rounds make each panel and editor.
    (_, _, objects, parts, threads), (last, _, objects_after, parts_after, threads_after) = (
        [float(figure) for figure in line.split()] for line in table.splitlines()[1:]
    )
    assert last == 24 and threads_after <= threads
    # Plans differ by some tens of objects. One that each round left behind would add some 900.
    assert parts_after <= parts + 5 and objects_after < objects + 300
