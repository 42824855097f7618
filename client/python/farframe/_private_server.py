"""A farframe-server for this process alone."""
import os
import secrets
import subprocess
import sys
import tempfile
import threading
from typing import Iterable

from .errors import Error, printable

_READY = "Listening on "
_FOR_SHARED_SERVERS = ("FARFRAME_TOKEN", "FARFRAME_TLS", "FARFRAME_CONFIG", "FARFRAME_METRICS")


def _relay(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line.rstrip()), file=sys.stderr)


class PrivateServer:
    """On a free loopback port, behind a random token. It watches a pipe from us, so it ends even if we are killed."""

    def __init__(self) -> None:
        self.token = secrets.token_hex(24)
        # No later server could open these uploads: they belong to the token.
        self._store = tempfile.TemporaryDirectory(prefix="farframe-")
        variables = {name: value for name, value in os.environ.items() if not name.startswith(_FOR_SHARED_SERVERS)}
        try:
            self._process = subprocess.Popen(
                ["farframe-server", "--listen", "127.0.0.1:0", "--exit-with-stdin", "--log-level", "warn",
                 "--scene-store", self._store.name],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
                env={**variables, "FARFRAME_TOKEN": self.token}, start_new_session=True)
        except OSError:
            raise Error("Cannot start farframe-server; put it on PATH, or connect to a running one.",
                        "NOT_FOUND") from None
        assert self._process.stdout
        log: list[str] = []
        while not (line := self._process.stdout.readline()).startswith(_READY):
            if not line:
                self._process.communicate()
                raise Error(log[-1] if log else "The private server ended before it was ready.", "UNAVAILABLE")
            log.append(line.strip())
        self.address = line.removeprefix(_READY).strip()
        _relay(log)
        self._log_relay = threading.Thread(target=_relay, args=[self._process.stdout], daemon=True)
        self._log_relay.start()

    def close(self) -> None:
        with self._store, self._process:
            assert self._process.stdin
            self._process.stdin.close()
            self._log_relay.join(timeout=10)
            if self._log_relay.is_alive():
                self._process.kill()
