"""Checks that imports run down the layers of docs/architecture.md, and that no files or folders import in a circle.

    python3 tools/layers.py

A name counts as imported from the file that defines it, however often it is re-exported. Tests may import anything.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from rust_paths import Module, RustPath, read_module

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = [ROOT / "web/src", ROOT / "web/model/src", ROOT / "src"]


@dataclass(frozen=True, order=True)
class Import:
    user: RustPath
    used: RustPath
    description: str


def read_layers(architecture: str) -> dict[str, int]:
    """The row of each top-level module in the table under "Layers", from the top."""
    section = architecture.split("## Layers\n")[1].split("\n## ")[0]
    cells = [line.split("|")[1] for line in section.splitlines() if line.startswith("| `")]
    return {name: row for row, cell in enumerate(cells) for name in re.findall(r"`(\w+)", cell)}


def read_crate(sources: dict[str, str]) -> dict[RustPath, Module]:
    """The modules of a crate, without its tests, from the text of each file in src/."""
    modules = {}
    for file, text in sources.items():
        path = tuple(file.removesuffix(".rs").split("/"))
        path = path[:-1] if path[-1] == "mod" or path == ("lib",) else path
        modules[path] = read_module(file, text)
    tests = [(*path, child) for path, module in modules.items() for child in module.test_children]
    return {path: module for path, module in modules.items() if not any(path[: len(t)] == t for t in tests)}


def resolve(crate: dict[RustPath, Module], here: RustPath, path: RustPath, depth: int = 0) -> RustPath | None:
    """The module that defines what `path` names in the module `here`, or None if that is outside the crate."""
    if not path:
        return here
    first, rest = path[0], path[1:]
    if first in ("crate", "lidgpr", "lidgpr_model") and (*here, first) not in crate and first not in crate[here].names:
        # `unstable` only hands the library's modules on, under their own names.
        return resolve(crate, (), rest[1:] if rest[:1] == ("unstable",) else rest, depth)
    if first in ("self", "super"):
        return resolve(crate, here if first == "self" else here[:-1], rest, depth)
    if (*here, first) in crate:
        return resolve(crate, (*here, first), rest, depth)
    module = crate[here]
    if first in module.definitions:
        return here
    # Names and globs can refer to each other without end.
    if depth > 8:
        return None
    if first in module.names:
        return resolve(crate, here, module.names[first] + rest, depth + 1)
    found = (resolve(crate, here, glob + path, depth + 3) for glob in module.globs if glob[0] != first)
    return next((place for place in found if place is not None), None)


def imports(crate: dict[RustPath, Module]) -> Iterator[Import]:
    for here, module in crate.items():
        # A program is a crate of its own, which reaches the library by its name.
        for path, line in module.paths:
            if here[:1] == ("bin",) and path[0] != "lidgpr":
                continue
            # What a macro defines is not seen, so such a name counts for the module that it is asked of.
            places = (resolve(crate, here, path[:length]) for length in range(len(path), 0, -1))
            used = next((place for place in places if place is not None), here)
            if used != here:
                yield Import(here, used, f"{module.file}:{line} uses {'::'.join(path)} from {crate[used].file}")


def upward(found: list[Import], layers: dict[str, int]) -> Iterator[str]:
    for one in found:
        if one.user and one.used and layers.get(one.used[0], len(layers)) < layers.get(one.user[0], 0):
            yield f"`{one.user[0]}` imports `{one.used[0]}`, which is above it: {one.description}"


def cycles(found: list[Import]) -> Iterator[str]:
    """Each import counts between the two files or folders at which its ends part, so both kinds of cycle show."""
    graph: dict[RustPath, dict[RustPath, Import]] = defaultdict(dict)
    for one in found:
        common = next((k for k, (a, b) in enumerate(zip(one.user, one.used, strict=False)) if a != b), None)
        length = 1 + (min(len(one.user), len(one.used)) if common is None else common)
        graph[one.user[:length]].setdefault(one.used[:length], one)
    reported: set[RustPath] = set()
    for start in list(graph):
        if start not in reported and (cycle := shortest_cycle(graph, start)):
            reported.update(cycle)
            steps = [graph[a][b].description for a, b in zip(cycle, cycle[1:] + cycle[:1], strict=True)]
            yield "\n    ".join(["A cycle of imports:", *steps])


def shortest_cycle(graph: dict[RustPath, dict[RustPath, Import]], start: RustPath) -> list[RustPath]:
    routes, seen = [[start]], {start}
    for route in routes:
        for node in graph.get(route[-1], {}):
            if node == start:
                return route
            if node not in seen:
                seen.add(node)
                routes.append([*route, node])
    return []


def faults(sources: dict[str, str], layers: dict[str, int]) -> list[str]:
    crate = read_crate(sources)
    found = sorted(imports(crate))
    unplaced = sorted({path[0] for path in crate if path} - layers.keys())
    missing = [f"`{name}` has no row under Layers in docs/architecture.md" for name in unplaced]
    return [*missing, *upward(found, layers), *cycles(found)]


def main() -> int:
    # The page's modules are checked as if they lay beside the library's, whose lib.rs is read last and so is kept.
    files = [(folder, file) for folder in FOLDERS for file in folder.rglob("*.rs")]
    sources = {file.relative_to(folder).as_posix(): file.read_text("utf-8") for folder, file in files}
    found = faults(sources, read_layers((ROOT / "docs/architecture.md").read_text("utf-8")))
    print(*found, f"{len(sources)} files, {len(found)} faults in their imports", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
