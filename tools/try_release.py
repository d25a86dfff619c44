"""Tries each file of a release outside the checkout, with no Rust on the path. scripts/test-release runs it."""

import argparse
import os
import shutil
import subprocess
import tempfile
import urllib.request
import zipfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

from release import CHECKSUMS, IS_WINDOWS, NOTICES, PROGRAM, RELEASE, VERSION, checksum, new_environment

OPEN_PAGE = Path("tests/browser/open-release.js").resolve()
A_METHOD_IN_NUMPY = """
import lidgpr, numpy
scenario = lidgpr.Scenario.preset("paper")
ours = lidgpr.Simulation(scenario, method=lidgpr.examples.LiDGPR).run()
numpy.testing.assert_allclose(ours.mean, lidgpr.Simulation(scenario).run().mean, rtol=1e-8, atol=1e-8)
"""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise SystemExit(f"error: {fault}")


def only(pattern: str) -> Path:
    found = list(Path().glob(pattern))
    require(len(found) == 1, f"{len(found)} files match {pattern}; run scripts/release")
    return found[0].resolve()


def hide_rust() -> None:
    folders = [folder for folder in os.get_exec_path() if not shutil.which("cargo", path=folder)]
    os.environ["PATH"] = os.pathsep.join(folder for folder in folders if not shutil.which("rustc", path=folder))


def check_sums() -> None:
    lines = Path(CHECKSUMS).read_text(encoding="utf-8").splitlines()
    found = [f"{checksum(file)}  {file.name}" for file in Path().iterdir() if file.name != CHECKSUMS]
    require(sorted(lines) == sorted(found), f"the files do not match {CHECKSUMS}")


def unpack(archive: Path) -> Path:
    shutil.unpack_archive(archive, "unpacked")
    folder = Path("unpacked", archive.name.removesuffix(".zip").removesuffix(".tar.gz")).resolve()
    require((folder / "LICENSE").is_file() and (folder / NOTICES).is_file(), f"{archive.name} lacks a licence")
    return folder


@contextmanager
def serving(program: Path) -> Iterator[str]:
    command = [str(program), "serve", "--port", "0", "--state", "state"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            address = server.stdout.readline().partition("#")[0] if server.stdout else ""
            require(address, f"{program} serves no page")
            yield address
        finally:
            server.terminate()


def try_program(program: Path, site: Path, browser: list[str]) -> str:
    """Gives the curves of the paper's scenario."""
    printed = subprocess.check_output([program, "--version"], text=True)
    require(printed.split() == ["lidgpr", VERSION], f"{program} calls itself {printed}")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with serving(program) as address:
        for file in site.iterdir():
            # The server adds a link to index.html, and the licences were added to the archive.
            if file.name not in ("index.html", "LICENSE", NOTICES):
                require(direct.open(address + file.name).read() == file.read_bytes(), f"{program} alters {file.name}")
        if browser:
            subprocess.run([*browser, address], check=True)
    scenario = subprocess.check_output([program, "preset", "paper"], text=True)
    return subprocess.check_output([program, "run", "-", "--curves"], input=scenario, text=True)


def install(wheel: Path) -> Path:
    require(f"lidgpr/{NOTICES}" in zipfile.ZipFile(wheel).namelist(), f"{wheel.name} lacks {NOTICES}")
    programs = new_environment(Path("environment").resolve())
    subprocess.run([programs / "pip", "install", "--quiet", "--only-binary=:all:", wheel], check=True)
    subprocess.run([programs / "python", "-I", "-c", A_METHOD_IN_NUMPY], check=True)
    return programs / PROGRAM


def try_release(browser: list[str]) -> None:
    check_sums()
    site = unpack(only("lidgpr-*-site.zip"))
    if browser:
        subprocess.run([*browser, site], check=True)
        subprocess.run([*browser, only("lidgpr-*.html").as_uri()], check=True)
        print("The site and the one-file page work.")
    curves = try_program(unpack(only("*-windows-*.zip" if IS_WINDOWS else "*.tar.gz")) / PROGRAM, site, browser)
    require(curves.count("\n") > 1, "the program prints no curves")
    print("The program works.")
    require(try_program(install(only("*.whl")), site, browser) == curves, "the wheel and the program disagree")
    print("The wheel works.")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--no-browser", action="store_true")
    browser = [] if parser.parse_args().no_browser else [shutil.which("node") or "node", str(OPEN_PAGE)]
    require(RELEASE.is_dir(), "there is no release/; run scripts/release")
    hide_rust()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        shutil.copytree(RELEASE, work, dirs_exist_ok=True)
        with chdir(work):
            try_release(browser)


if __name__ == "__main__":
    main()
