"""The package is a guest in its process."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import sweepguard
from conftest import GOAL, GOAL_FLAGS, INSTALLED, PARK, command, run, run_script

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc, or forks")

# Enough walls for every parallel stage, without shapely or NumPy and their own threads.
PRELUDE = """
import multiprocessing, os, signal, sys, threading, time
import sweepguard

def ring(x, y, side):
    return [(x, y), (x + side, y + 1), (x + side, y + side), (x, y + side), (x, y)]

holes = [ring(10 * x + y / 50 + 2, 10 * y + 3, 4) for x in range(50) for y in range(50)]
orchard = {"type": "Polygon", "coordinates": [ring(0, 0, 510), *holes]}

def robots(_=None):
    return sweepguard.plan(orchard, sensor="disc:2", probability=1).robots

def for_minutes(progress):
    sweepguard.tradeoff(orchard, sensor="exp:0.5", from_=1, to=99_000, step=1, progress=progress)

def threads():
    return len(os.listdir("/proc/self/task"))

def wait_for_one_thread():
    while threads() > 1:
        time.sleep(0.01)
"""


def test_progress_comes_in_order_on_the_calling_thread(field):
    calls = []

    def progress(*report):
        calls.append((threading.get_ident(), *report))

    sweepguard.plan(field, **GOAL, angle="best", progress=progress)
    assert {call[0] for call in calls} == {threading.get_ident()}
    assert calls[0][1:] == ("Reading the map", 0, 0)
    angles = [call[2:] for call in calls if call[1] == "Trying angles"]
    assert angles == sorted(angles)
    assert angles[-1][0] == angles[-1][1] > 180


def test_an_exception_in_the_callback_stops_the_call():
    plan = sweepguard.plan(PARK, sensor="disc:0.05", probability=1)
    Path("routes.csv").write_text("old")

    def progress(stage, done, total):
        if stage.startswith("Writing") and done:
            raise LookupError

    with pytest.raises(LookupError):
        plan.write("routes.csv", progress=progress)
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"routes.csv": "old"}


@on_linux
def test_other_threads_run_during_a_call_and_ctrl_c_stops_it():
    script = """
def interrupt():
    time.sleep(1)
    os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt).start()
try:
    for_minutes(None)
except KeyboardInterrupt:
    wait_for_one_thread()
    print("stopped", robots() > 0)
"""
    assert run_script(PRELUDE + script) == "stopped True\n"


@on_linux
def test_a_forked_child_plans_too():
    script = """
expected = robots()
wait_for_one_thread()
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(robots, range(4)) == [expected] * 4)
"""
    assert run_script(PRELUDE + script) == "True\n"


@on_linux
def test_calls_leave_no_thread_no_signal_handler_and_no_import():
    script = f"""
def handled():
    return [line for line in open_status() if line.startswith(("SigCgt", "SigIgn"))]

def open_status():
    with open("/proc/self/status") as status:
        return status.readlines()

# The C library sets up its own signals with the first thread.
threading.Thread(target=int).start()
before = handled(), signal.getsignal(signal.SIGINT)
plan = sweepguard.plan({str(PARK)!r}, sensor="disc:30", probability=1, redeploy=True, speed=2)
for end in ("svg", "html", "sweep"):
    plan.write("plan." + end)
assert sweepguard.verify("plan.sweep") and str(plan) and robots()
del plan
wait_for_one_thread()
print((handled(), signal.getsignal(signal.SIGINT)) == before)
print({{"shapely", "geopandas"}} & sys.modules.keys())
"""
    assert run_script(PRELUDE + script) == "True\nset()\n"


def test_threads_may_share_a_plan(field):
    plan = sweepguard.plan(field, **GOAL, redeploy=True)
    with ThreadPoolExecutor(4) as pool:
        files = pool.map(lambda number: plan.write(f"{number}.csv")[0].read_text(), range(8))
    assert len(set(files)) == 1


@pytest.mark.parametrize("program", [[INSTALLED], [sys.executable, "-m", "sweepguard"]])
def test_the_wheel_installs_the_command(program):
    def outcome(*arguments):
        done = run(*program, *arguments)
        return done.returncode, done.stdout

    assert outcome("--version") == (0, f"sweepguard {sweepguard.__version__}\n")
    assert outcome("plan", PARK, *GOAL_FLAGS) == (0, command("plan", PARK, *GOAL_FLAGS))
    assert outcome("plan", PARK, *GOAL_FLAGS, "--robots", "1") == (1, "")
    assert outcome("plan", "--no-such-flag") == (2, "")
