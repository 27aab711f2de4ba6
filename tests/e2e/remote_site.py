"""A web server on loopback for Weir to fetch from, which notes each request."""

import json
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from conftest import TIMEOUT


@dataclass
class Page:
    body: str | bytes = ""
    type: str = "text/turtle"
    status: int = 200
    headers: dict = field(default_factory=dict)
    gate: threading.Event | None = None  # The answer waits for it.


def solutions(*rows, **options):
    """A page of SPARQL results. A value that starts with urn: or http: is an IRI."""
    def term(value):
        return {"type": "uri" if value.startswith(("urn:", "http:")) else "literal", "value": value}

    bindings = [{name: term(value) for name, value in row.items()} for row in rows]
    body = json.dumps({"head": {}, "results": {"bindings": bindings}})
    return Page(body, "application/sparql-results+json", **options)


def redirect(url, status=302):
    return Page(status=status, headers={"Location": url})


class Site:
    def __init__(self, tls=None):
        self.pages = {}
        self.requests = []  # Method, path and SPARQL query.
        self.gates = []
        site = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                url = urlsplit(self.path)
                form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
                page = site.pages.get(url.path, Page("nothing here", "text/plain", 404))
                site.requests.append((self.command, url.path, parse_qs(form or url.query).get("query", [""])[0]))
                if page.gate:
                    page.gate.wait(TIMEOUT)
                body = page.body.encode() if isinstance(page.body, str) else page.body
                self.send_response(page.status)
                for name, value in {"Content-Type": page.type, "Content-Length": len(body), **page.headers}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

            do_POST = do_GET

            def log_message(self, *arguments):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler, bind_and_activate=False)
        self.server.request_queue_size = 64
        self.server.server_bind()
        self.server.server_activate()
        self.server.handle_error = lambda *request: None  # Weir hangs up on an answer that is too slow or large.
        if tls:
            self.server.socket = tls.wrap_socket(self.server.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server.server_port}"
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()

    def put(self, path, page):
        """Returns the page's URL."""
        self.pages[path] = Page(page) if isinstance(page, str) else page
        return self.url + path

    def gate(self):
        self.gates.append(threading.Event())
        return self.gates[-1]

    def count(self, path):
        return sum(asked == path for _, asked, _ in self.requests)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for gate in self.gates:
            gate.set()
        self.server.shutdown()
        self.server.server_close()


def rows_in(result):
    """Sorted tuples of values, with - for none."""
    names = result["head"]["vars"]
    return sorted(tuple(row.get(name, {"value": "-"})["value"] for name in names)
                  for row in result["results"]["bindings"])


def ask(server, query):
    """The rows and the warnings."""
    reply = server.ok("POST", "/sparql", query)
    return rows_in(reply.json()), json.loads(reply.headers.get("Weir-Warnings", "[]"))
