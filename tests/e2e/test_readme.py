"""Runs the README's own commands, with the built program and on a free port."""

import os
import re
import signal
import subprocess
import threading

from command_line import ROOT, TIMEOUT

BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "README.md").read_text(), re.MULTILINE | re.DOTALL)


def block_with(text):
    return next(block for _, block in BLOCKS if text in block)


def shown_rows():
    return [line.removeprefix("data: ") for line in block_with("data: ").splitlines() if line.startswith("data: ")]


def test_the_scripts_that_it_names_can_be_run():
    scripts = set(re.findall(r"scripts/[\w-]+", (ROOT / "README.md").read_text()))
    assert {"scripts/serve", "scripts/test"} <= scripts
    assert all(os.access(ROOT / script, os.X_OK) for script in scripts)


def test_the_first_screen_leads_to_a_live_result(server):
    commands = block_with("curl").replace("http://127.0.0.1:8175", server.url)
    assert server.url in commands
    rows = []
    with subprocess.Popen(["bash", "-ec", commands], cwd=ROOT, stdout=subprocess.PIPE, text=True,
                          start_new_session=True) as shell:
        # The subscriber stays in the background, so the shell's whole process group is ended.
        watchdog = threading.Timer(TIMEOUT, os.killpg, (shell.pid, signal.SIGTERM))
        watchdog.start()
        for line in shell.stdout:
            rows += re.findall(r"data: (.+)", line)
            if len(rows) == len(shown_rows()):
                break
        assert shell.wait() == 0
        watchdog.cancel()
        os.killpg(shell.pid, signal.SIGTERM)
    assert rows == shown_rows()


def test_the_same_query_runs_on_files(weir):
    command = block_with("build/weir run").replace("build/weir", '"$0"')
    done = subprocess.run(["bash", "-ec", command, weir], cwd=ROOT, capture_output=True, text=True, timeout=TIMEOUT)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == shown_rows()
