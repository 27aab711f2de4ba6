"""What the server's tests share: a query, readings for it, and blocking clients for subscriptions."""

import asyncio
import contextlib
import http.client
import json
import socket
import time

import websockets

from conftest import TIMEOUT, Reply

GENERATED_AT = "<http://www.w3.org/ns/prov#generatedAtTime>"

HANDSHAKE = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec-WebSocket-Version": "13",
             "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg=="}

# One report for each element of the stream `gauges`.
LEVELS = "SELECT ISTREAM ?level WHERE { STREAM <gauges> [ELEMENTS 1] { ?gauge <urn:level> ?level } }"


def readings(numbers, padding=0):
    """N-Quads with an element for each number, whose level and time in milliseconds are that number."""
    return "".join(f'<urn:e{n}> {GENERATED_AT} "{n}"^^<http://www.w3.org/2001/XMLSchema#integer> .\n'
                   f'<urn:gauge> <urn:level> "{n}{" " * padding}" <urn:e{n}> .\n' for n in numbers)


def level_of(report):
    return int(report["results"]["bindings"][0]["level"]["value"])


def problem(reply, status):
    """Checks that the reply is a problem with the status, and returns its members."""
    assert (reply.status, reply.headers["Content-Type"]) == (status, "application/problem+json"), reply.text
    assert reply.json()["status"] == status
    return reply.json()


def reply_on(connection):
    reply = http.client.HTTPResponse(connection)
    reply.begin()
    return Reply(reply.status, reply.headers, reply.read().decode())


def exchange(server, request):
    with server.socket() as connection:
        connection.sendall(request)
        return reply_on(connection)


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def eventually(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def narrow_socket(server):
    """A connection whose kernel buffer is small, so that the server soon notices when it is not read."""
    connection = socket.socket()
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
    connection.settimeout(TIMEOUT)
    connection.connect(server.address)
    return connection


class WebSocket:
    """Its event loop runs only during a call, so between calls it reads nothing and answers no ping."""

    def __init__(self, server, path, headers=None):
        self.loop = asyncio.new_event_loop()
        tls = {"ssl": server.tls, "server_hostname": server.address[0]} if server.tls else {}

        async def connect():
            return await websockets.connect(server.ws_url + path, sock=narrow_socket(server), max_size=None,
                                            ping_interval=None, close_timeout=1, extra_headers=headers, **tls)

        try:
            self.socket = self.run(connect())
        except Exception:
            self.loop.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *error):
        with contextlib.suppress(websockets.ConnectionClosed):
            self.run(self.socket.close())
        self.loop.close()

    def run(self, awaitable):
        return self.loop.run_until_complete(asyncio.wait_for(awaitable, TIMEOUT))

    def send(self, *messages):
        async def send_all():
            for message in messages:
                await self.socket.send(message)

        self.run(send_all())

    def texts(self, count):
        async def receive():
            return [await self.socket.recv() for _ in range(count)]

        return self.run(receive())

    def objects(self, count):
        return [json.loads(text) for text in self.texts(count)]

    def until_closed(self):
        """The remaining messages, the close code and the reason."""
        async def drain():
            texts = []
            try:
                while True:
                    texts.append(await self.socket.recv())
            except websockets.ConnectionClosed:
                return texts, self.socket.close_code, self.socket.close_reason

        return self.run(drain())


class EventStream:
    def __init__(self, server, path, headers=None):
        connection = server.connection()
        connection.sock = narrow_socket(server)
        if server.tls:
            connection.sock = server.tls.wrap_socket(connection.sock, server_hostname=server.address[0])
        connection.request("GET", path, headers={"Accept": "text/event-stream", **(headers or {})})
        self.reply = connection.getresponse()
        assert (self.reply.status, self.reply.headers.get_content_type()) == (200, "text/event-stream")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.reply.close()

    def next(self):
        """The next block's fields, with a comment under the empty name; nothing at the end."""
        fields = {}
        while line := self.reply.readline().decode().removesuffix("\n"):
            name, value = line.split(": ", 1)
            fields[name] = f"{fields[name]}\n{value}" if name in fields else value
        return fields

    def until_closed(self):
        return list(iter(self.next, {}))
