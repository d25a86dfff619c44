"""Measures the engine natively, and prints one JSON line for each row of the speed table.

    python3 -m venv .venv && .venv/bin/pip install -r benches/requirements.txt
    .venv/bin/python benches/native.py [fleet edits growth central relay swarm]

Times are CPU times on one core. The two sides of a ratio are measured in turns, and each side's
best round counts, since other work on the machine can only add time. The growth rows take a median
instead, as a short run falls in a quiet spell more often than a long one. A baseline's numbers must
match the engine's before its time is used.
"""

# threadpoolctl ships no types, and the checks run without the benchmark's libraries.
# mypy: disable-error-code="import-not-found,import-untyped"

import json
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from baseline import Scenario, curves, refit
from threadpoolctl import threadpool_limits

ROOT = Path(__file__).resolve().parent.parent
FLEET = ROOT / "tests/reference/fleet.scenario.json"
PAPER = ROOT / "static/presets/paper.json"
FRAME = 16.7
ROUNDS = 5
GROWTH_ROUNDS = 7

T = TypeVar("T")


@dataclass
class Row:
    what: str
    measured: str
    target: str
    met: bool


def at_most(what: str, value: float, limit: float, unit: str, note: str = "") -> Row:
    measured = f"{value:.3g}{unit}" + (f" ({note})" if note else "")
    return Row(what, measured, f"≤ {limit:g}{unit}", bool(value <= limit))


def speed_up(what: str, ours: float, theirs: float, least: float) -> Row:
    measured = f"{theirs / ours:.3g}× ({ours:.3g} ms against {theirs:.3g} ms)"
    return Row(what, measured, f"≥ {least:g}×", bool(theirs / ours >= least))


def output(*command: str | Path, given: str = "") -> str:
    return subprocess.check_output(command, cwd=ROOT, input=given, text=True)


@cache
def programs() -> dict[str, str]:
    """Builds the command line and benches/native.rs, and says where they are."""
    targets = ["--bin", "lidgpr", "--bench", "native"]
    log = output(
        "cargo",
        "build",
        "--release",
        "--message-format=json-render-diagnostics",
        *targets,
    )
    built = [json.loads(line) for line in log.splitlines()]
    return {b["target"]["name"]: b["executable"] for b in built if b.get("executable")}


def measure(what: str, scenario: Scenario) -> Any:
    return json.loads(output(programs()["native"], what, given=json.dumps(scenario)))


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """CPU milliseconds of this process and its children, with the result."""

    def clock() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return 1e3 * (time.process_time() + children.ru_utime + children.ru_stime)

    start = clock()
    result = work()
    return clock() - start, result


def read(path: Path) -> Scenario:
    return dict(json.loads(path.read_text()))


def walkers(agents: int, grid: tuple[int, int], steps: int, every: int = 2) -> Scenario:
    """The paper's model, with random walkers linked in a ring."""
    starts = np.random.default_rng(1).uniform(0, 10, (agents, 2)).tolist()
    paths = [{"kind": "random_walk", "start": start, "speed": 0.1} for start in starts]
    ring = [[i, (i + 1) % agents] for i in range(agents)]
    return read(PAPER) | {
        "grid": grid,
        "steps": steps,
        "shared": {"kind": "stride", "every": every},
        "network": {"kind": "links", "phases": [{"two_way": ring}]},
        "agents": [{"noise_variance": 0.125, "path": path} for path in paths],
    }


def fleet() -> Iterator[Row]:
    scenario, lidgpr, rounds = read(FLEET), programs()["lidgpr"], []
    for _ in range(ROUNDS):
        ours, text = timed(lambda: output(lidgpr, "run", FLEET, "--curves"))
        theirs, expected = timed(lambda: curves(scenario))
        rounds.append((ours, theirs))
    actual = np.loadtxt(text.splitlines()[1:], delimiter=",", usecols=(2, 3, 4, 5)).reshape(expected.shape)
    np.testing.assert_allclose(actual[..., :2], expected[..., :2], rtol=1e-8)
    # SciPy settles ties between equally near shared points in its own way, which moves the fused scores a little.
    np.testing.assert_allclose(actual[..., 2:], expected[..., 2:], rtol=1e-2)
    ours, theirs = np.min(rounds, axis=0) / scenario["steps"]
    yield speed_up(
        "`lidgpr run fleet.scenario.json --curves` against NumPy/SciPy, a step",
        ours,
        theirs,
        10,
    )
    step = np.percentile(measure("play", scenario)["steps"], 95)
    yield at_most("A fleet step with scores and all maps, 95th percentile", step, FRAME, " ms")


