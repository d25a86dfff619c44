"""Makes reference cases with a brute-force program that shares no code with the engine.

    scripts/reference draw 7 > tests/reference/NAME.scenario.json
    scripts/reference solve tests/reference/NAME.scenario.json > tests/reference/NAME.expected.json

It computes scenarios whose paths are logs and whose network is matrices, under every method but pool.
"""

import argparse
import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
from brute_force.baselines import BASELINES, CENTRAL, flooding_limit
from brute_force.methods import talk
from brute_force.problem import Json, Problem, UnsupportedError
from brute_force.regression import Map, alone


def plain(value: Any) -> Any:
    """The same as lists and dictionaries, with null for a number that depends on a tie."""
    if isinstance(value, Map):
        return plain(value._asdict())
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | np.ndarray):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and math.isnan(value) else value


def solve(scenario: Json, step: int | None, baselines: list[str]) -> Any:
    """What `lidgpr run --json` should print."""
    problem = Problem(scenario)
    last = problem.steps if step is None else step
    if not 0 <= last <= problem.steps:
        raise UnsupportedError(f"--step: {last} is outside the range 0 to {problem.steps}")
    agents = [{"local": alone(problem, agent, last)} | maps for agent, maps in enumerate(talk(problem, last))]
    if "flooding_limit" in baselines:
        for maps, limit in zip(agents, flooding_limit(problem, last), strict=True):
            maps["flooding_limit"] = limit
    central = {name: baseline(problem, last) for name, baseline in CENTRAL.items() if name in baselines}
    return plain({"step": last, "truth": problem.truth, "agents": agents} | central)


def draw(seed: int) -> Json:
    """A small scenario with unequal noise, gaps, a repeat, a late start, samples off the domain and one-way links."""
    random, agents, steps = np.random.default_rng(seed), 4, 12
    terms = random.uniform(-1.5, 1.5, (4, 3))

    def agent(index: int) -> Json:
        noise = random.uniform(0.02, 0.3)
        path = random.uniform([0, 1], [6, 5]) + random.normal(0, 0.5, (steps, 2)).cumsum(axis=0)
        path[7] = path[6]
        values = np.sin(path @ terms[:, 1:].T) @ terms[:, 0] + random.normal(0, noise**0.5, steps)
        rows = np.column_stack([path, values]).tolist()
        samples = [None if step < index or random.random() < 0.15 else row for step, row in enumerate(rows)]
        return {"noise_variance": noise, "path": {"kind": "log", "samples": samples}}

    # A mean of permutations is doubly stochastic.
    same = np.eye(agents)
    phases = [0.6 * same + 0.4 * same[order] for order in (np.roll(range(agents), 1), random.permutation(agents))]
    return {
        "version": 1,
        "steps": steps,
        "domain": {"x": [0, 6], "y": [1, 5.3]},
        "grid": [13, 9],
        "shared": {"kind": "indices", "indices": sorted(random.choice(13 * 9, 25, replace=False).tolist())},
        "kernel": {"kind": "matern52", "signal_variance": 1.4, "length_scale": 1.1},
        "prior_mean": 0.2,
        "local": {"kind": "nearest"},
        "method": {"kind": "lidgpr", "gain": "full"},
        "field": {"kind": "waves", "terms": terms.tolist()},
        "network": {"kind": "matrices", "phases": [phase.tolist() for phase in phases]},
        "agents": [agent(index) for index in range(agents)],
    }


def main() -> None:
    parser = argparse.ArgumentParser("scripts/reference", description=__doc__.split("\n")[0])
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("draw", help="print a small random scenario to start from").add_argument("seed", type=int)
    solver = commands.add_parser("solve", help="print what `lidgpr run FILE --json` should")
    solver.add_argument("file", type=Path)
    solver.add_argument("--step", type=int, help="stop at this step instead of the last")
    solver.add_argument("--compare", default=",".join(BASELINES), help="the baselines to add (default: %(default)s)")
    options = parser.parse_args()
    if options.command == "draw":
        print(json.dumps(draw(options.seed)))
        return
    baselines = [name for name in options.compare.split(",") if name]
    if unknown := [name for name in baselines if name not in BASELINES]:
        parser.error(f"there is no baseline `{unknown[0]}`; choose from {', '.join(BASELINES)}")
    try:
        print(json.dumps(solve(json.loads(options.file.read_bytes()), options.step, baselines)))
    except KeyError as key:
        sys.exit(f"error: the key {key} is missing")
    except (OSError, ValueError, UnsupportedError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
