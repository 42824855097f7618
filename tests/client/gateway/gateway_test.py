"""`farframe web` from the network's side, with a WebSocket client that can do what a browser cannot."""
import gzip
import hashlib
import http.client
import os
import socket
import ssl
import struct
from urllib.parse import parse_qs, urlsplit

import harness

INFO = "/farframe.v1.RenderService/GetServerInfo"
WATCH = "/farframe.v1.RenderService/Watch"
TEXT, BINARY, CLOSE = 1, 2, 8


class WebSocket:
    def __init__(self, link: socket.socket, path: str, host: str, origin: str) -> None:
        self._link, self._input = link, link.makefile("rb")
        link.sendall(f"GET {path} HTTP/1.1\r\nHost: {host}\r\nOrigin: {origin}\r\nUpgrade: websocket\r\n"
                     "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                     "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n".encode())
        self.status = int(self._input.readline().split()[1])
        http.client.parse_headers(self._input)

    def close(self) -> None:
        self._input.close()
        self._link.close()

    def send(self, kind: int, data: bytes, length: int | None = None) -> None:
        """Masked with zeros. `length` is the one to declare, which is the data's unless that is given."""
        size = len(data) if length is None else length
        self._link.sendall(struct.pack(">BB", 0x80 | kind, 0x80 | size) + bytes(4) + data if size < 126 else
                           struct.pack(">BBQ", 0x80 | kind, 0xFF, size) + bytes(4) + data)

    def receive(self) -> tuple[int, bytes]:
        if not (head := self._input.read(2)):
            return CLOSE, b""
        size = head[1] if head[1] < 126 else int.from_bytes(self._input.read(2 if head[1] == 126 else 8), "big")
        return head[0] & 15, self._input.read(size)

    def call(self, token: str, request: bytes = b"") -> str:
        """Returns the status line."""
        for kind, data in ((TEXT, f"route {token}".encode()), (BINARY, request), (TEXT, b"end")):
            self.send(kind, data)
        while (message := self.receive())[0] == BINARY:
            pass
        return message[1].decode()


class GatewayTest(harness.Case):
    def serve(self, *words: harness.Word) -> None:
        self.gateway = self.start("web", "--listen", "127.0.0.1:0", *words)
        assert self.gateway.stdout
        self.url = urlsplit(self.gateway.stdout.readline().strip())
        self.key = parse_qs(self.url.fragment).get("key", [""])[0]

    def connect(self) -> socket.socket:
        link = self.enterContext(socket.create_connection(("127.0.0.1", self.url.port or 0), harness.PATIENCE))
        if self.url.scheme == "http":
            return link
        context = ssl.create_default_context(cafile=self.folder / "server.pem")
        return self.enterContext(context.wrap_socket(link, server_hostname="127.0.0.1"))

    def open(self, path: str = INFO, host: str = "", origin: str = "") -> WebSocket:
        host = host or self.url.netloc
        opened = WebSocket(self.connect(), path, host, origin or f"{self.url.scheme}://{host}")
        self.addCleanup(opened.close)
        return opened

    def get(self, path: str, **headers: str) -> http.client.HTTPResponse:
        client = http.client.HTTPConnection(self.url.netloc)
        client.sock = self.connect()
        client.request("GET", path, headers={name.replace("_", "-"): value for name, value in headers.items()})
        return self.enterContext(client.getresponse())

    def test_the_page_is_small_and_keeps_to_its_origin(self) -> None:
        self.serve(*self.server)
        total = 0
        for path in ("/", "/page.js", "/page.css", "/icon.svg"):
            response = self.get(path, Accept_Encoding="gzip")
            self.assertRegex(response.headers["Content-Security-Policy"], r"^default-src 'none';")
            self.assertNotRegex(response.headers["Content-Security-Policy"], r"unsafe|\*|:")
            total += len(packed := response.read())
            self.assertEqual(gzip.decompress(packed), self.get(path).read())
        self.assertLess(total, 300_000)
        self.assertEqual(self.get("/../page.js").status, 404)

    def test_only_known_hosts_and_origins_get_in(self) -> None:
        self.serve(*self.server, "--origin", "HTTPS://Friend.test:443/")
        for host, origin, status in (("", "", 101), ("localhost:9", "", 101), ("[::1]:9", "", 101),
                                     ("", "https://friend.test", 101), ("friend.test", "https://friend.test", 101),
                                     ("", "http://friend.test", 403), ("", "http://127.0.0.1:9", 403),
                                     ("", "null", 403), ("rebound.test", "", 403), ("127.0.0.1.rebound.test", "", 403)):
            self.assertEqual(self.open(host=host, origin=origin).status, status, (host, origin))
        self.assertEqual(self.get("/", Host="rebound.test").status, 403)
        self.assertEqual(self.open("/grpc.health.v1.Health/Check").status, 404)

    def test_the_key_opens_all_and_its_hash_only_watches(self) -> None:
        self.serve(*self.server)
        guest = hashlib.sha256(self.key.encode()).hexdigest()
        self.assertEqual(self.open().call(self.key), "0 ")
        for token in ("", self.key[:-1], self.key + "0", guest, "é\r\nx: y"):
            self.assertRegex(self.open().call(token), "^16 ")
        self.assertRegex(self.open("/home").call(guest), "^16 ")
        self.assertNotRegex(self.open(WATCH).call(guest), "^16 ")

    def test_over_https_each_visitor_brings_a_token(self) -> None:
        server = self.start_secure_server()
        self.serve("--server", server.address, "--tls-ca", "server.pem", "--tls-cert", "client.pem", "--tls-key",
                   "client.key", "--token-file", "token", "--https-cert", "server.pem", "--https-key", "server.key",
                   "--own-tokens")
        self.assertEqual((self.url.scheme, self.url.fragment), ("https", ""))
        for path in (INFO, "/home"):
            self.assertEqual(self.open(path).call(harness.TOKEN), "0 ")
            for token in ("", "a-wrong-token"):  # the gateway's own is not lent
                self.assertRegex(self.open(path).call(token), "^16 ")
        held = self.open()
        self.gateway.terminate()
        self.assertNotIn("token", "".join(self.gateway.communicate(timeout=harness.PATIENCE)))
        self.assertEqual((self.gateway.returncode, held.receive()[0]), (0, CLOSE))

    def test_limits(self) -> None:
        self.serve(*self.server, "--max-connections", 2, "--idle-seconds", 1)
        large, silent = self.open(), self.open()
        self.assertEqual(self.connect().recv(1), b"")
        for opened in (large, silent):
            opened.send(TEXT, f"route {self.key}".encode())
        large.send(BINARY, b"", length=(4 << 20) + 1)
        self.assertEqual(large.receive(), (CLOSE, struct.pack(">H", 1009)))
        silent.send(BINARY, b"")
        while silent.receive()[0] != CLOSE:
            pass

    def test_visits_leave_nothing_behind(self) -> None:
        self.serve(*self.server)

        def sockets() -> int:
            return len(os.listdir(f"/proc/{self.gateway.pid}/fd"))

        self.open().call(self.key)
        before = sockets()
        for turn in range(100):
            opened = self.open()
            for kind, data in [(TEXT, f"route {self.key}".encode()), (BINARY, b""), (TEXT, b"end")][:turn % 4]:
                opened.send(kind, data)
            opened.close()
        harness.wait_for(lambda: sockets() <= before)
        self.assertEqual(self.open().call(self.key), "0 ")

    def test_unsafe_and_mistaken_flags_are_refused(self) -> None:
        (self.folder / "text").write_text("no certificate")
        self.assert_refused("beyond loopback needs --https-cert", "web", "--listen", "0.0.0.0:0")
        self.assert_refused("asks for no token", "web", *self.server, "--listen", "127.0.0.1:0", "--own-tokens")
        self.assert_refused("needs both", "web", "--https-cert", "text")
        self.assert_refused("not a certificate", "web", "--https-cert", "text", "--https-key", "text")
        for address in ("8080", "127.0.0.1:", "127.0.0.1:65536", ":80"):
            self.assert_refused("takes HOST:PORT", "web", "--listen", address)
        for origin in ("*", "example.test", "https://", "https://example.test/page"):
            self.assert_refused("takes a site", "web", "--origin", origin)
        self.assert_refused("another port", "web", *self.server, "--listen", self.server[1])
