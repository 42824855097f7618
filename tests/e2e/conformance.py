"""Compares dumps of public scenes with ray-traced references."""
import json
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
        if pipeline not in json.loads(subprocess.check_output(harness.command("info", *server, "--json")))["pipelines"]:
            self.skipTest(f"the server has no pipeline {pipeline}")
        dump = shlex.join(harness.command("dump", *server, "--pipeline", pipeline))
        self.assertEqual(subprocess.run([sys.executable, str(CHECK), "--dump", dump, *choice]).returncode, 0)

    def test_clustered(self) -> None:
        self.check("clustered")

    def test_classic(self) -> None:
        self.check("classic", "--buffers", "depth,normal,sun_shadow", "apartment-above", "skinned-fox")

    def test_forward(self) -> None:
        self.check("forward", "--buffers", "depth", "apartment-above", "skinned-fox")
