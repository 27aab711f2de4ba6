"""`weir health`, which finds the server by the server's own settings."""

import http.server
import os
import subprocess
import threading

from command_line import TIMEOUT
from connector_support import free_port


def health(weir, *flags, **variables):
    done = subprocess.run([weir, "health", *flags], env={**os.environ, **variables}, capture_output=True, text=True,
                          timeout=TIMEOUT)
    return done.returncode, done.stdout + done.stderr


def test_it_follows_the_variable_the_file_and_the_flag_and_needs_no_token(weir, start_server, tmp_path):
    port = start_server("--memory", "--admin-token", "0123456789abcdef").address[1]
    closed = f"127.0.0.1:{free_port()}"
    (tmp_path / "weir.toml").write_text(f'listen = "127.0.0.1:{port}"')
    assert health(weir, WEIR_LISTEN=f"0.0.0.0:{port}", http_proxy=f"http://{closed}") == (0, "ready\n")
    assert health(weir, "--live", "--config", tmp_path / "weir.toml") == (0, "live\n")
    assert health(weir, "--listen", f"localhost:{port}", WEIR_LISTEN=closed) == (0, "ready\n")
    code, text = health(weir, WEIR_LISTEN=closed)
    assert code == 1 and f"no reply from http://{closed}/health/ready" in text
    assert health(weir, WEIR_LISTEN="127.0.0.1:0")[0] == 2


def test_it_follows_tls_whatever_name_the_certificate_has(weir, start_server, tmp_path):
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=weir.example.org",
                    "-keyout", "key.pem", "-out", "chain.pem"], cwd=tmp_path, check=True, capture_output=True)
    tls = {"WEIR_TLS_CERTIFICATE": "chain.pem", "WEIR_TLS_KEY": "key.pem"}
    listen = f"127.0.0.1:{start_server('--memory', env={**os.environ, **tls}).address[1]}"
    assert health(weir, WEIR_LISTEN=listen, **tls) == (0, "ready\n")
    assert health(weir, WEIR_LISTEN=listen)[0] == 1


def test_a_server_that_recovers_is_live_but_not_ready(weir):
    class Recovering(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response_only(200 if self.path == "/health/live" else 503)
            self.end_headers()

    with http.server.HTTPServer(("127.0.0.1", 0), Recovering) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        listen = f"127.0.0.1:{server.server_port}"
        live, (code, text) = health(weir, "--live", WEIR_LISTEN=listen), health(weir, WEIR_LISTEN=listen)
        server.shutdown()
    assert live == (0, "live\n")
    assert code == 1 and "answered 503: it is recovering" in text
