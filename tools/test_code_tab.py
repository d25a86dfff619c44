"""The page's build goes on where Python's packages cannot be had."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[1] / "scripts/code-tab"


class CodeTab(unittest.TestCase):
    def test_a_failed_fetch_leaves_a_reason_and_caches_nothing(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name in ("bin", "site"):
            (folder / name).mkdir()
        for tool, status in [("npm", 1), ("python3", 0)]:
            (folder / "bin" / tool).write_text(f"#!/bin/sh\nexit {status}\n")
            (folder / "bin" / tool).chmod(0o755)
        changed = {"XDG_CACHE_HOME": str(folder), "PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"}
        subprocess.run([SCRIPT, folder / "site"], env=os.environ | changed, check=True, capture_output=True)
        self.assertIn("npm could not fetch", json.loads((folder / "site/code.json").read_text())["missing"])
        self.assertEqual(list((folder / "lidgpr").iterdir()), [])
