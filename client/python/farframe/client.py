"""Connections to servers."""
import os
from pathlib import Path
from typing import Literal

import grpc  # type: ignore

from ._api import Channel, message
from ._private_server import PrivateServer
from ._text import read_text
from ._uploads import FilePath as FilePath, Uploads
from .errors import Error
from .frame import Frame, dump_of_session
from .scene import Scene as Scene


class Server:
    """A connection, made by `connect`. Threads may share it."""

    def __init__(self, channel: Channel, private: PrivateServer | None) -> None:
        self._channel = channel
        self._private = private
        self._uploads = Uploads(channel)

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._channel.close()
        if self._private:
            self._private.close()
            self._private = None

    def scenes(self) -> dict[str, str]:
        """The scenes that `open` takes by name, with their descriptions."""
        return self._uploads.named_scenes()

    def open(self, scene: FilePath = "", *, environment: FilePath | None = None, subscene: str | int = "",
             variant: str | int = "", up_axis: Literal["y", "z"] | None = None) -> Scene:
        """Takes a glTF, OBJ, STL, PLY, FBX or Collada file, or a name from `scenes`, such as "empty".

        Only what the server lacks is uploaded. `up_axis` is the model's axis that points to the sky.
        """
        view = message("View", scene=self._uploads.scene(scene), subscene=str(subscene), variant=str(variant),
                       settings={"up_axis": up_axis} if up_axis else {})
        if environment is not None:
            view.environment.CopyFrom(self._uploads.file(Path(environment)))
        self._uploads.send(view)
        return Scene(self._uploads, view)

    def dump_session(self, session: str, *buffers: str) -> Frame:
        """The newest frame of a live session, such as a viewer's."""
        return dump_of_session(self._channel, session, buffers)


def connect(address: str | None = None, *, token: str | None = None, tls: bool = False, tls_ca: FilePath | None = None,
            tls_cert: FilePath | None = None, tls_key: FilePath | None = None) -> Server:
    """Connects to HOST:PORT, or without an address starts a private `farframe-server` from PATH.

    The token defaults to the environment's FARFRAME_TOKEN. Naming any of the PEM files implies `tls`.
    """
    pems = [None if path is None else read_text(Path(path)) for path in (tls_ca, tls_key, tls_cert)]
    if (tls_cert is None) != (tls_key is None):
        raise Error("A client certificate needs its key; give both tls_cert and tls_key.")
    credentials = grpc.ssl_channel_credentials(*pems) if tls or any(pems) else None
    if address is not None:
        files = {"--tls-ca": tls_ca, "--tls-cert": tls_cert, "--tls-key": tls_key}
        flags = ["--tls"] * tls + [f"{flag}={os.path.abspath(path)}" for flag, path in files.items() if path]
        return Server(Channel(address, (token or os.getenv("FARFRAME_TOKEN") or "").strip(), credentials, flags), None)
    if credentials:
        raise Error("TLS is for a running server; give its address.")
    private = PrivateServer()
    return Server(Channel(private.address, private.token, None), private)
