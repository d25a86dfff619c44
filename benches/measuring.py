"""Running the engine, timing it, and turning repeated measurements into one row of the table."""

import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from peers.team import Scenario

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = range(int(os.environ.get("BENCH_ROUNDS", 5)))
PROFILE = os.environ.get("BENCH_PROFILE", "release")

T = TypeVar("T")


@dataclass
class Row:
    what: str
    measured: str
    # What it must reach, if anything, and whether it does.
    target: str = ""
    met: bool | None = None


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def with_spread(values: Sequence[float], unit: str, note: str = "") -> str:
    """The median of the rounds, then their range."""
    low, high = figure(min(values)), figure(max(values))
    asides = "; ".join(aside for aside in [f"{low}–{high}" if low != high else "", note] if aside)
    return f"{figure(float(np.median(values)))}{unit}" + (f" ({asides})" if asides else "")


def median_row(what: str, values: Sequence[float], unit: str, note: str = "") -> Row:
    return Row(what, with_spread(values, unit, note))


def speed_up(what: str, rounds: Sequence[tuple[float, float]], floor: float | None = None) -> Row:
    """Each round has our milliseconds and then the other side's."""
    ratios = [theirs / ours for ours, theirs in rounds]
    ours, theirs = np.median(rounds, axis=0)
    measured = with_spread(ratios, "×", f"{figure(ours)} ms against {figure(theirs)} ms")
    if floor is None:
        return Row(what, measured)
    return Row(what, measured, f"≥ {floor:g}×", bool(np.median(ratios) >= floor))


@cache
def programs() -> dict[str, str]:
    """Builds the command line and benches/native.rs, and says where they are."""
    command = f"cargo build --locked --profile {PROFILE} --bin lidgpr --bench native"
    log = subprocess.check_output([*command.split(), "--message-format=json-render-diagnostics"], cwd=ROOT, text=True)
    built = [json.loads(line) for line in log.splitlines()]
    return {b["target"]["name"]: b["executable"] for b in built if b.get("executable")}


def lidgpr(arguments: str, scenario_text: str, threads: int = 1, program: str | None = None) -> str:
    settings = os.environ | {"RAYON_NUM_THREADS": str(threads)}
    command = [program or programs()["lidgpr"], *arguments.split()]
    run = subprocess.run(command, input=scenario_text, env=settings, text=True, capture_output=True)
    if run.returncode:
        sys.exit(f"lidgpr {arguments}: {run.stderr}")
    return run.stdout


def measure(what: str, scenario: Scenario) -> Any:
    """One of the measurements in benches/native.rs."""
    return json.loads(subprocess.check_output([programs()["native"], what], input=json.dumps(scenario), text=True))


def processor_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(work: Callable[[], T], clock: Callable[[], float] = processor_seconds) -> tuple[float, T]:
    """Milliseconds, by default of processor time in this process and its children, with the result."""
    start = clock()
    result = work()
    return 1e3 * (clock() - start), result
