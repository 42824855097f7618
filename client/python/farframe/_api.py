"""The gRPC API, from the descriptors that were compiled into the package."""
import secrets
from importlib import resources
from typing import Any, Iterator

import grpc  # type: ignore
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory  # type: ignore

from .errors import Error

_POOL = descriptor_pool.DescriptorPool()
_FILES = descriptor_pb2.FileDescriptorSet.FromString((resources.files(__package__) / "api.binpb").read_bytes()).file
for _file in _FILES:
    _POOL.Add(_file)
# Protobuf 4.22 renamed this.
_class_of = getattr(message_factory, "GetMessageClass", None) or message_factory.MessageFactory(_POOL).GetPrototype


def message(type_name: str, /, **fields: Any) -> Any:
    return _class_of(_POOL.FindMessageTypeByName(f"farframe.v1.{type_name}"))(**fields)


class Channel:
    """Calls one server's methods by name, and turns their failures into Error."""

    def __init__(self, address: str, token: str | None, credentials: Any) -> None:
        options = [("grpc.max_receive_message_length", 64 << 20), ("grpc.max_reconnect_backoff_ms", 500),
                   ("grpc.use_local_subchannel_pool", 1)]
        if address.startswith(("127.", "localhost:", "[::1]")):
            options.append(("grpc.enable_http_proxy", 0))
        self._channel = (grpc.secure_channel(address, credentials, options) if credentials
                         else grpc.insecure_channel(address, options))
        self._address = address
        self._token = token
        self._routing_key = secrets.token_hex(12)

    def close(self) -> None:
        self._channel.close()

    def call(self, method: str, request: Any) -> Any:
        """`request` is an iterator for a method that takes a stream."""
        try:
            return self._start(method, request, self._routing_key)
        except grpc.RpcError as failure:
            raise self._explain(failure) from None

    def stream(self, method: str, request: Any, session: str = "") -> Iterator[Any]:
        """A session's ID starts with the key that leads a proxy to its server."""
        responses = self._start(method, request, session.partition(".")[0] or self._routing_key)
        try:
            yield from responses
        except grpc.RpcError as failure:
            raise self._explain(failure) from None
        finally:
            responses.cancel()

    def _start(self, method: str, request: Any, routing_key: str) -> Any:
        service, name = method.split("/")
        response = _class_of(_POOL.FindServiceByName(f"farframe.v1.{service}").methods_by_name[name].output_type)
        declared = next(m for file in _FILES for s in file.service if s.name == service for m in s.method
                        if m.name == name)
        kind = "_".join("stream" if many else "unary"
                        for many in (declared.client_streaming, declared.server_streaming))
        metadata = [("farframe-routing-key", routing_key)]
        if self._token:
            metadata.append(("authorization", f"Bearer {self._token}"))
        start = getattr(self._channel, kind)(f"/farframe.v1.{method}", lambda m: m.SerializeToString(),
                                             response.FromString)
        return start(request, metadata=metadata)

    def _explain(self, failure: Any) -> Error:
        details = failure.details() or ""
        if not details.endswith((".", "?")):  # gRPC's words, and not one of the server's sentences
            details = f"Cannot reach {self._address}; check that farframe-server runs there, and TLS ({details})."
        return Error(details, failure.code().name)
