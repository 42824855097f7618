"""A live session, for a person to watch while a program moves things."""
import os
import queue
import shlex
import subprocess
import threading
from typing import Any

import grpc  # type: ignore

from ._api import message
from ._batches import Shot
from ._edits import Edits, encode, encode_changes
from ._uploads import Uploads
from .camera import Camera
from .errors import Error
from .frame import Frame, dump_of_session


class _Stream:
    """One input at a time is on its way. The next then carries all that has changed since, so nothing queues."""

    def __init__(self, uploads: Uploads, view: Any, shot: Shot) -> None:
        self.id = ""
        self._clip = view.playback.clip
        #: Why it has ended.
        self.ending: Error | None = None
        self._changed = threading.Condition()
        self._wanted = self._sent = shot
        self._shown: Shot | None = None
        self._sequence = 1
        self._rejection: Error | None = None
        self._requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

        first = message("Input", sequence=1, view=view, camera=shot.camera)
        first.view.playback.time_seconds = shot.time
        first.view.edits.MergeFromString(encode(shot.edits))
        uploads.send(first.view)
        self._send(input=first)
        self._call = uploads.channel.start("RenderService/Stream", iter(self._requests.get, None))
        self._reader = threading.Thread(target=self._read, args=[uploads.channel.read(self._call)], daemon=True)
        self._reader.start()

    def show(self, shot: Shot) -> None:
        with self._changed:
            self._wanted = shot
            self._send_changes()

    def check(self, wait: bool) -> None:
        """Raises what has gone wrong. It first waits, if asked, until a frame has shown the newest shot."""
        with self._changed:
            self._changed.wait_for(lambda: not wait or self._shown is self._wanted or self.ending)
            trouble, self._rejection = self.ending or self._rejection, None
        if trouble:
            raise trouble

    def last_good(self) -> Shot:
        return self._shown or self._sent

    def close(self) -> None:
        self._call.cancel()
        self._reader.join()

    def _send(self, **request: Any) -> None:
        self._requests.put(message("StreamRequest", **request))

    def _send_changes(self) -> None:
        shown, wanted = self._shown, self._wanted
        if shown is None or shown is not self._sent or shown is wanted:
            return
        self._sequence += 1
        self._sent = wanted
        change = message("Input", sequence=self._sequence)
        change.edits.MergeFromString(encode_changes(shown.edits, wanted.edits))
        if wanted.camera != shown.camera:
            change.camera.CopyFrom(wanted.camera)
            change.camera.SetInParent()
        if wanted.time != shown.time:
            change.playback.clip, change.playback.time_seconds = self._clip, wanted.time
        self._send(input=change)

    def _read(self, events: Any) -> None:
        ending = Error("The server has ended the session.", "UNAVAILABLE")
        try:
            for event in events:
                with self._changed:
                    self._take(event)
                    self._changed.notify_all()
        except Error as error:
            ending = error
        finally:
            self._requests.put(None)
            with self._changed:
                self.ending = ending
                self._changed.notify_all()

    def _take(self, event: Any) -> None:
        kind = event.WhichOneof("event")
        if kind == "opened":
            self.id = event.opened.session_id
        elif kind == "heartbeat":
            self._send(heartbeat={})
        elif kind == "rejection" and self._shown:
            codes = {code.value[0]: code.name for code in grpc.StatusCode}
            self._rejection = Error(event.rejection.message, codes.get(event.rejection.code, "UNKNOWN"))
            self._wanted = self._shown if self._wanted is self._sent else self._wanted
            self._sent = self._shown
            self._send_changes()
        elif kind == "frame":
            if event.frame.input_sequence == self._sequence:
                self._shown = self._sent
                self._send_changes()
            self._send(acknowledgement={"frame_number": event.frame.info.number})


class Live:
    """Made by `Scene.live`. If the server is lost, `update` raises until it is back, and then opens a new session."""

    def __init__(self, uploads: Uploads, view: Any, edits: Edits, camera: Camera, time: float) -> None:
        self._uploads, self._view, self._edits = uploads, view, edits
        self._shot = Shot(camera.to_message(), float(time), edits.entries.copy())
        self._closed = False
        self._invitation = ""
        self._open()

    def __enter__(self) -> "Live":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._closed = True
        self._stream.close()

    @property
    def id(self) -> str:
        """What `Server.dump_session` and `farframe dump --session` take."""
        return self._stream.id

    @property
    def invitation(self) -> str:
        """What `farframe-viewer --watch` takes. It lets a person see the picture, and change nothing."""
        if not self._invitation:
            request = message("InviteRequest", session_id=self.id)
            self._invitation = self._uploads.channel.call("RenderService/Invite", request).invitation
        return self._invitation

    @property
    def command(self) -> str:
        """The command line with which to watch. A token is never in it."""
        return shlex.join(self._viewer_words())

    def open_viewer(self) -> "subprocess.Popen[bytes]":
        """Runs that command from PATH, with this connection's token."""
        token = self._uploads.channel.token
        try:
            return subprocess.Popen(self._viewer_words(), env={**os.environ, "FARFRAME_TOKEN": token or ""})
        except OSError:
            raise Error("Cannot start farframe-viewer; put it on PATH.", "NOT_FOUND") from None

    def update(self, *, camera: Camera | None = None, time: float | None = None, wait: bool = False) -> None:
        """Shows the scene as it is now. Only what has changed travels, and the newest state wins.

        Unless it is to `wait` for the frame, it returns at once, and a refusal is raised by a later call.
        """
        if self._closed:
            raise Error("The session is closed; open another with `Scene.live`.", "FAILED_PRECONDITION")
        before = self._shot
        self._shot = Shot(before.camera if camera is None else camera.to_message(),
                          before.time if time is None else float(time), self._edits.entries.copy())
        if self._stream.ending and self._stream.ending.code == "UNAVAILABLE":
            self._open()
        self._stream.show(self._shot)
        try:
            self._stream.check(wait)
        except Error:
            self._shot = self._stream.last_good()
            raise

    def frame(self, *buffers: str) -> Frame:
        """Lossless buffers of a frame that shows the scene as it is now."""
        self.update(wait=True)
        return dump_of_session(self._uploads.channel, self.id, buffers)

    def _open(self) -> None:
        stream = _Stream(self._uploads, self._view, self._shot)
        try:
            stream.check(wait=True)
        except BaseException:
            stream.close()
            raise
        self._stream, self._invitation = stream, ""

    def _viewer_words(self) -> list[str]:
        channel = self._uploads.channel
        return ["farframe-viewer", "--server", channel.address, *channel.tls_flags, "--watch", self.invitation]
