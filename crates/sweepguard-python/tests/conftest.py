"""Maps, and the command whose answers the package must give."""

import json
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import geopandas
import pytest
import shapely

ROOT = Path(__file__).resolve().parents[3]
FIXTURES = ROOT / "fixtures"
PARK = FIXTURES / "examples" / "park.geojson"
INSTALLED = Path(sysconfig.get_path("scripts")) / "sweepguard"
# The one that cargo built, if there is one, so that the wheel is not compared with itself.
COMMAND = os.environ.get("SWEEPGUARD", INSTALLED)
GOAL = {"sensor": "exp:0.05", "probability": 0.8}
GOAL_FLAGS = ["--sensor", "exp:0.05", "--probability", "0.8"]


def run(*arguments):
    words = [str(argument) for argument in arguments]
    return subprocess.run(words, capture_output=True, encoding="utf-8", check=False, timeout=120)


def command(*arguments):
    """What the command prints."""
    done = run(COMMAND, *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


def command_json(*arguments):
    return json.loads(command(*arguments, "--json"))


def answers(summary):
    """A summary without what differs from run to run."""
    return {key: summary[key] for key in summary.keys() - {"seconds", "files", "missions"}}


def run_script(source):
    """Runs Python in a process of its own, so that a hang or a crash fails only the test."""
    done = run(sys.executable, "-W", "error", "-c", source)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def field():
    """A planar field with a pond."""
    return shapely.box(0, 0, 200, 120) - shapely.Polygon([(60, 60), (90, 30), (120, 60), (90, 90)])


@pytest.fixture
def meadow():
    """Two named fields side by side in longitude and latitude, and a pond in the first."""
    boxes = [(8.0, 47.0, 8.002, 47.001), (8.002, 47.0, 8.003, 47.001)]
    boxes.append((8.0005, 47.0003, 8.001, 47.0006))
    names = {"name": ["West field", "East", "Pond"], "depth": [0.0, float("nan"), 2.0]}
    return geopandas.GeoDataFrame(names, geometry=[shapely.box(*box) for box in boxes], crs=4326)


@pytest.fixture
def west(meadow):
    return meadow.iloc[[0]]
