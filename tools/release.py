"""Makes this machine's release from a built page. scripts/release runs it."""

import hashlib
import html
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

import licences

VERSION = tomllib.loads(Path("Cargo.toml").read_text(encoding="utf-8"))["package"]["version"]
RELEASE = Path("release")
ONE_FILE = "lidgpr.html"
NOTICES = "THIRD-PARTY-LICENSES.txt"
CHECKSUMS = "SHA256SUMS"
IS_WINDOWS = os.name == "nt"
PROGRAM = "lidgpr.exe" if IS_WINDOWS else "lidgpr"


def platform() -> str:
    return subprocess.check_output(["rustc", "--print", "host-tuple"], text=True).strip()


def new_environment(folder: Path) -> Path:
    """Makes a Python environment with pip, and gives the folder of its programs."""
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if IS_WINDOWS else "bin")


def checksum(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def write_notices(site: Path, out: Path) -> None:
    """The crates' licences, followed by those of what the page bundles."""
    font = Path("static/style/font.css").read_text(encoding="utf-8").split("*/")[0].split("\n", 1)[1]
    bundled = [file.read_text(encoding="utf-8") for file in sorted(site.glob("*licen[cs]es*.txt"))]
    crates = licences.of_workspace([platform(), "wasm32-unknown-unknown"])
    text = f"\n\n{licences.RULE}\n\n".join([crates, f"The font Inter\n{font}", *bundled])
    (out / NOTICES).write_text(text, encoding="utf-8")
    shutil.copy("LICENSE", out)


def pack(folder: Path, kind: str, out: Path) -> None:
    """Puts the licences in the folder, and the folder in an archive of its name."""
    shutil.copy(out / "LICENSE", folder)
    shutil.copy(out / NOTICES, folder)
    shutil.make_archive(str(out / folder.name), kind, folder.parent, folder.name)


def pack_site(site: Path, work: Path, out: Path) -> None:
    folder = work / f"lidgpr-{VERSION}-site"
    shutil.copytree(site, folder, ignore=shutil.ignore_patterns(ONE_FILE))
    pack(folder, "zip", out)


def pack_one_file(site: Path, out: Path) -> None:
    # The file travels alone, so it carries its licences, in an element that a browser does not show.
    text = "\n".join((out / name).read_text(encoding="utf-8") for name in ("LICENSE", NOTICES))
    page, end, rest = (site / ONE_FILE).read_text(encoding="utf-8").rpartition("</body>")
    whole = f'{page}<template id="licences">\n{html.escape(text, quote=False)}</template>\n{end}{rest}'
    (out / f"lidgpr-{VERSION}.html").write_text(whole, encoding="utf-8", newline="\n")


def pack_program(settings: dict[str, str], work: Path, out: Path) -> None:
    subprocess.run(["cargo", "build", "--locked", "--release"], env=settings, check=True)
    folder = work / f"lidgpr-{VERSION}-{platform()}"
    folder.mkdir()
    shutil.copy(Path(os.environ.get("CARGO_TARGET_DIR", "target"), "release", PROGRAM), folder)
    pack(folder, "zip" if IS_WINDOWS else "gztar", out)


def pack_wheel(settings: dict[str, str], work: Path, out: Path) -> None:
    pip = new_environment(work / "pip") / "pip"
    # On Linux this gives the wheel a manylinux tag, which says which systems can load it.
    settings = settings | {"MATURIN_PEP517_ARGS": "--compatibility pypi"}
    # The wheel takes every file in this folder.
    notices = Path(shutil.copy(out / NOTICES, "python/lidgpr"))
    try:
        subprocess.run([pip, "wheel", "--no-deps", "--wheel-dir", out, "."], env=settings, check=True)
    finally:
        notices.unlink()


def build_settings(site: Path) -> dict[str, str]:
    cargo_home = os.environ.get("CARGO_HOME", Path.home() / ".cargo")
    # Panic messages name source files, and would otherwise publish the builder's home folder.
    flags = ["-Cstrip=symbols", f"--remap-path-prefix={cargo_home}=cargo"]
    return os.environ | {"LIDGPR_PAGE": str(site.resolve()), "CARGO_ENCODED_RUSTFLAGS": "\x1f".join(flags)}


def main(site: Path) -> None:
    for name in ("index.html", ONE_FILE):
        if not (site / name).is_file():
            sys.exit(f"error: {site} has no {name}; scripts/build writes the page to dist")
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        out = work / "release"
        out.mkdir()
        write_notices(site, out)
        pack_site(site, work, out)
        pack_one_file(site, out)
        pack_program(build_settings(site), work, out)
        pack_wheel(build_settings(site), work, out)
        lines = "".join(f"{checksum(file)}  {file.name}\n" for file in sorted(out.iterdir()))
        (out / CHECKSUMS).write_text(lines, encoding="utf-8", newline="\n")
        # Only now, so that a failed build leaves the last release whole.
        shutil.rmtree(RELEASE, ignore_errors=True)
        shutil.move(out, RELEASE)
    print(f"Wrote {RELEASE}/\n{lines}", end="")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
