"""Runs every command and query of the README and the tutorial, and looks for the output that they show."""

import os
import re
import signal
import subprocess
import threading

import pytest

from command_line import ROOT, TIMEOUT
from conftest import embedded_only
from server_support import eventually

ADDRESS = "http://127.0.0.1:8175"


class Reader:
    """Someone who types a page's blocks in order, in a copy of the project, with the server on a free port."""

    def __init__(self, weir, folder, start_server):
        self.weir, self.folder, self.start_server = weir, folder, start_server
        self.server = None
        self.variables = ""
        (folder / "build").mkdir()
        (folder / "build/weir").symlink_to(weir)
        (folder / "examples").symlink_to(ROOT / "examples")

    def follow(self, page):
        blocks = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
        for (kind, text), (next_kind, next_text) in zip(blocks, [*blocks[1:], ("", "")]):
            if kind == "sh":
                self.type(text, next_text.splitlines() if next_kind == "text" else [])
            elif kind == "sparql":
                name = self.server.ok("POST", "/queries?from=earliest", text).json()["name"]
                eventually(lambda: self.server.ok("GET", f"/queries/{name}").json()["rows"] > 0)
            elif kind == "trig":
                assert self.server.ok("POST", "/streams/shown", text).json()["elements"] == 1
            else:
                assert kind == "text"
        return len(blocks)

    def type(self, commands, shown):
        if commands == "scripts/serve\n":
            # The script builds in build/, which a run on another build, such as a sanitizer's, must not wait for.
            is_usual_build = self.weir == str((ROOT / "build/weir").resolve())
            self.server = self.start_server(command=[ROOT / "scripts/serve"] if is_usual_build else None)
        elif commands == "build/weir demo\n":
            self.server = self.start_server(command=[self.weir, "demo"])
            assert self.server.url in self.server.process.stdout.readline()
        else:
            commands = commands.replace(ADDRESS, self.server.url)
            self.run(self.variables + commands, shown)
            self.variables += "".join(re.findall(r"^\w+=.*\n", commands, re.MULTILINE))

    def run(self, commands, shown):
        assert ":8175" not in commands
        failing = 'set -eo pipefail; curl() { command curl --fail-with-body "$@"; }\n'
        with subprocess.Popen(["bash", "-c", failing + commands], cwd=self.folder, stdout=subprocess.PIPE, text=True,
                              start_new_session=True) as shell:
            # A subscriber stays in the background, so the shell's whole process group is ended.
            watchdog = threading.Timer(TIMEOUT, os.killpg, (shell.pid, signal.SIGTERM))
            watchdog.start()
            output = []
            for line in shown:
                assert any(output.append(each) or each.endswith(line + "\n") for each in shell.stdout), (line, output)
            assert shell.wait() == 0, commands
            watchdog.cancel()
            if "&\n" in commands:
                os.killpg(shell.pid, signal.SIGTERM)


@embedded_only("the pages start a single server")
@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_a_reader_gets_what_the_page_shows(page, weir, tmp_path, start_server):
    assert Reader(weir, tmp_path, start_server).follow(ROOT / page) >= 5


def anchors_of(page):
    text = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"^#+ (.*)", text, re.M)}


def test_every_link_of_the_manual_leads_somewhere_and_the_readme_lists_every_page():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*/README.md")]
    broken = []
    for page in pages:
        for file, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []
    readme = pages[0].read_text()
    assert [page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme] == []
    assert all(os.access(ROOT / script, os.X_OK) for script in re.findall(r"scripts/[\w-]+", readme))
