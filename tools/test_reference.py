"""The brute-force program against the stored reference cases, and the engine against it on a fresh case."""

import json
import os
import subprocess
import unittest
from pathlib import Path

import numpy as np
from brute_force.baselines import BASELINES
from brute_force.problem import UnsupportedError
from reference import draw, solve

ROOT = Path(__file__).resolve().parent.parent
LIDGPR = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug/lidgpr"
KERNELS = ["squared_exponential", "exponential", "matern32", "matern52"]
LOCALS = [{"kind": "nearest"}, {"kind": "neighbours", "count": 3}, {"kind": "full"}]
METHODS = [
    *({"kind": "lidgpr", "gain": gain} for gain in ["full", "paper"]),
    {"kind": "relay"},
    *({"kind": "committee", "rule": rule} for rule in ["poe", "gpoe", "bcm", "rbcm"]),
    {"kind": "basis", "side": 5},
]


def compare(expected, actual, key=""):
    """Returns how many numbers were compared. A null in `expected` marks a tie."""
    if isinstance(expected, dict):
        return sum(compare(item, actual[name], f"{key}.{name}") for name, item in expected.items())
    if key == ".agents":
        return sum(compare(*pair, f"{key}[{n}]") for n, pair in enumerate(zip(expected, actual, strict=True)))
    expected, actual = np.array(expected, dtype=float), np.array(actual, dtype=float)
    settled = ~np.isnan(expected)
    np.testing.assert_allclose(actual[settled], expected[settled], rtol=1e-8, atol=1e-8, err_msg=key)
    return settled.sum()


class Stored(unittest.TestCase):
    def test_it_gives_every_stored_result(self):
        files = sorted(Path(os.environ.get("REFERENCE_CASES", ROOT / "tests/reference")).glob("*.expected.json"))
        self.assertGreaterEqual(len(files), 7)
        for file in files:
            with self.subTest(file.name):
                expected = json.loads(file.read_text())
                scenario = json.loads(file.with_name(file.name.replace("expected", "scenario")).read_text())
                baselines = [name for name in BASELINES if name in expected or name in expected["agents"][0]]
                self.assertGreater(compare(expected, solve(scenario, expected["step"], baselines)), 1000)

    def test_it_refuses_what_it_cannot_compute(self):
        for key, value in [("radio", {"loss": 0.1}), ("method", {"kind": "pool"}), ("field", {"kind": "prior"})]:
            with self.assertRaisesRegex(UnsupportedError, f"^{key}: "):
                solve(draw(1) | {key: value}, None, [])


class Engine(unittest.TestCase):
    def test_it_agrees_under_every_method_and_local_model(self):
        choices = [(method, local) for method in METHODS for local in LOCALS]
        for seed, (method, local) in enumerate(choices):
            for time_scale, rounds in [(None, 1), (None, 3), (6, 1 + seed % 2)]:
                if time_scale and method["kind"] == "basis":
                    continue
                scenario = draw(seed) | {"method": method, "local": local}
                scenario["kernel"] |= {"kind": KERNELS[seed % 4]} | ({"time_scale": time_scale} if time_scale else {})
                scenario["network"] |= {"rounds": rounds} if rounds > 1 else {}
                with self.subTest(seed=seed, method=method, local=local, time_scale=time_scale, rounds=rounds):
                    command = [LIDGPR, "run", "-", "--json", "--compare", ",".join(BASELINES)]
                    actual = json.loads(subprocess.check_output(command, input=json.dumps(scenario), text=True))
                    self.assertGreater(compare(solve(scenario, None, BASELINES), actual), 3000)
