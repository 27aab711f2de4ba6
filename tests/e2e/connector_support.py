"""What the tests of sources, sinks and observers share: a receiver of POSTs, certificates, and ways to look."""

import contextlib
import http.server
import json
import resource
import ssl
import subprocess
import threading

from nats_servers import free_ports
from server_support import eventually, level_of


def free_port():
    return free_ports(1)[0]


def certificate(folder, name, subject="IP:127.0.0.1"):
    """The paths of a new self-signed certificate and of its key."""
    paths = str(folder / f"{name}.crt"), str(folder / f"{name}.key")
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                    "-subj", f"/CN={name}", "-addext", f"subjectAltName={subject}", "-out", paths[0],
                    "-keyout", paths[1]], check=True, capture_output=True)
    return paths


def define(server, path, **settings):
    return server.ok("POST" if path.endswith("/observers") else "PUT", path, json.dumps(settings))


def reaches(server, path, **members):
    """Waits for a status that has these members, and returns it."""
    status = {}

    def has_them():
        status.clear()
        status.update(server.request("GET", path).json())
        return all(wanted(status.get(name)) if callable(wanted) else status.get(name) == wanted
                   for name, wanted in members.items())

    try:
        eventually(has_them)
    except AssertionError:
        raise AssertionError(f"{path} stays at {status}") from None
    return status


def mentions(text):
    return lambda value: text in json.dumps(value)


def levels(server, query="q"):
    return [level_of(report) for report in server.ok("GET", f"/queries/{query}/results").lines()]


@contextlib.contextmanager
def full_disk(server):
    """Only the first 4 KiB of a file can be written, which leaves room for a few lines of the log."""
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (4096, resource.RLIM_INFINITY))
    yield
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    eventually(lambda: server.request("GET", "/health/ready").status == 200)


class Receiver(http.server.ThreadingHTTPServer):
    """Answers POSTs with `status`, and keeps those that it has accepted."""

    def __init__(self, pem=None):
        super().__init__(("127.0.0.1", 0), ReceiverHandler)
        self.status, self.location, self.attempts, self.posts = 200, None, 0, []
        self.url = f"{'https' if pem else 'http'}://127.0.0.1:{self.server_port}/hook"
        if pem:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(*pem)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()

    def sequences(self):
        return [int(headers["Weir-Sequence"]) for headers, _ in self.posts]

    def levels(self):
        return [level_of(json.loads(body)) for _, body in self.posts]


class ReceiverHandler(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        status = self.server.status
        self.server.attempts += 1
        if status == 200:
            self.server.posts.append((self.headers, body))
        self.send_response(status)
        if self.server.location:
            self.send_header("Location", self.server.location)
        self.end_headers()

    def log_message(self, *arguments):
        pass
