"""Gathers the licences of the Rust crates that go into the page, the program and the wheel."""

import json
import re
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 100

Crate = dict[str, Any]


def shipped_crates(metadata: dict[str, Any]) -> list[Crate]:
    """The crates that the workspace depends on, other than for its tests and build scripts."""
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    own = set(metadata["workspace_members"])
    reached = set(own)
    waiting = list(own)
    while waiting:
        for dependency in nodes[waiting.pop()]["deps"]:
            is_linked = any(use["kind"] is None for use in dependency["dep_kinds"])
            if is_linked and dependency["pkg"] not in reached:
                reached.add(dependency["pkg"])
                waiting.append(dependency["pkg"])
    return [crate for crate in metadata["packages"] if crate["id"] in reached - own]


def licence_texts(crate: Crate) -> Iterator[str]:
    for entry in sorted(Path(crate["manifest_path"]).parent.iterdir()):
        if LICENCE_FILE.match(entry.name):
            files = sorted(entry.iterdir()) if entry.is_dir() else [entry]
            yield from (file.read_text(encoding="utf-8", errors="replace").strip() for file in files)


def notices(crates: list[Crate]) -> str:
    """Each crate with its terms and authors, and then each distinct text once, under the crates that bring it."""
    listed = []
    users = defaultdict(list)
    for crate in sorted(crates, key=lambda crate: (crate["name"], crate["version"])):
        name = f"{crate['name']} {crate['version']}"
        texts = list(licence_texts(crate))
        if not crate["license"] and not texts:
            raise SystemExit(f"error: {name} states no licence")
        facts = [crate["license"], crate["repository"], *crate["authors"]]
        listed.append(f"{name}: {'; '.join(filter(None, facts))}")
        for text in texts:
            users[text].append(name)
    sections = [f"{RULE}\n{', '.join(names)}\n{RULE}\n\n{text}" for text, names in users.items()]
    heading = "lidgpr is built with Rust's standard library (MIT OR Apache-2.0) and these crates."
    return "\n\n".join([heading, "\n".join(listed), *sections]) + "\n"


def of_workspace(platforms: list[str]) -> str:
    filters = [f"--filter-platform={platform}" for platform in platforms]
    command = ["cargo", "metadata", "--locked", "--format-version=1", *filters]
    return notices(shipped_crates(json.loads(subprocess.check_output(command))))
