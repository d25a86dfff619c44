#!/usr/bin/env python3
"""Measures learning the kernel and screening for faults, and prints the tables of docs/unknown-world.md.

Usage: python3 benches/unknown_world.py [GROUP...] [--draws N] [--seed N] [--terrain FILE.npy], after
`cargo build --release`. Each cell is a mean over the draws with its standard error. Another seed gives fresh draws.
"""

import argparse
import json
import os
import resource
import subprocess
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from worlds import (
    FAULTS,
    FIELDS,
    REGIMES,
    STARTS,
    WALKS,
    Scenario,
    faulty,
    given,
    regime_team,
    ring_team,
    terrain_team,
    without_samples,
)

FAULTY = (2, 5)
LEARN = {"learn_kernel": True}
SCREEN = {"screen_faults": True}
BOTH = LEARN | SCREEN
ONE_THREAD = os.environ | {"RAYON_NUM_THREADS": "1"}


class Run:
    """The last step of a scenario, as the agents outside `left_out` see it."""

    def __init__(self, binary: str, scenario: Scenario, left_out: Sequence[int] = ()) -> None:
        text = json.dumps(scenario)
        result = json.loads(subprocess.check_output([binary, "run", "-", "--json"], input=text, text=True))
        agents = [agent for place, agent in enumerate(result["agents"]) if place not in left_out]
        truth = np.array(result["truth"], dtype=float)
        squares = (np.array([agent["fused"]["mean"] for agent in agents]) - truth) ** 2
        self.error = float(squares.mean())
        self.share = self.error / float(truth.var())
        self.coverage = float((squares <= 1.96**2 * np.array([agent["fused"]["variance"] for agent in agents])).mean())
        suspects = [set(agent.get("suspects", ())) for agent in agents]
        honest = len(result["agents"]) - len(left_out)
        self.caught = float(np.mean([len(named & set(left_out)) for named in suspects])) / max(len(left_out), 1)
        self.wronged = float(np.mean([len(named - set(left_out)) for named in suspects])) / honest


def mean(values: Iterable[float], digits: int = 3) -> str:
    numbers = np.array(list(values))
    return f"{numbers.mean():.{digits}f} ± {numbers.std(ddof=1) / len(numbers) ** 0.5:.{digits}f}"


def percent(shares: Iterable[float]) -> str:
    return mean((100 * share for share in shares), 1) + "%"


def ratio(runs: Sequence[Run], baselines: Sequence[Run]) -> str:
    """The ratio of the mean errors over paired draws. Its standard error is by the delta method."""
    errors, bases = (np.array([run.error for run in each]) for each in (runs, baselines))
    estimate = errors.mean() / bases.mean()
    return mean(estimate + (errors - estimate * bases) / bases.mean(), 2)


def processor_time() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*columns: str) -> None:
    print()
    row(*columns)
    row(*["---"] * len(columns))


