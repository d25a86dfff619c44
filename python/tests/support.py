"""What several test files need."""

import json
import subprocess
import sys
from pathlib import Path

from lidgpr import Scenario

ROOT = Path(__file__).resolve().parents[2]
SMALL = Scenario.preset("paper").replace({"kernel.length_scale": 1.5}, steps=8, grid=[11, 9])
EXPLORERS = Scenario.preset("explorers").replace(steps=8, grid=[11, 9])


def command(arguments: str, scenario: Scenario | None = None) -> str:
    text = "" if scenario is None else json.dumps(scenario.to_dict())
    return subprocess.check_output([sys.executable, "-m", "lidgpr", *arguments.split()], input=text, text=True)
