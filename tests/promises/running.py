"""Runs the built programs, and the tools that look at them."""
import contextlib
import subprocess
from pathlib import Path
from typing import IO, Any, Iterator

from harness import BIN, PATIENCE, Word

HERE = Path(__file__).resolve().parent


def output(*words: Word, statuses: tuple[int, ...] = (0,), **options: Any) -> str:
    run = subprocess.run([str(word) for word in words], capture_output=True, text=True, timeout=PATIENCE, **options)
    assert run.returncode in statuses, f"{' '.join(map(str, words))}\n{run.stdout[-4000:]}{run.stderr}"
    return str(run.stdout)


@contextlib.contextmanager
def serving(folder: Path, *flags: Word, log: IO[str] | None = None) -> Iterator[str]:
    """Gives the address of a server that runs in `folder`."""
    command = [str(word) for word in (BIN / "farframe-server", "--listen", "127.0.0.1:0", "--exit-with-stdin", *flags)]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log,
                          text=True) as server:
        assert server.stdout
        line = server.stdout.readline()
        assert line.startswith("Listening on "), "the server did not start"
        yield line.split()[-1]
    assert server.returncode == 0, f"the server ended with {server.returncode}"


@contextlib.contextmanager
def live_session(folder: Path, *flags: Word) -> Iterator[None]:
    """A client that keeps a session open."""
    command = [str(word) for word in (BIN / "farframe", "record", *flags, "--frames", 10 ** 6, "--out", "live.mp4")]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as client:
        try:
            yield
        finally:
            client.terminate()
