"""Compares dumps of public scenes with ray-traced references."""
import shlex
import subprocess
import sys
import unittest

import harness

CHECK = harness.SHARED / "conformance" / "check"


@unittest.skipUnless(CHECK.exists(), f"needs {CHECK}")
class Conformance(unittest.TestCase):
    def check(self, pipeline: str, *choice: str) -> None:
        server = ["--server", harness.shared_server().address]
        dump = shlex.join(harness.command("dump", *server, "--pipeline", pipeline))
        self.assertEqual(subprocess.run([sys.executable, str(CHECK), "--dump", dump, *choice]).returncode, 0)

    def test_clustered(self) -> None:
        self.check("clustered")

    def test_classic(self) -> None:
        self.check("classic", "--buffers", "depth,normal,sun_shadow")

    def test_forward(self) -> None:
        self.check("forward", "--buffers", "depth")
