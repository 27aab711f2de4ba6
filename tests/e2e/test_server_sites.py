"""Pages of other sites, foreign hosts, and CORS."""

import pytest

from command_line import Shell
from server_support import HANDSHAKE, LEVELS, EventStream, WebSocket, bearer, exchange, problem

APP = "https://app.example"
TOKEN = "token-of-an-admin"


def test_other_sites_pages_are_refused(server):
    port = server.address[1]
    for origin in [APP, "null", "", f"http://localhost:{port}", f"https://127.0.0.1:{port}", "http://127.0.0.1",
                   f"{server.url}.example"]:
        for method, path, headers in [("PUT", "/streams/s", {}), ("GET", "/streams/s/input", HANDSHAKE),
                                      ("OPTIONS", "/streams/s", {"Access-Control-Request-Method": "PUT"})]:
            reply = server.request(method, path, headers={**headers, "Origin": origin})
            assert "allowed-origins" in problem(reply, 403)["detail"]
            assert "Access-Control-Allow-Origin" not in reply.headers
    assert server.ok("GET", "/streams").json() == []


def test_the_servers_own_pages_pass(server):
    server.ok("PUT", "/streams/s", headers={"Origin": server.url})
    server.ok("PUT", "/streams/s", headers={"Origin": "http://localhost", "Host": "LocalHost:80"})


def test_foreign_hosts_are_refused_on_loopback(server):
    for host in ["localhost", "LOCALHOST.:1", "app.localhost:80", "127.0.0.1", "127.8.9.1:2", "[::1]", "[::1]:8175"]:
        server.ok("GET", "/streams", headers={"Host": host})
    for host in ["site.example", "localhost.example", "notlocalhost", "127.0.0.1.example", "192.0.2.1", "[::2]:1", "",
                 "site.example/.localhost", "localhost:1@site.example"]:
        reply = server.request("GET", "/streams", headers={"Host": host, "Origin": f"http://{host}"})
        assert "allowed-hosts" in problem(reply, 403)["detail"]
    problem(exchange(server, b"GET http://site.example/streams HTTP/1.1\r\nHost: localhost\r\n\r\n"), 403)
    problem(exchange(server, b"GET /streams HTTP/1.1\r\nHost: site.example\r\nHost: a.localhost\r\n\r\n"), 403)


def test_allowed_hosts_and_those_of_allowed_origins(start_server):
    server = start_server("--allowed-host", "Proxy.example", "--allowed-origin", APP)
    for host, status in [("proxy.example:443", 200), ("app.example", 200), ("sub.app.example", 403)]:
        assert server.request("GET", "/streams", headers={"Host": host}).status == status


def test_cors(start_server):
    server = start_server("--allowed-origin", "HTTPS://App.example:443/", "--admin-token", TOKEN,
                          "--max-query-size", "1KiB")
    page = {"Origin": APP, **bearer(TOKEN)}
    preflight = server.ok("OPTIONS", "/queries/q", headers={
        "Origin": APP, "Access-Control-Request-Method": "PUT", "Access-Control-Request-Headers": "authorization"})
    assert "PUT" in preflight.headers["Access-Control-Allow-Methods"]
    assert preflight.headers["Access-Control-Allow-Headers"] == "authorization"

    replies = [preflight, server.request("PUT", "/queries/q", LEVELS, page),
               server.request("GET", "/queries/q/results", headers=page),
               server.request("GET", "/queries", headers={"Origin": APP}),
               server.request("GET", "/queries/none", headers=page),
               server.request("PUT", "/queries/q", " " * 2000, page)]
    with EventStream(server, "/queries/q/results", page) as events, WebSocket(server, "/queries/q/results", page):
        replies.append(events.reply)
    assert [reply.status for reply in replies] == [204, 201, 200, 401, 404, 413, 200]
    for reply in replies:
        assert reply.headers.get_all("Access-Control-Allow-Origin") == [APP]
        assert "Origin" in reply.headers.get_all("Vary")
        exposed = set(reply.headers["Access-Control-Expose-Headers"].split(", "))
        assert {"Location", "Retry-After", *(name for name in reply.headers if name.startswith("Weir-"))} <= exposed

    plain = server.ok("GET", "/health")
    assert plain.headers["Vary"] == "Origin" and "Access-Control-Allow-Origin" not in plain.headers
    problem(server.request("GET", "/queries", headers={**page, "Origin": APP + ":8443"}), 403)


def test_a_star_allows_every_origin_but_no_host(start_server):
    server = start_server("--allowed-origin", "*")
    assert server.ok("GET", "/streams", headers={"Origin": "null"}).headers["Access-Control-Allow-Origin"] == "null"
    problem(server.request("GET", "/streams", headers={"Host": "site.example"}), 403)


@pytest.mark.parametrize("flag, value", [("--allowed-origin", "app.example"), ("--allowed-origin", APP + "/page"),
                                         ("--allowed-origin", "https://*.example"), ("--allowed-host", APP)])
def test_a_bad_entry_is_named(weir, tmp_path, flag, value):
    done = Shell(weir, tmp_path)("serve", "--listen", "127.0.0.1:0", flag, value, code=2)
    assert f"{flag}: '{value}' is not" in done.stderr
