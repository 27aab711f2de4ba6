"""The line of progress that `weir run` and `weir replay` show on a terminal."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time

import pytest

from command_line import TIMEOUT, readings

EACH = "SELECT ISTREAM ?v WHERE { STREAM <s> [ELEMENTS 1] { ?s <urn:v> ?v } }"
RUN = ["run", "each.rq", "--stream", "s=-", "--format", "csv"]
ROWS = ["time,v", *(f"2024-01-01T00:00:0{n}Z,{n}" for n in (1, 2, 3, 4))]
FIRST, REST = (part.encode() for part in re.split(r"(?=<urn:e3> <)", readings(1, 2, 3, 4)))


class Terminal:
    """A command with its standard error on a terminal, and by default its output too."""

    def __init__(self, command, folder, columns=100, kind="xterm", **streams):
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        self.process = subprocess.Popen(command, cwd=folder, env={**os.environ, "TERM": kind}, bufsize=0,
                                        **{"stdin": subprocess.PIPE, "stdout": slave, "stderr": slave, **streams})
        os.close(slave)
        self.received = b""

    def read(self):
        assert select.select([self.master], [], [], TIMEOUT)[0], self.received
        try:
            self.received += os.read(self.master, 4096)
        except OSError:  # The command has closed its side.
            return False
        return True

    def screen(self):
        """The lines that a person would see."""
        lines = []
        for sent in self.received.decode(errors="replace").split("\n"):
            line = ""
            for part in sent.split("\r"):
                text, erases, after = part.partition("\x1b[K")
                line = text + after if erases else text + line[len(text):]
            lines.append(line)
        return lines

    def wait_for(self, pattern):
        deadline = time.monotonic() + TIMEOUT
        while not re.fullmatch(pattern, self.screen()[-1]):
            assert self.read() and time.monotonic() < deadline, self.received

    def finish(self, rest=b""):
        self.process.stdin.write(rest)
        self.process.stdin.close()
        while self.read():
            pass
        return self.process.wait(TIMEOUT)


@pytest.fixture
def start(weir, tmp_path):
    (tmp_path / "each.rq").write_text(EACH)
    terminals = []

    def start(*arguments, **options):
        terminals.append(Terminal([weir, *arguments], tmp_path, **options))
        return terminals[-1]

    yield start
    for terminal in terminals:
        terminal.process.kill()
        terminal.process.wait()
        os.close(terminal.master)


def test_it_comes_after_a_moment_and_leaves_only_the_reports(start):
    began = time.monotonic()
    terminal = start(*RUN)
    terminal.process.stdin.write(FIRST)
    terminal.wait_for(r"0:\d\d  running  2 elements  2 reports  at 2024-01-01T00:00:02Z")
    assert time.monotonic() - began >= 1
    assert terminal.finish(REST) == 0
    assert terminal.screen() == [*ROWS, ""]


@pytest.mark.parametrize("rest, code, message", [(b"<urn:s> <urn:v> 1 .", 0, "warning: no element has a time"),
                                                 (b"<urn:s> oops", 1, "error: ")])
def test_a_message_has_its_own_line(start, rest, code, message):
    terminal = start(*RUN, stdout=subprocess.DEVNULL)
    terminal.wait_for(r"0:\d\d  running")
    assert terminal.finish(rest) == code
    assert re.match(rf"<stdin>[:\d]*: {message}", terminal.screen()[0])
    assert not any("running" in line for line in terminal.screen())


def test_a_name_can_neither_wrap_the_line_nor_act_on_the_terminal(start, tmp_path):
    name = "\x1b[2J" + "川" * 30
    os.mkfifo(tmp_path / name)
    start(*RUN, "--graph", name, columns=31).wait_for(r"0:\d\d  loading \\u001B\[2J川川川")


def test_it_gives_way_to_the_reader_of_a_pipe(start):
    terminal = start(*RUN, stdout=subprocess.PIPE)
    terminal.wait_for(r"0:\d\d  running")
    terminal.process.stdin.write(FIRST)
    assert terminal.process.stdout.read(6) == b"time,v"
    terminal.wait_for("")
    shown = terminal.received
    time.sleep(0.5)
    assert terminal.finish(REST) == 0
    assert terminal.received == shown


def test_there_is_none_where_it_is_not_wanted(start):
    quiet = [start(*RUN, "--no-progress"), start(*RUN, kind="dumb"), start(*RUN, stderr=subprocess.PIPE)]
    for terminal in quiet:
        terminal.process.stdin.write(FIRST)
        assert terminal.read()
    start(*RUN).wait_for(r"0:\d\d  running")
    for terminal in quiet:
        assert terminal.finish(REST) == 0
        assert terminal.received.decode().split() == ROWS
    assert quiet[-1].process.stderr.read() == b""


def test_replay_shows_its_share_of_the_recording(start, server, tmp_path):
    (tmp_path / "day.trig").write_text(readings(0, 50, 1000))
    terminal = start("replay", "day.trig", f"{server.url}/streams/s", "--speed", "50")
    terminal.wait_for(r"0:\d\d  5%  replaying  2 elements  at 2024-01-01T00:00:50Z")


def test_replay_leaves_only_its_counts(start, server):
    terminal = start("replay", "-", f"{server.url}/streams/s", "--speed", "max")
    terminal.process.stdin.write(FIRST)
    terminal.wait_for(r"0:\d\d  replaying  2 elements  at .*")
    assert terminal.finish(REST) == 0
    assert terminal.screen() == ["4 elements, 4 triples, 0 late", ""]
