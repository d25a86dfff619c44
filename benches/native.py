"""Measures the engine natively, and prints one JSON line for each row of the speed table.

    scripts/bench native [GROUP...]

Times are processor times on one core, except in `cores`. The two sides of a ratio are measured in turns, and a figure
is the median of five rounds, with their range. A peer's numbers must match the engine's before its time is used.
The group `earlier` races each method against the build of `lidgpr` that LIDGPR_EARLIER names.
"""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial

import baseline
import numpy as np
from measuring import ROUNDS, Row, lidgpr, measure, median_row, programs, speed_up, timed
from peers import basis, committee, full, pool
from peers.team import Array, Scenario
from scenarios import FLEET, METHODS, PAPER, four_of_the_fleet, one_log, walkers
from threadpoolctl import threadpool_limits


def race(what: str, scenario: Scenario, peer: Callable[[Scenario], Array], fused_within: float) -> Row:
    """`lidgpr run --curves`, with its start, reading and printing, against a peer that is already loaded."""
    text, rounds = json.dumps(scenario), []
    for _ in ROUNDS:
        ours, printed = timed(lambda: lidgpr("run - --curves", text))
        theirs, expected = timed(lambda: peer(scenario))
        rounds.append((ours / scenario["steps"], theirs / scenario["steps"]))
    actual = np.loadtxt(printed.splitlines()[1:], delimiter=",", usecols=(2, 3, 4, 5)).reshape(expected.shape)
    np.testing.assert_allclose(actual[..., :2], expected[..., :2], rtol=1e-8)
    np.testing.assert_allclose(actual[..., 2:], expected[..., 2:], rtol=fused_within)
    return speed_up(f"{what}: a step with its scores, against NumPy/SciPy", rounds)


def fleet() -> Iterator[Row]:
    # SciPy settles ties between equally near shared points in its own way, which moves the fused scores a little.
    yield race("LiDGPR on the fleet (16 agents, 128×128)", FLEET, baseline.curves, 1e-2)


def against_committee() -> Iterator[Row]:
    yield race("Committee (rbcm) on the fleet", FLEET | {"method": METHODS["committee"]}, committee.curves, 1e-8)


def against_basis() -> Iterator[Row]:
    yield race("Basis (side 10), four agents on 40×40", four_of_the_fleet("basis", "nearest"), basis.curves, 1e-8)


def against_pool() -> Iterator[Row]:
    yield race("Pool with `full`, four agents on 40×40", four_of_the_fleet("pool", "full"), pool.curves, 5e-2)


def from_nothing() -> Iterator[Row]:
    scenario, rounds = one_log(2000, 64), []
    text = json.dumps(scenario)
    for _ in ROUNDS:
        ours, printed = timed(lambda: lidgpr("run - --json --compare central_full", text))
        theirs, expected = timed(lambda: full.refit(scenario))
        rounds.append((ours, theirs))
    actual = json.loads(printed)["central_full"]
    np.testing.assert_allclose([actual["mean"], actual["variance"]], expected, rtol=1e-8, atol=1e-8)
    yield speed_up("The full GP from nothing, 2,000 samples on 64×64, against scikit-learn", rounds)


def one_more_sample() -> Iterator[Row]:
    scenario, rounds = one_log(1001, 40), []
    for _ in ROUNDS:
        result = measure("central", scenario)
        theirs, expected = timed(lambda: full.refit(scenario))
        rounds.append((np.median(result["times"][-10:]), theirs))
    np.testing.assert_allclose([result["map"]["mean"], result["map"]["variance"]], expected, rtol=1e-8, atol=1e-8)
    yield speed_up("The full GP, one more sample at 1,000 on 40×40, against a scikit-learn refit", rounds)


def cores() -> Iterator[Row]:
    for what, arguments, scenario in [
        ("The fleet with `--curves`", "run - --curves", FLEET),
        ("Pool with `full` and `--curves`, four agents", "run - --curves", four_of_the_fleet("pool", "full")),
        ("The paper's study of 100 runs", "study - --json", PAPER),
    ]:
        text, rounds = json.dumps(scenario), []
        for _ in ROUNDS:
            (two, by_two), (one, by_one) = (timed(partial(lidgpr, arguments, text, n), time.monotonic) for n in (2, 1))
            if by_two != by_one:
                sys.exit(f"{what}: two cores print something else than one")
            rounds.append((two, one))
        yield speed_up(f"{what}: two cores against one, with the same output", rounds)


def earlier() -> Iterator[Row]:
    program = os.environ.get("LIDGPR_EARLIER") or sys.exit("set LIDGPR_EARLIER to an earlier build of lidgpr")
    cases = {f"`{name}` on the fleet": FLEET | {"method": METHODS[name]} for name in METHODS if name != "basis"}
    cases["`basis`, four agents on 40×40"] = four_of_the_fleet("basis", "nearest")
    cases["`pool` with `full`, four agents on 40×40"] = four_of_the_fleet("pool", "full")
    for what, scenario in cases.items():
        run = partial(lidgpr, "run - --curves", json.dumps(scenario))
        rounds = []
        for _ in ROUNDS:
            ours, printed = timed(run)
            theirs, expected = timed(partial(run, program=program))
            if printed != expected:
                sys.exit(f"{what}: the two builds print different curves")
            rounds.append((ours, theirs))
        yield speed_up(f"{what}: a run with its scores, against the earlier build", rounds, 0.8)


