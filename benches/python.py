"""Measures the Python package against the command line, and prints one JSON line for each row of the speed table.

    python benches/python.py PROGRAM

PROGRAM is the command line, built with the same profile as the package that Python finds. Times are processor times
on one core. The two sides of a ratio are measured in turns, and must give the same scores.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from functools import partial

import lidgpr
import numpy as np
from measuring import ROUNDS, Row, figure, timed, with_spread
from scenarios import FLEET, four_of_the_fleet

WITHIN = 1.1


def at_most(what: str, values: Sequence[float], limit: float, unit: str, note: str = "") -> Row:
    return Row(what, with_spread(values, unit, note), f"≤ {limit:g}{unit}", bool(np.median(values) <= limit))


def command(arguments: str, scenario: lidgpr.Scenario) -> Callable[[], str]:
    text = json.dumps(scenario.to_dict())
    return lambda: subprocess.check_output([sys.argv[1], *arguments.split()], input=text, text=True)


def race(what: str, ours: Callable[[], object], theirs: Callable[[], object]) -> Row:
    rounds = [(timed(ours)[0], timed(theirs)[0]) for _ in ROUNDS]
    note = " ms against ".join(map(figure, np.median(rounds, axis=0))) + " ms"
    return at_most(f"{what}: time from Python over the command line's", [a / b for a, b in rounds], WITHIN, "×", note)


def last_maps(what: str, scenario: lidgpr.Scenario) -> Row:
    def ours() -> lidgpr.Map:
        simulation = lidgpr.Simulation(scenario).run(progress=False)
        return lidgpr.Map(simulation.mean, simulation.variance)

    printed = [agent["fused"]["mean"] for agent in json.loads(command("run - --json", scenario)())["agents"]]
    np.testing.assert_array_equal(ours().mean.reshape(scenario.team_size, -1), printed)
    return race(f"{what}, to its last maps", ours, command("run -", scenario))


def curves(what: str, scenario: lidgpr.Scenario) -> Row:
    theirs = command("compare - --methods lidgpr,pool --seeds 10 --rows", scenario)
    with ThreadPoolExecutor(1) as one_core:
        ours = partial(lidgpr.experiment, scenario, ["lidgpr", "pool"], seeds=10, executor=one_core, progress=False)
        printed = np.genfromtxt(theirs().splitlines(), delimiter=",", names=True)
        np.testing.assert_allclose(ours()["error"], printed["error"], rtol=1e-8)
        return race(f"{what}, two methods over ten seeds", ours, theirs)


def in_numpy(method: type[lidgpr.Method], scenario: lidgpr.Scenario) -> Row:
    times = [timed(lambda: lidgpr.Simulation(scenario, method).run(progress=False))[0] for _ in ROUNDS]
    return at_most(f"110 steps of the opening scene with `{method.__name__}` in NumPy", times, 1000, " ms")


def rows() -> Iterator[Row]:
    opening = lidgpr.Scenario.preset("opening")
    yield last_maps("LiDGPR on the fleet (16 agents, 128×128)", lidgpr.Scenario.from_dict(FLEET))
    yield last_maps("Pool with `full`, four agents", lidgpr.Scenario.from_dict(four_of_the_fleet("pool", "full")))
    yield curves("The opening scene", opening)
    yield in_numpy(lidgpr.examples.Surest, opening)
    yield in_numpy(lidgpr.examples.LiDGPR, opening)


if __name__ == "__main__":
    os.environ["RAYON_NUM_THREADS"] = "1"
    for row in rows():
        print(json.dumps(asdict(row)), flush=True)
