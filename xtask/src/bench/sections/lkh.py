"""Times LKH on a table of whole distances, once for each line of input, and prints its length."""

import itertools
import json
import sys
import time
from importlib.metadata import version

import elkai

with open(sys.argv[1], encoding="utf-8") as file:
    transfers = json.load(file)

# Stops 2i and 2i + 1 are the ends of track i, and the last is the base. A toll on every transfer
# makes a short tour go from each end to the other.
stops = range(len(transfers))
toll = max(map(max, transfers))
costs = [[0 if a // 2 == b // 2 else transfers[a][b] + toll for b in stops] for a in stops]

print(f"elkai {version('elkai')}")
for _ in sys.stdin:
    start = time.perf_counter()
    tour = elkai.DistanceMatrix(costs).solve_tsp()
    seconds = time.perf_counter() - start
    steps = [(a, b) for a, b in itertools.pairwise(tour) if a // 2 != b // 2]
    if len(steps) != len(stops) // 2 + 1:
        sys.exit("LKH's tour leaves out a track")
    print(seconds, sum(transfers[a][b] for a, b in steps))