def neighbours() -> Iterator[Row]:
    """A jump in cost would show between two counts that lie close together."""
    for count in (8, 16, 17, 32, 64, 100):
        text = json.dumps(walkers(4, (40, 40), 300) | {"local": {"kind": "neighbours", "count": count}})
        times = [timed(partial(lidgpr, "run -", text))[0] for _ in ROUNDS]
        yield median_row(f"300 steps with {count} neighbours, four agents on 40×40", times, " ms")


def growth(method: str) -> Iterator[Row]:
    def scenario(agents: int = 4, grid: tuple[int, int] = (40, 40), steps: int = 100) -> Scenario:
        return walkers(agents, grid, steps) | {"method": METHODS[method]}

    # Four agents fit in the processor's nearest caches, and twenty do not.
    beyond_cache = [("agents (20 to 200)", scenario(agents=20), scenario(agents=200))]
    for what, small, large in [
        ("agents (4 to 40)", scenario(), scenario(agents=40)),
        *(beyond_cache if method in ("lidgpr", "committee") else []),
        ("test points (40×40 to 125×128)", scenario(), scenario(grid=(125, 128))),
        ("steps (100 to 1,000)", scenario(), scenario(steps=1000)),
    ]:
        times, memories = zip(*(tenfold(small, large) for _ in ROUNDS), strict=True)
        yield median_row(f"`{method}`: time for ten times the {what}", times, "×", f"memory {max(memories):.3g}×")


def tenfold(small: Scenario, large: Scenario) -> tuple[float, float]:
    """The ratios of time and memory. Small runs surround the large one, so that both meet the same machine."""
    runs = [measure("play", case) for case in [small, small, large, small, small]]
    middle = runs.pop(2)
    return sum(middle["steps"]) / float(np.mean([sum(run["steps"]) for run in runs])), middle["bytes"] / runs[0][
        "bytes"
    ]


def ageing() -> Iterator[Row]:
    times = measure("ageing", walkers(4, (64, 64), 10_000))
    ratios = [late / early for early, late in zip(times["early"], times["late"], strict=True)]
    yield median_row("A step at t = 10,000 against t = 100, four agents on 64×64", ratios, "×")


def frames() -> Iterator[Row]:
    relay = {"method": METHODS["relay"], "local": {"kind": "neighbours", "count": 8}}
    for what, scenario in [
        ("the fleet", FLEET),
        ("pool on the fleet", FLEET | {"method": METHODS["pool"]}),
        ("relay with 8 neighbours, four agents on 64×64", walkers(4, (64, 64), 1000) | relay),
    ]:
        times = [float(np.percentile(measure("play", scenario)["steps"], 95)) for _ in ROUNDS]
        yield median_row(f"A step with scores and all maps, 95th percentile: {what}", times, " ms")


def edits() -> Iterator[Row]:
    late = walkers(4, (64, 64), 1000) | {"shared": {"kind": "spread", "count": 1000}}
    for what, scenario in [
        ("Maps after an edit of σ_f or Z_agg, the paper's scenario at step 25", PAPER),
        ("The same at step 1,000, four agents on 64×64", late),
    ]:
        yield median_row(what, measure("rebuild", scenario)["times"], " ms")
    worst = [max(measure("seek", walkers(4, (64, 64), 10_000))["times"]) for _ in ROUNDS]
    yield median_row("The slowest of 100 seeks in 10,000 played steps, four agents on 64×64", worst, " ms")


def swarm() -> Iterator[Row]:
    result = measure("endure", walkers(64, (128, 128), 10_000, every=4))
    what, call = "64 agents on 128×128 for 10,000 steps, one run", max(result["calls"], key=result["calls"].get)
    yield median_row(f"{what}: peak heap", [result["bytes"] / 1e6], " MB")
    yield median_row(f"{what}: the longest call", [result["calls"][call]], " ms", call)


GROUPS: dict[str, Callable[[], Iterator[Row]]] = {
    "fleet": fleet,
    "committee": against_committee,
    "basis": against_basis,
    "pool": against_pool,
    "full": from_nothing,
    "central": one_more_sample,
    "cores": cores,
    **{f"growth-{method}": partial(growth, method) for method in METHODS},
    "ageing": ageing,
    "frames": frames,
    "edits": edits,
    "neighbours": neighbours,
    "swarm": swarm,
    "earlier": earlier,
}

if __name__ == "__main__":
    if unknown := [name for name in sys.argv[1:] if name not in GROUPS]:
        sys.exit(f"there is no group {unknown[0]}; choose from {', '.join(GROUPS)}")
    programs()
    with threadpool_limits(1):
        # The swarm takes minutes, and an earlier build must be named, so these two run only when asked for.
        for name in sys.argv[1:] or [name for name in GROUPS if name not in ("swarm", "earlier")]:
            for row in GROUPS[name]():
                print(json.dumps(asdict(row), ensure_ascii=False), flush=True)
