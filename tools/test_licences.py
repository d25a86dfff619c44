"""Which crates a release names, and which texts it carries."""

import tempfile
import unittest
from pathlib import Path

import licences


class Licences(unittest.TestCase):
    def crate(self, name, terms="MIT", files=()):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for file, text in files:
            (folder / file).write_text(text)
        facts = {"license": terms, "repository": None, "authors": [], "manifest_path": folder / "Cargo.toml"}
        return {"id": name, "name": name, "version": "1.0"} | facts

    def test_crates_for_tests_and_build_scripts_are_left_out(self):
        uses = {"own": {"direct": None, "tester": "dev", "builder": "build"}, "direct": {"indirect": None}}
        names = ["own", "direct", "indirect", "tester", "builder"]
        nodes = [
            {
                "id": name,
                "deps": [{"pkg": to, "dep_kinds": [{"kind": kind}]} for to, kind in uses.get(name, {}).items()],
            }
            for name in names
        ]
        metadata = {"resolve": {"nodes": nodes}, "workspace_members": ["own"], "packages": map(self.crate, names)}
        self.assertEqual([crate["name"] for crate in licences.shipped_crates(metadata)], ["direct", "indirect"])

    def test_a_text_stands_once_under_all_its_crates(self):
        first = self.crate("first", files=[("LICENSE-MIT", "Shared terms"), ("README.md", "How to use it")])
        second = self.crate("second", files=[("COPYING", "Shared terms"), ("NOTICE", "Its own notice")])
        text = licences.notices([second, first])
        self.assertEqual(text.count("Shared terms"), 1)
        self.assertIn("first 1.0, second 1.0", text)
        self.assertIn("Its own notice", text)
        self.assertNotIn("How to use it", text)

    def test_a_crate_without_a_licence_stops_the_release(self):
        with self.assertRaisesRegex(SystemExit, "bare 1.0 states no licence"):
            licences.notices([self.crate("bare", terms=None)])