class Bench:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.seeds = range(options.seed, options.seed + options.draws)

    def runs(self, scenario: Scenario, left_out: Sequence[int] = ()) -> list[Run]:
        return [Run(self.options.binary, scenario | {"seed": seed}, left_out) for seed in self.seeds]

    def methods(self, *usual: str) -> Sequence[str]:
        chosen: Sequence[str] = self.options.methods or usual
        return chosen

    def team(self, method: str, world: str) -> Scenario:
        if world in WALKS:
            return ring_team(method, world)
        return regime_team(method, json.loads(subprocess.check_output([self.options.binary, "preset", world])))

    def teams(self, *usual: str, worlds: Sequence[str] = ("walkers",)) -> Iterable[tuple[str, Scenario]]:
        for world in self.options.worlds or worlds:
            for method in self.methods(*usual):
                yield f"{method}, {world}", self.team(method, world)

    def learning(self) -> None:
        """The draws take the wrong starts in turn."""
        heading("team", "error, not learning", "learning", "coverage", "coverage, given the truth")
        for name, team in self.teams("lidgpr/nearest", "pool/neighbours", worlds=REGIMES):
            starts = [given(team, *STARTS[seed % len(STARTS)]) | {"seed": seed} for seed in self.seeds]
            told = self.runs(team)
            fixed = [Run(self.options.binary, start) for start in starts]
            learned = [Run(self.options.binary, start | {"tuning": LEARN}) for start in starts]
            coverages = (percent(run.coverage for run in each) for each in (learned, told))
            row(name, ratio(fixed, told), ratio(learned, told), *coverages)

    def faults(self, start: Sequence[float] | None = None) -> None:
        heading("team", "fault", "error, not screening", "screening", "faulty named", "honest named")
        for name, team in self.teams("pool/neighbours", "relay/neighbours", "lidgpr/nearest"):
            dropped = self.runs(without_samples(team, FAULTY), FAULTY)
            for kind in self.options.faults:
                broken = faulty(team if start is None else given(team, *start), FAULTY, FAULTS[kind])
                screened = self.runs(broken | {"tuning": SCREEN if start is None else BOTH}, FAULTY)
                named = percent(run.caught for run in screened), percent(run.wronged for run in screened)
                row(name, kind, ratio(self.runs(broken, FAULTY), dropped), ratio(screened, dropped), *named)

    def both(self) -> None:
        self.faults((3.0, 0.1, -2.0))

    def honest(self) -> None:
        heading("team", "field", "error, screening", "honest named")
        for name, team in self.teams("pool/neighbours", "relay/neighbours", "lidgpr/nearest"):
            for kind, field in FIELDS.items():
                world = team | {"field": field}
                screened = self.runs(world | {"tuning": SCREEN})
                row(name, kind, ratio(screened, self.runs(world)), percent(run.wronged for run in screened))

    def terrain(self) -> None:
        if self.options.terrain is None:
            return
        heights = np.load(self.options.terrain)
        heading("method", "tuning", "error over variance", "coverage", "honest named")
        for method in self.methods("pool/full", "relay/full", "pool/neighbours", "lidgpr/full"):
            for tuning in (LEARN, BOTH):
                teams = (terrain_team(method, heights, seed) | {"tuning": tuning} for seed in self.seeds)
                runs = [Run(self.options.binary, team) for team in teams]
                figures = mean(run.share for run in runs), percent(run.coverage for run in runs)
                row(method, ", ".join(tuning), *figures, percent(run.wronged for run in runs))

    def seconds(self, scenario: Scenario, steps: int) -> float:
        """The lesser processor time of two runs on one thread."""
        command = [self.options.binary, "run", "-", "--json", "--step", str(steps)]
        text = json.dumps(scenario).encode()
        used = [processor_time()]
        for _ in range(2):
            subprocess.run(command, input=text, check=True, capture_output=True, env=ONE_THREAD)
            used.append(processor_time())
        return min(after - before for before, after in pairwise(used))

    def cost(self) -> None:
        """Each cell is the team's µs a step in one stretch of a run, with both switches off and then on.

        Maps are made only at the end. Making them at every step adds much the same to both.
        """
        ends = (0, 1_000, 5_000, 10_000)
        heading("team", *(f"to step {steps:,}" for steps in ends[1:]), "whole run, on over off")
        for name, team in self.teams("lidgpr/nearest", "pool/neighbours", "relay/neighbours"):
            runs = (team | {"steps": ends[-1], "tuning": tuning} for tuning in ({}, BOTH))
            off, on = (np.diff([self.seconds(run, steps) for steps in ends]) for run in runs)
            stretches = 1e6 * np.column_stack([off, on]) / np.diff(ends)[:, None]
            row(name, *(f"{a:.0f}, {b:.0f}" for a, b in stretches), f"{on.sum() / off.sum():.1f}")


GROUPS: dict[str, Callable[[Bench], Any]] = {
    group.__name__: group
    for group in (Bench.learning, Bench.terrain, Bench.faults, Bench.both, Bench.honest, Bench.cost)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=", ".join(GROUPS))
    parser.add_argument("--binary", default="target/release/lidgpr")
    parser.add_argument("--draws", type=int, default=16)
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--methods", nargs="+", help="such as pool/full")
    parser.add_argument("--worlds", nargs="+", choices=[*WALKS, *REGIMES])
    parser.add_argument("--faults", nargs="+", choices=FAULTS, default=list(FAULTS))
    parser.add_argument("--terrain", type=Path, help="a grid of heights, as NumPy saves it")
    options = parser.parse_args()
    for group in options.groups or GROUPS:
        if group not in GROUPS:
            parser.error(f"there is no group {group}; choose from {', '.join(GROUPS)}")
        GROUPS[group](Bench(options))


if __name__ == "__main__":
    main()