def edits() -> Iterator[Row]:
    spread = {"shared": {"kind": "spread", "count": 1000}}
    for what, scenario, limit in [
        (
            "Maps after an edit of σ_f or Z_agg, the paper's scenario at step 25",
            read(PAPER),
            FRAME,
        ),
        (
            "The same at step 1,000, four agents on 64×64",
            walkers(4, (64, 64), 1000) | spread,
            100,
        ),
    ]:
        yield at_most(what, np.median(measure("rebuild", scenario)["times"]), limit, " ms")
    worst = max(measure("seek", walkers(4, (64, 64), 10_000))["times"])
    yield at_most(
        "The slowest of 100 seeks in 10,000 played steps, four agents on 64×64",
        worst,
        100,
        " ms",
    )


def growth() -> Iterator[Row]:
    times = measure("ageing", walkers(4, (64, 64), 10_000))
    ratio = min(times["late"]) / min(times["early"])
    yield at_most("A step at t = 10,000 against t = 100, four agents on 64×64", ratio, 1.2, "×")
    small = walkers(4, (64, 64), 300)
    # Time also grows as a run outgrows each level of cache, so two sizes are measured.
    for what, before, after in [
        ("agents (4 to 40)", small, walkers(40, (64, 64), 300)),
        ("agents (20 to 200)", walkers(20, (64, 64), 100), walkers(200, (64, 64), 100)),
        ("test points (64×64 to 200×205)", small, walkers(4, (200, 205), 300)),
        (
            "test points (128×128 to 400×410)",
            walkers(4, (128, 128), 100),
            walkers(4, (400, 410), 100),
        ),
    ]:
        ratios = np.median([tenfold(before, after) for _ in range(GROWTH_ROUNDS)], axis=0)
        for cost, ratio in zip(["time", "memory"], ratios, strict=True):
            yield at_most(f"Ten times the {what}: {cost}", ratio, 12, "×")


def tenfold(small: Scenario, large: Scenario) -> tuple[float, float]:
    """The ratios of time and memory. Ten small runs surround the large one, so that both sides take about as long."""
    runs = [measure("play", case) for case in [small] * 5 + [large] + [small] * 5]
    middle = runs.pop(5)
    usual = float(np.mean([sum(run["steps"]) for run in runs]))
    return sum(middle["steps"]) / usual, middle["bytes"] / runs[0]["bytes"]


def central() -> Iterator[Row]:
    samples = np.random.default_rng(2).uniform([0, 0, -1], [10, 10, 1], (1001, 3)).tolist()
    scenario = read(PAPER) | {
        "steps": len(samples),
        "network": {"kind": "links", "phases": [{}]},
        "agents": [{"noise_variance": 0.125, "path": {"kind": "log", "samples": samples}}],
    }
    rounds = []
    for _ in range(ROUNDS):
        result = measure("central", scenario)
        theirs, expected = timed(lambda: refit(scenario))
        rounds.append((np.median(result["times"][-10:]), theirs))
    np.testing.assert_allclose(
        [result["map"]["mean"], result["map"]["variance"]],
        expected,
        rtol=1e-8,
        atol=1e-8,
    )
    ours, theirs = np.min(rounds, axis=0)
    yield speed_up(
        "Central full, one more sample at 1,000 on 40×40, against a scikit-learn refit",
        ours,
        theirs,
        20,
    )


def relay() -> Iterator[Row]:
    method = {"method": {"kind": "relay"}, "local": {"kind": "neighbours", "count": 8}}
    steps = measure("play", walkers(4, (64, 64), 1000) | method)["steps"]
    what = "Relay with 8 neighbours, four agents on 64×64: the slowest of 1,000 steps"
    yield at_most(what, max(steps), FRAME, " ms", f"median {np.median(steps):.2g} ms")


def swarm() -> Iterator[Row]:
    result, what = (
        measure("endure", walkers(64, (128, 128), 10_000, every=4)),
        "64 agents on 128×128 for 10,000 steps",
    )
    yield at_most(f"{what}: peak heap", result["bytes"] / 1e6, 512, " MB")
    call = max(result["calls"], key=result["calls"].get)
    yield at_most(f"{what}: the longest call", result["calls"][call], 50, " ms", call)


if __name__ == "__main__":
    groups = {g.__name__: g for g in (fleet, edits, growth, central, relay, swarm)}
    if unknown := [name for name in sys.argv[1:] if name not in groups]:
        sys.exit(f"there is no group {unknown[0]}; choose from {', '.join(groups)}")
    with threadpool_limits(1):
        for name in sys.argv[1:] or groups:
            for row in groups[name]():
                print(json.dumps(asdict(row), ensure_ascii=False), flush=True)
