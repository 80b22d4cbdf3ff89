"""Times `sweepguard.plan` on a shapely geometry, once for each line of input."""

import sys
import time

import shapely
import sweepguard

with open(sys.argv[1], encoding="utf-8") as file:
    geometry = shapely.from_wkt(file.read())

print(f"Python {sys.version.split()[0]} with shapely {shapely.__version__}")
for _ in sys.stdin:
    start = time.perf_counter()
    # The plan is freed before the clock stops, as the command's memory is.
    robots = sweepguard.plan(geometry, sensor="exp:0.05", probability=0.8).robots
    print(time.perf_counter() - start, robots)
