"""Clients of a server, polite and rude."""

import asyncio
import contextlib
import http.client
import socket
import struct
from collections import Counter
from collections.abc import Mapping

import websockets.client
import websockets.exceptions

TIMEOUT = 60
FELL_BEHIND = 1008  # With so few reports retained, a burst can outrun any subscriber.
UPGRADE = ("Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
           "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n")
EVENTS = "Accept: text/event-stream\r\n"


class SoakError(Exception):
    """The server did not do its work."""


class Clients:
    def __init__(self, host: str, port: int) -> None:
        self.host, self.port = host, port
        self.counts: Counter[str] = Counter()

    async def request(self, method: str, path: str, body: str = "", headers: Mapping[str, str] | None = None,
                      expected: tuple[int, ...] = (200, 201, 204)) -> str:
        def exchange() -> tuple[int, str]:
            with contextlib.closing(http.client.HTTPConnection(self.host, self.port, timeout=TIMEOUT)) as connection:
                connection.request(method, path, body.encode(), headers or {})
                reply = connection.getresponse()
                return reply.status, reply.read().decode()

        status, text = await asyncio.to_thread(exchange)
        if status not in expected:
            raise SoakError(f"{method} {path}: {status} {text}")
        self.counts["requests"] += 1
        return text

    def websocket(self, path: str) -> websockets.client.connect:
        return websockets.client.connect(f"ws://{self.host}:{self.port}{path}", compression=None, ping_interval=None,
                                         open_timeout=TIMEOUT, max_queue=None)

    async def follow_politely(self, path: str, seconds: float) -> None:
        async with self.websocket(path) as connection:
            self.counts["polite subscribers"] += 1
            try:
                async with asyncio.timeout(seconds):
                    while True:
                        await connection.recv()
                        self.counts["messages received"] += 1
            except (TimeoutError, websockets.exceptions.ConnectionClosedOK):
                pass
            except websockets.exceptions.ConnectionClosedError:
                if connection.close_code != FELL_BEHIND:
                    raise
                self.counts["subscribers that fell behind"] += 1

    async def vanish(self, start: str, seconds: float, reads: bool, answer: bytes = b"") -> None:
        """Sends the text, checks how the answer starts, stays a while, and resets the connection."""
        loop = asyncio.get_running_loop()
        with socket.socket() as connection:
            connection.setblocking(False)
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            await loop.sock_connect(connection, (self.host, self.port))
            await loop.sock_sendall(connection, start.encode())
            if answer and (got := await asyncio.wait_for(loop.sock_recv(connection, len(answer)), TIMEOUT)) != answer:
                raise SoakError(f"{start.splitlines()[0]}: {got!r}")
            self.counts["rude clients"] += 1
            with contextlib.suppress(TimeoutError, ConnectionError):
                async with asyncio.timeout(seconds):
                    while not reads or await loop.sock_recv(connection, 1 << 16):
                        await asyncio.sleep(0.05 if reads else seconds)

    def head(self, method: str, path: str, fields: str) -> str:
        return f"{method} {path} HTTP/1.1\r\nHost: {self.host}:{self.port}\r\n{fields}\r\n"

    async def follow_rudely(self, path: str, seconds: float, as_websocket: bool, reads: bool) -> None:
        fields, answer = (UPGRADE, b"HTTP/1.1 101") if as_websocket else (EVENTS, b"HTTP/1.1 200")
        await self.vanish(self.head("GET", path, fields), seconds, reads, answer)

    async def post_half(self, path: str, seconds: float) -> None:
        await self.vanish(self.head("POST", path, "Content-Length: 100000\r\n") + "<urn:half> " * 100, seconds, False)
