"""`./dev install` on systems that offer other packages than ours, with stand-ins for apt."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

DEV = Path(__file__).resolve().parents[2] / "dev"
NEEDS = "cmake (>= 3.25)\nlibboost-dev (>= 1.81) | libboost1.81-dev\nlibspng-dev\n"
STAND_INS = {
    "dpkg-query": 'test -f "installed/${!#}" && echo "installed $(<"installed/${!#}")"',
    "apt-cache": 'test ! -f "offered/$2" || printf "$2:\\n  Installed: (none)\\n  Candidate: $(<"offered/$2")\\n"',
    "apt-get": 'test "$1" != install || echo "${@:5}"',
    "sudo": '"$@"',
}


class Install(unittest.TestCase):
    def install(self, installed: dict[str, str], offered: dict[str, str]) -> "subprocess.CompletedProcess[str]":
        """Its output is the packages that apt was asked for."""
        root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        scripts = {name: f"#!/bin/bash\n{script}\n" for name, script in STAND_INS.items()}
        for folder, files in (("bin", scripts), ("installed", installed), ("offered", offered),
                              ("deploy/packages", {"some.txt": NEEDS})):
            (root / folder).mkdir(parents=True)
            for name, text in files.items():
                (root / folder / name).write_text(text)
                (root / folder / name).chmod(0o755)
        return subprocess.run([shutil.copy(DEV, root), "install", "some"], cwd=root, capture_output=True, text=True,
                              env={"PATH": f"{root}/bin:{os.defpath}"})

    def test_what_is_missing_or_too_old_is_installed_by_the_first_name_that_will_do(self) -> None:
        offered = {"cmake": "3.28.3-1build7", "libboost1.81-dev": "1.81.0-5", "libspng-dev": "0.7.4-2"}
        for boost, chosen in (("1.74.0.3", "libboost1.81-dev"), ("1.83.0.1ubuntu2", "libboost-dev")):
            run = self.install({"cmake": "3.22.1-1", "libspng-dev": "0.7"}, {**offered, "libboost-dev": boost})
            self.assertEqual((run.returncode, run.stdout), (0, f"cmake {chosen}\n"), run.stderr)

    def test_a_complete_system_is_left_alone(self) -> None:
        run = self.install({"cmake": "3.25.1-1", "libboost1.81-dev": "1.81.0", "libspng-dev": "0.7"}, {})
        self.assertEqual((run.returncode, run.stdout, run.stderr), (0, "", ""))

    def test_all_that_cannot_be_had_is_named_and_nothing_is_installed(self) -> None:
        run = self.install({}, {"cmake": "4:3.22.1-1", "libboost-dev": "1.83.0", "libspng-dev": "(none)"})
        self.assertEqual((run.returncode, run.stdout), (1, ""))
        self.assertRegex(run.stderr, r"needs cmake \(>= 3.25\), and .+ offers only version 4:3.22.1-1\.")
        self.assertRegex(run.stderr, r"needs libspng-dev, and .+ offers no such package\.")
        self.assertNotIn("needs libboost", run.stderr)
