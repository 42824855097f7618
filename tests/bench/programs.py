"""Runs the programs that are measured."""
import json
import os
import select
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import harness
from harness import Word

TOOLS = harness.BIN.parent / "tests" / "bin"


class Failure(Exception):
    """Something could not be measured. The other rows still are."""


def last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2]


def run(*words: Word) -> bytes:
    done = subprocess.run(list(map(str, words)), capture_output=True, timeout=harness.PATIENCE)
    if done.returncode != 0:
        raise Failure(last_line(done.stderr.decode(errors="replace")) or f"{words[0]} ended with {done.returncode}.")
    return done.stdout


class Worker:
    """A process that lasts as long as a `with` block, and may take and give a line of JSON at a time."""

    def __init__(self, *words: Word, env: dict[str, str] | None = None) -> None:
        self._name = words[0]
        self._log = tempfile.TemporaryFile("w+", errors="replace")
        self._process = subprocess.Popen(list(map(str, words)), stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                         stderr=self._log, text=True, env=env, start_new_session=True)

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *exception: object) -> None:
        with self._log, self._process:
            os.killpg(self._process.pid, signal.SIGTERM)

    def read(self) -> Any:
        assert self._process.stdout
        if not select.select([self._process.stdout], [], [], harness.PATIENCE)[0]:
            raise Failure(f"{self._name} does not answer.")
        if line := self._process.stdout.readline():
            return json.loads(line)
        self._log.seek(0)
        raise Failure(last_line(self._log.read()) or f"{self._name} has ended.")

    def ask(self, job: Any) -> Any:
        print(json.dumps(job), file=self._process.stdin, flush=True)
        return self.read()


class Farframe:
    """A server, and the clients that measure it."""

    def __init__(self, *flags: Word, store: Path | None = None) -> None:
        self._server = harness.Server(*flags, store=store)
        self.pid, self.address = self._server.pid, self._server.address
        self.address_flag = f"--server={self._server.address}"

    def __enter__(self) -> "Farframe":
        return self

    def __exit__(self, *exception: object) -> None:
        self._server.kill()

    def command(self, *words: Word) -> list[str]:
        return harness.command(*words, self.address_flag)

    def json(self, *words: Word) -> Any:
        return json.loads(run(*self.command(*words, "--json")))

    def bench(self, flags: list[str], seconds: float, warm_up: int = 2) -> Any:
        return self.json("bench", *flags, "--warm-up", warm_up, "--frames", 100000, "--seconds", seconds)

    def still_session(self, flags: list[str]) -> Worker:
        return Worker(TOOLS / "still_session", self.address_flag, *flags)

    def cpu_seconds(self) -> float:
        with open(f"/proc/{self._server.pid}/stat") as status:
            user, system = status.read().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def peak_mebibytes(self) -> float:
        with open(f"/proc/{self._server.pid}/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM:")) / 1024
