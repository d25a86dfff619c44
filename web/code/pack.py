"""Packs Python for the page into one archive, which is compressed whatever host serves it. scripts/code-tab runs this.

pack.py runtime PACKAGES     Pyodide and NumPy, once for each set of pinned packages
pack.py site PACKAGES OUT    adds this checkout's own Python files, and writes the licences and code.json
"""

import json
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

HERE = Path(__file__).parent
PACKAGE = HERE.parents[1] / "python/lidgpr"
PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")
# NumPy's own tests, headers and build tools, which no program in the page can use.
UNUSED_FOLDERS = {"tests", "f2py", "include", "_examples", "_pyinstaller"}
# The npm packages that build the editor or serve Node alone, and so are in no file of the site.
NOT_SHIPPED = ("esbuild", "@esbuild/", "@types/", "ws", "pyodide")


def add(archive: ZipFile, name: str, content: bytes) -> None:
    """The entry has no date, so that equal files give equal archives."""
    archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)


def is_used(name: str) -> bool:
    path = Path(name)
    is_code = path.suffix == ".py" or (path.suffix == ".so" and "_tests." not in name and "_simd." not in name)
    return is_code and UNUSED_FOLDERS.isdisjoint(path.parts)


def pack_runtime(packages: Path) -> None:
    with ZipFile(packages / "runtime.zip", "w") as archive, ZipFile(next(packages.glob("numpy-*.whl"))) as wheel:
        for name in PYODIDE:
            add(archive, name, (packages / "node_modules/pyodide" / name).read_bytes())
        for name in filter(is_used, wheel.namelist()):
            add(archive, f"site/{name}", wheel.read(name))


def licences(packages: Path) -> Iterator[tuple[str, str]]:
    for path in sorted((HERE / "licences").iterdir()):
        yield path.stem, path.read_text("utf-8")
    with ZipFile(next(packages.glob("numpy-*.whl"))) as wheel:
        for name in wheel.namelist():
            if ".dist-info/licenses/" in name and not name.endswith("/"):
                yield name, wheel.read(name).decode()
    for folder, entry in json.loads((HERE / "package-lock.json").read_text())["packages"].items():
        name = folder.removeprefix("node_modules/")
        if name and not name.startswith(NOT_SHIPPED):
            yield f"{name} {entry['version']}", (packages / folder / "LICENSE").read_text("utf-8")


def pack_site(packages: Path, out: Path) -> None:
    target = out / "code-python.zip"
    shutil.copyfile(packages / "runtime.zip", target)
    with ZipFile(target, "a") as archive:
        add(archive, "site/lidgpr/__init__.py", (HERE / "lidgpr_in_page.py").read_bytes())
        for path in sorted([PACKAGE / "_errors.py", *PACKAGE.glob("_robots/*.py"), *PACKAGE.glob("examples/*.py")]):
            add(archive, f"site/lidgpr/{path.relative_to(PACKAGE).as_posix()}", path.read_bytes())
    sections = (f"{'=' * 80}\n{name}\n{'=' * 80}\n\n{text}\n" for name, text in licences(packages))
    (out / "code-licences.txt").write_text("".join(sections), "utf-8")
    (out / "code.json").write_text(json.dumps({"bytes": target.stat().st_size}))


if __name__ == "__main__":
    folders = [Path(argument) for argument in sys.argv[2:]]
    if sys.argv[1] == "runtime":
        pack_runtime(*folders)
    else:
        pack_site(*folders)
