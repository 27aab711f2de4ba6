"""The server under test."""
import http.client
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode

from compare import require
from manifest import JSON_LD_TESTS, Files
from terms import Row, read_nquads

MEDIA_TYPES = {".ttl": "text/turtle", ".trig": "application/trig", ".nt": "application/n-triples",
               ".nq": "application/n-quads", ".rdf": "application/rdf+xml", ".jsonld": "application/ld+json",
               ".rq": "application/sparql-query", ".ru": "application/sparql-update"}


@dataclass(frozen=True)
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    def __str__(self) -> str:
        return f"{self.status} {self.body.decode(errors='replace')[:400]}"

    def ok(self) -> "Reply":
        require(200 <= self.status < 300, f"refused: {self}")
        return self


@dataclass(frozen=True)
class Endpoint:
    program: Path
    authority: str
    files: Files

    def request(self, method: str, path: str, body: bytes | None = None,
                headers: dict[str, str] | None = None) -> Reply:
        connection = http.client.HTTPConnection(self.authority, timeout=60)
        try:
            connection.request(method, path, body, headers or {})
            reply = connection.getresponse()
            return Reply(reply.status, reply.headers, reply.read())
        finally:
            connection.close()

    def send(self, method: str, path: str, file: str, **parameters: str) -> Reply:
        """Sends one of the suites' files, with its IRI as the base."""
        return self.request(method, f"{path}?{urlencode({'base': file} | parameters)}", self.files.read(file),
                            {"Content-Type": MEDIA_TYPES[Path(file).suffix]})

    def clear(self) -> None:
        self.request("DELETE", "/graphs").ok()

    def load(self, file: str, graph: str = "") -> None:
        self.send("POST", "/graphs", file, **({"graph": graph} if graph else {"default": ""})).ok()

    def quads(self) -> list[Row]:
        return read_nquads(self.request("GET", "/graphs?format=nquads").ok().body.decode())


@contextmanager
def serve(program: Path, files: Files) -> Iterator[Endpoint]:
    command = [str(program), "serve", "--memory", "--listen", "127.0.0.1:0", "--log-level", "error",
               "--json-ld-context", f"{JSON_LD_TESTS}={files.path(JSON_LD_TESTS)}/"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout is not None
            line = process.stdout.readline()
            require(line.startswith("listening on http://"), "the server did not start")
            yield Endpoint(program, line.strip().split("//")[1], files)
        finally:
            process.terminate()
    require(process.returncode == 0, f"the server ended with {process.returncode}")
