"""How scripts/tools.sh installs a release, from a mirror that is a local folder."""

import hashlib
import io
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class Releases(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "scripts").mkdir()
        shutil.copy(ROOT / "scripts/tools.sh", self.folder / "scripts")
        program = b"#!/bin/sh\necho sample-tool 1.0\n"
        with tarfile.open(self.folder / "tool.tar.gz", "w:gz") as archive:
            member = tarfile.TarInfo("inner/sample-tool")
            member.size, member.mode = len(program), 0o755
            archive.addfile(member, io.BytesIO(program))
        self.checksum = hashlib.sha256((self.folder / "tool.tar.gz").read_bytes()).hexdigest()

    def installs(self, listed, mirror):
        (self.folder / "scripts/releases.sha256").write_text(listed)
        script = ". scripts/tools.sh; install_release tool.tar.gz inner/sample-tool; has_version sample-tool 1.0"
        settings = os.environ | {"XDG_CACHE_HOME": str(self.folder / "cache"), "LIDGPR_RELEASES": mirror}
        return (
            subprocess.run(["bash", "-c", script], cwd=self.folder, env=settings, capture_output=True).returncode == 0
        )

    def test_only_a_listed_archive_with_its_checksum_is_installed(self):
        mirror, listed = self.folder.as_uri(), f"{self.checksum}  tool.tar.gz\n"
        self.assertFalse(self.installs(f"{'0' * 64}  tool.tar.gz\n", mirror))
        self.assertFalse(self.installs(f"{self.checksum}  other.tar.gz\n", mirror))
        self.assertFalse(self.installs(listed, mirror + "/absent"))
        self.assertFalse(self.installs(listed, ""))
        self.assertTrue(self.installs(listed, mirror))

    def test_every_file_names_the_same_versions(self):
        versions = dict(re.findall(r"^(TRUNK|WASM_BINDGEN)=(.+)$", (ROOT / "scripts/tools.sh").read_text(), re.M))
        bindgen, releases = versions["WASM_BINDGEN"], (ROOT / "scripts/releases.sha256").read_text()
        self.assertEqual(releases.count(f"/v{versions['TRUNK']}/trunk-"), 4)
        self.assertEqual(releases.count(f"/{bindgen}/wasm-bindgen-{bindgen}-"), 4)
        self.assertEqual((ROOT / "scripts/bindgen/manifest.toml").read_text().count(f'{bindgen}"'), 2)
        for lock in ["Cargo.lock", "scripts/bindgen/Cargo.lock"]:
            self.assertIn(f'name = "wasm-bindgen-shared"\nversion = "{bindgen}"', (ROOT / lock).read_text())
