"""Registers a query, sends readings and prints the alerts. Usage: python3 client.py [URL]"""

import json
import sys
from urllib.request import Request, urlopen

WEIR = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8175"
QUERY = "SELECT ?bar WHERE { STREAM <boilers> [RANGE 1m] { ?boiler <urn:pressure> ?bar FILTER(?bar > 12) } }"


def send(method: str, path: str, body: str | None = None) -> None:
    urlopen(Request(WEIR + path, body.encode() if body else None, method=method)).close()


send("PUT", "/queries/overload", QUERY)
with urlopen(Request(f"{WEIR}/queries/overload/results", headers={"Accept": "text/event-stream"})) as events:
    for pressure in [11.2, 12.4, 11.9, 13.1]:
        send("POST", "/streams/boilers", f"<urn:boiler:1> <urn:pressure> {pressure} .")

    reports = (json.loads(line.removeprefix(b"data:")) for line in events if line.startswith(b"data:"))
    for _ in range(2):
        report = next(reports)
        for row in report["results"]["bindings"]:
            print(f"alert {report['sequence']}: {row['bar']['value']} bar")

send("DELETE", "/queries/overload")
