#!/usr/bin/env python3
"""Measures `lidgpr import` at 100,000 and 1,000,000 rows, and how quickly it refuses too much.

Usage: python3 benches/import.py [BINARY], after `cargo build --release`. Prints one JSON line for each figure.
"""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

SIZES = (100_000, 1_000_000)
REPEATS = 3
# Ten times the rows may cost this many times as much, which leaves room for sorting.
GROWTH = 15
SECONDS = 10
MEGABYTES = 1_000
REFUSAL_SECONDS = 1


def height(x: float, y: float) -> float:
    return 100 + 20 * math.sin(x / 90) * math.cos(y / 130) + random.gauss(0, 1)


def points(count: int) -> Iterator[str]:
    yield "x,y,value"
    for _ in range(count):
        x, y = random.uniform(0, 1000), random.uniform(0, 1000)
        yield f"{x:.3f},{y:.3f},{height(x, y):.3f}"


def transect(count: int) -> Iterator[str]:
    """Points on one line, which are hard to triangulate."""
    yield "x,y,value"
    for place in range(count):
        yield f"{place},5,{height(1000 * place / count, 0):.3f}"


def logs(count: int) -> Iterator[str]:
    yield "agent,time,lon,lat,value"
    for row in range(count):
        x, y = random.uniform(0, 1000), random.uniform(0, 1000)
        moment = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(1_700_000_000 + row // 8))
        yield f"robot{row % 8},{moment},{10 + x / 1e3:.6f},{60 + y / 1e3:.6f},{height(x, y):.3f}"


def grid(count: int) -> Iterator[str]:
    yield f"ncols 1000\nnrows {count // 1000}\nxllcorner 0\nyllcorner 0\ncellsize 1"
    for y in range(count // 1000):
        yield " ".join(f"{height(x, y):.3f}" for x in range(1000))


def gpx(count: int) -> Iterator[str]:
    yield "<gpx><trk><trkseg>"
    for _ in range(count):
        x, y = random.uniform(0, 1000), random.uniform(0, 1000)
        yield f'<trkpt lat="{60 + y / 1e3:.6f}" lon="{10 + x / 1e3:.6f}"><ele>{height(x, y):.2f}</ele></trkpt>'
    yield "</trkseg></trk></gpx>"


def geojson(count: int) -> Iterator[str]:
    """Tightly written, so that a million points stay within the limit on a file."""
    yield '{"type":"FeatureCollection","features":['
    for place in range(count):
        x, y = random.uniform(0, 99), random.uniform(0, 80)
        point = f'"geometry":{{"type":"Point","coordinates":[{x:.1f},{y:.1f}]}}'
        yield f'{"," if place else ""}{{"type":"Feature","properties":{{"v":{height(x, y):.0f}}},{point}}}'
    yield "]}"


def measure(binary: str, lines: Iterable[str], status: int = 0) -> tuple[float, float]:
    """The least wall time in seconds and peak memory in MB, of runs that must end with `status`."""
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "data.txt")
        # Line by line, as a child's peak memory starts from that of this process.
        with file.open("w") as out:
            out.writelines(line + "\n" for line in lines)
        for _ in range(REPEATS):
            start = time.perf_counter()
            child = subprocess.Popen([binary, "import", file], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
            _, ended, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
            notes = child.communicate()[1].decode()
            if os.waitstatus_to_exitcode(ended) != status or (status != 0 and "limit" not in notes):
                sys.exit(f"unexpected outcome: {notes}")
            runs.append((seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6))
    return min(run[0] for run in runs), min(run[1] for run in runs)


def report(what: str, measured: float, target: float) -> bool:
    met = measured <= target
    print(json.dumps({"what": what, "measured": round(measured, 2), "target": target, "met": met}), flush=True)
    return met


def scaling(binary: str, kind: Callable[[int], Iterator[str]]) -> Iterator[bool]:
    small, large = (measure(binary, kind(size)) for size in SIZES)
    for place, (unit, target) in enumerate([("seconds", SECONDS), ("MB", MEGABYTES)]):
        what = f"import {kind.__name__}, {unit}"
        yield report(f"{what} for {SIZES[0]:,}", small[place], target / 10)
        yield report(f"{what} for {SIZES[1]:,}", large[place], target)
        yield report(f"{what}, growth for ten times the size", large[place] / small[place], GROWTH)


def main() -> int:
    binary = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).parents[1] / "target/release/lidgpr")
    random.seed(1)
    met = [outcome for kind in (points, transect, logs, grid, gpx, geojson) for outcome in scaling(binary, kind)]
    for what, line, count in [("5,000,000 rows", "1.5,2.5,3.5", 5_000_000), ("200 MB", "1," * 499 + "1", 200_000)]:
        seconds, _ = measure(binary, (line for _ in range(count)), status=1)
        met.append(report(f"import, seconds to refuse {what}", seconds, REFUSAL_SECONDS))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
